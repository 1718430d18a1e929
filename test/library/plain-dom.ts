/** The simplest tree that can do what the library does, to compare it with. */
import { parse } from "../../server/src/syntax/document";
import { Kind } from "../../server/src/syntax/tree/node";
import { nodeSpan } from "../../server/src/syntax/tree/spans";
import type { Tree } from "../../server/src/syntax/tree/tree";

export class Plain {
  parent: Plain | undefined;
  children: Plain[] = [];
  attributes = new Map<string, string>();
  /** The source text, for as long as neither it nor anything in it has been touched. */
  source: string | undefined;

  constructor(
    readonly kind: Kind,
    public name = "",
    public value = "",
  ) {}

  touch() {
    for (const node of this.lineage()) node.source = undefined;
  }

  lineage(): Plain[] {
    return [this, ...(this.parent?.lineage() ?? [])];
  }

  all(): Plain[] {
    return [this, ...this.children.flatMap((child) => child.all())];
  }

  insert(index: number, ...nodes: Plain[]) {
    for (const node of nodes) node.parent = this;
    this.children.splice(index, 0, ...nodes);
    this.touch();
  }

  get index() {
    return this.parent!.children.indexOf(this);
  }

  remove() {
    this.parent!.children.splice(this.index, 1);
    this.parent!.touch();
    this.parent = undefined;
    // It may need declarations where it goes.
    this.source = undefined;
  }

  copy(): Plain {
    const copy = new Plain(this.kind, this.name, this.value);
    copy.attributes = new Map(this.attributes);
    copy.insert(0, ...this.children.map((child) => child.copy()));
    return copy;
  }

  /** Its data, with neighbouring texts joined. */
  describe(): string {
    if (this.kind === Kind.Text) return JSON.stringify(this.value).slice(1, -1);
    const head = JSON.stringify([this.kind, this.name, this.value, [...this.attributes].sort()]);
    return `«${head}${this.children.map((child) => child.describe()).join("")}»`;
  }
}

export function clark(uri: string | undefined, local: string) {
  return uri ? `{${uri}}${local}` : local;
}

/** Throws unless the text is well-formed. */
export function readPlain(text: string): Plain {
  const { tree, problems } = parse(text);
  if (problems.length > 0) throw new Error(`${problems[0].message}\n${text}`);
  return fromTree(tree, tree.root);
}

function fromTree(tree: Tree, node: number): Plain {
  const nameOf = (each: number) => clark(tree.name(each).uri, tree.name(each).local);
  const plain = new Plain(tree.kind(node), nameOf(node), tree.kind(node) === Kind.Element ? "" : tree.value(node));
  for (const attribute of tree.attributes(node)) plain.attributes.set(nameOf(attribute), tree.value(attribute));
  plain.insert(0, ...tree.children(node).map((child) => fromTree(tree, child)));
  const { start, end } = nodeSpan(tree, node);
  const isPlaced = tree.kind(node) !== Kind.Text && tree.text.slice(start, start + 1) === "<";
  if (isPlaced) plain.source = tree.text.slice(start, end);
  return plain;
}
