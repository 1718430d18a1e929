import { type Name, XML_NAMESPACE } from "../syntax/names";
import { isNCName } from "../syntax/text/characters";
import { DOCUMENT, isChildKind, isInTag, Kind, type NodeId, NONE } from "../syntax/tree/node";
import type { Tree } from "../syntax/tree/tree";
import { documentNamespaces } from "./query/document-namespaces";

/** A node test, and the siblings that it competes with. Nodes of one kind and name share one. */
interface Test {
  readonly text: string;
  /** The count of the siblings that pass `text`. */
  readonly tally: Tally;
  /** The counts of every test that such a node passes. */
  readonly passes: readonly Tally[];
}

interface Tally {
  parent: NodeId;
  count: number;
}

const UNKNOWN = 0;
const ONLY = -1;

/**
 * A path that selects exactly this node, in XPath 3.1 and 1.0, given the document's own namespaces.
 * A node that XPath does not show, such as the DOCTYPE, has its parent's path.
 * `namespaces` are the prefixes that the user has bound, which win over the document's.
 */
export function nodePath(tree: Tree, node: NodeId, namespaces?: ReadonlyMap<string, string>): string {
  return new NodePaths(tree, namespaces).of(node);
}

/** The node that a finding at this one is about: a fault in text is a fault of the element's value or content. */
export function subjectOf(tree: Tree, node: NodeId): NodeId {
  return tree.kind(node) === Kind.Text ? tree.parent(node) : node;
}

/** The paths of many nodes, with each run of siblings counted once. Valid until the tree is edited. */
export class NodePaths {
  private readonly positions: Int32Array;
  private readonly prefixes: ReadonlyMap<string, string>;
  private readonly defaults: ReadonlySet<string>;
  private readonly tests = new Map<number, Test>();
  private readonly tallies = new Map<string, Tally>();
  private recentParent = DOCUMENT;
  private recentPath = "";

  constructor(
    private readonly tree: Tree,
    namespaces: ReadonlyMap<string, string> = new Map(),
  ) {
    const { prefixes, defaults } = documentNamespaces(tree);
    this.positions = new Int32Array(tree.count);
    this.prefixes = new Map([...prefixes, ...namespaces, ["xml", XML_NAMESPACE]]);
    this.defaults = new Set(["", namespaces.get("") ?? "", ...defaults]);
  }

  of(node: NodeId): string {
    const { tree } = this;
    if (node <= DOCUMENT) return "/";
    const parent = tree.parent(node);
    if (!isChildKind(tree.kind(node)) && !isInTag(tree.kind(node))) return this.of(parent);
    if (parent !== this.recentParent) {
      let path = "";
      for (let above = parent; above > DOCUMENT; above = tree.parent(above)) path = `/${this.step(above)}${path}`;
      this.recentParent = parent;
      this.recentPath = path;
    }
    return `${this.recentPath}/${this.step(node)}`;
  }

  /** The path of the namespace node that an element has for a prefix. */
  ofNamespace(element: NodeId, prefix: string): string {
    return `${this.of(element)}/${namespaceStep(prefix)}`;
  }

  /** The step from a node's parent to the node and the siblings of its name. */
  stepToName(node: NodeId): string {
    const name = this.tree.name(node);
    return this.tree.kind(node) === Kind.Attribute ? `@${this.nameTest(name, name.uri === "")}` : this.test(node).text;
  }

  private step(node: NodeId): string {
    const kind = this.tree.kind(node);
    if (kind === Kind.NamespaceDeclaration) return namespaceStep(this.tree.name(node).declares!);
    if (kind === Kind.Attribute) return this.stepToName(node);
    if (this.positions[node] === UNKNOWN) this.countChildren(this.tree.parent(node));
    const { text } = this.test(node);
    return this.positions[node] === ONLY ? text : `${text}[${this.positions[node]}]`;
  }

  private countChildren(parent: NodeId): void {
    const children = this.tree.children(parent);
    for (const child of children) {
      const { tally, passes } = this.test(child);
      for (const passed of passes) {
        passed.count = passed.parent === parent ? passed.count + 1 : 1;
        passed.parent = parent;
      }
      this.positions[child] = tally.count;
    }
    for (const child of children) if (this.test(child).tally.count === 1) this.positions[child] = ONLY;
  }

  private test(node: NodeId): Test {
    const kind = this.tree.kind(node);
    const key = this.tree.nameIds[node] * Kind.Attribute + kind;
    let test = this.tests.get(key);
    if (!test) this.tests.set(key, (test = this.createTest(kind, this.tree.name(node))));
    return test;
  }

  private createTest(kind: Kind, name: Name): Test {
    if (kind !== Kind.Element) {
      const text = kindTest(kind, name.qualified);
      const tally = this.tally(text);
      return { text, tally, passes: [tally] };
    }
    const exact = this.tally(`{${name.uri}}${name.local}`);
    // An unprefixed name matches in every default namespace, however the element itself is written.
    const loose = this.defaults.has(name.uri) ? this.tally(name.local) : undefined;
    const text = this.nameTest(name, loose !== undefined);
    return { text, tally: text === name.local ? loose! : exact, passes: loose ? [exact, loose] : [exact] };
  }

  private nameTest({ prefix, local, uri, qualified }: Name, matchesUnprefixed: boolean): string {
    if (isNCName(local)) {
      if (prefix !== "" && this.prefixes.get(prefix) === uri) return qualified;
      if (matchesUnprefixed) return local;
      for (const [other, bound] of this.prefixes) if (bound === uri && isNCName(other)) return `${other}:${local}`;
    }
    return `*[local-name()=${literal(local)} and namespace-uri()=${literal(uri)}]`;
  }

  private tally(key: string): Tally {
    let tally = this.tallies.get(key);
    if (!tally) this.tallies.set(key, (tally = { parent: NONE, count: 0 }));
    return tally;
  }
}

function kindTest(kind: Kind, target: string): string {
  if (kind !== Kind.Instruction) return kind === Kind.Text ? "text()" : "comment()";
  return isNCName(target) ? `processing-instruction('${target}')` : `processing-instruction()[name()='${target}']`;
}

function namespaceStep(prefix: string): string {
  return prefix === "" ? "namespace::*[name()='']" : `namespace::${prefix}`;
}

/** XPath 1.0 has no way to escape a quote. */
function literal(text: string): string {
  if (!text.includes("'")) return `'${text}'`;
  return text.includes('"') ? `concat('${text.replaceAll("'", `', "'", '`)}')` : `"${text}"`;
}
