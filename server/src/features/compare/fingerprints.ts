/** What counts when documents are compared, and a hash of it for every subtree. */
import { Scopes } from "../../edit/namespaces";
import { SpaceRules } from "../../edit/space-rules";
import { isClosingRemark } from "../../format/markup";
import { encodeUtf8 } from "../../syntax/text/utf8";
import { DOCUMENT, Flag, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import { valueSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { STANDARD_PREFIXES } from "../../xpath/namespaces";

const XSI = STANDARD_PREFIXES.get("xsi");
const HASH_SEED = (Math.random() * 0x40000000) | 0;
const COLON = 0x3a;
const QNAME = /^\s*(?:([^\s:/]+):)?([^\s:/]+)\s*$/;

/** Two lanes of 32 bits, seeded anew in each process, so that no two documents can be written to collide. */
class Hash {
  low = 0;
  high = 0;

  start(): this {
    this.low = HASH_SEED;
    this.high = ~HASH_SEED;
    return this;
  }

  add(low: number, high = low): this {
    const first = Math.imul(this.low ^ low, 0x9e3779b1);
    const second = Math.imul(this.high + high, 0x85ebca6b) + first;
    this.low = first ^ (first >>> 15) ^ (second << 7);
    this.high = second ^ (second >>> 13);
    return this;
  }

  addBytes(bytes: Uint8Array, start = 0, end = bytes.length): this {
    for (let at = start; at < end; at++) this.add(bytes[at]);
    return this.add(end - start);
  }
}

export class Fingerprints {
  private readonly lows: Int32Array;
  private readonly highs: Int32Array;
  /** By name id, the two lanes of the hash of the namespace and the local name. */
  private readonly names: (readonly [number, number])[];
  /** By node, 1 for white space that is only indentation. */
  private readonly ignored: Uint8Array;
  private readonly scopes: Scopes;
  private readonly hash = new Hash();

  constructor(readonly tree: Tree) {
    this.lows = new Int32Array(tree.count);
    this.highs = new Int32Array(tree.count);
    this.scopes = new Scopes(tree);
    this.ignored = findIndentation(tree);
    this.names = tree.names.all.map(({ uri, local }) => {
      const { low, high } = this.hash.start().addBytes(encodeUtf8(`${local} ${uri}`));
      return [low, high];
    });
    for (let node = tree.count - 1; node >= DOCUMENT; node--) if (this.counts(node)) this.compute(node);
  }

  /** Equal for equal subtrees, in 53 bits. */
  of(node: NodeId): number {
    return joined(this.lows[node], this.highs[node]);
  }

  /** Equal for nodes of one kind and name. */
  label(node: NodeId): number {
    const [low, high] = this.names[this.tree.nameIds[node]];
    return joined(low ^ this.tree.kinds[node], high);
  }

  children(node: NodeId): NodeId[] {
    return this.tree.children(node).filter((child) => !this.ignored[child]);
  }

  /** `{uri}local` for an attribute value that is a name with a declared prefix, or that is an `xsi:type`. */
  nameInValue(attribute: NodeId): string | undefined {
    const { tree } = this;
    const [, prefix, local] = QNAME.exec(tree.value(attribute)) ?? [];
    if (local === undefined || (prefix === undefined && !this.isType(attribute))) return undefined;
    const uri = this.scopes.inside(tree.parent(attribute)).get(prefix ?? "");
    return uri ? `{${uri}}${local}` : undefined;
  }

  private isType(attribute: NodeId): boolean {
    const { uri, local } = this.tree.name(attribute);
    return uri === XSI && local === "type";
  }

  private counts(node: NodeId): boolean {
    return this.tree.kinds[node] <= Kind.Attribute && !this.ignored[node];
  }

  private compute(node: NodeId): void {
    const { tree, lows, highs, hash } = this;
    const [low, high] = this.names[tree.nameIds[node]];
    hash.start().add(tree.kinds[node]).add(low, high);
    if (tree.kinds[node] <= Kind.Element) this.addParts(node);
    else this.addValue(node);
    lows[node] = hash.low;
    highs[node] = hash.high;
  }

  /** Attributes are summed, so that their order does not count. */
  private addParts(parent: NodeId): void {
    const { tree, lows, highs, hash } = this;
    let low = 0;
    let high = 0;
    for (let node = parent + 1, end = tree.after(parent); node < end; node += tree.sizes[node]) {
      if (tree.kinds[node] === Kind.Attribute) {
        low = (low + lows[node]) | 0;
        high = (high + highs[node]) | 0;
      } else if (this.counts(node)) hash.add(lows[node], highs[node]);
    }
    hash.add(low, high);
  }

  private addValue(node: NodeId): void {
    const { tree, hash } = this;
    const { bytes } = tree.text;
    const kind = tree.kind(node);
    if ((kind === Kind.Text || kind === Kind.Attribute) && !tree.has(node, Flag.Derived | Flag.Escaped)) {
      const { start, end } = valueSpan(tree, node);
      const mayBeName = kind === Kind.Attribute && (this.isType(node) || bytes.subarray(start, end).includes(COLON));
      if (!mayBeName) return void hash.addBytes(bytes, start, end);
    }
    const name = kind === Kind.Attribute ? this.nameInValue(node) : undefined;
    hash.addBytes(encodeUtf8(name ?? tree.value(node)));
  }
}

function joined(low: number, high: number): number {
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/**
 * White space is data beside text, under `xml:space="preserve"`, and in elements such as `pre`. Without a line break
 * it is also data as an element's whole value, anywhere below text, and where it parts inline elements like words.
 */
function findIndentation(tree: Tree): Uint8Array {
  const space = new SpaceRules(tree);
  const ignored = new Uint8Array(tree.count);
  for (let element = DOCUMENT + 1, mixedUntil = 0; element < tree.count; element++) {
    if (tree.kinds[element] !== Kind.Element) continue;
    const first = tree.firstChild(element);
    const isOnlyText = first !== NONE && tree.kinds[first] === Kind.Text && tree.after(first) === tree.after(element);
    if (first === NONE || (isOnlyText && !tree.has(first, Flag.Blank | Flag.Derived))) continue;
    if (!space.isLayoutIn(element)) {
      if (space.xmlSpace(element) !== "preserve") mixedUntil = Math.max(mixedUntil, tree.after(element));
      continue;
    }
    for (let node = first; node !== NONE; node = tree.nextSibling(node)) {
      if (tree.kinds[node] !== Kind.Text) continue;
      const mayBeData =
        isOnlyText || element < mixedUntil || (tree.kinds[first] !== Kind.Text && isBetweenWords(tree, node));
      if (!mayBeData || tree.value(node).includes("\n")) ignored[node] = 1;
    }
  }
  return ignored;
}

function isBetweenWords(tree: Tree, blank: NodeId): boolean {
  const next = tree.nextSibling(blank);
  return next !== NONE && !isClosingRemark(tree, next);
}
