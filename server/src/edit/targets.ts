/** Which nodes an edit can work on. A `verb` is a past participle, such as "renamed". */
import { DOCUMENT, Flag, isChildKind, isInTag, Kind, type NodeId } from "../syntax/tree/node";
import type { Tree } from "../syntax/tree/tree";
import { EditRefusal } from "./refusal";

/** The node is typed where it appears, and its own markup (an element's start tag) is sound. */
export function checkTyped(tree: Tree, node: NodeId, verb: string): void {
  const kind = tree.kind(node);
  if (node === DOCUMENT) throw new EditRefusal("document", node, `The document itself cannot be ${verb}.`);
  if (!isChildKind(kind) && !isInTag(kind) && kind !== Kind.EmptyText) {
    const message = `Only elements, attributes, text, comments and processing instructions can be ${verb}.`;
    throw new EditRefusal("not-content", node, message);
  }
  if (tree.has(node, Flag.Derived) && tree.dialect.html) {
    const message = `${describe(tree, node)} is implied by HTML and not written here, so it cannot be ${verb}.`;
    throw new EditRefusal("derived", node, message);
  }
  if (tree.has(node, Flag.Derived)) {
    const origin = isDefault(tree, node) ? "is a default from the DTD" : "comes from an entity";
    throw new EditRefusal("derived", node, `${describe(tree, node)} ${origin}, so it can only be ${verb} there.`);
  }
  const markup = isInTag(kind) && !tree.has(node, Flag.Broken) ? tree.parent(node) : node;
  if (kind !== Kind.Text && tree.has(markup, Flag.Broken)) {
    throw new EditRefusal("broken", node, `${describe(tree, markup)} has broken markup. Fix that first.`);
  }
}

/** The same, and it is certain where the node ends. In HTML it always is, and the result is checked instead. */
export function checkWhole(tree: Tree, node: NodeId, verb: string): void {
  if (tree.kind(node) === Kind.Element && tree.has(node, Flag.Unbalanced | Flag.Unclosed) && !tree.dialect.html) {
    const message = `${describe(tree, node)} has tags that do not pair up, so its end is unknown. Fix them first.`;
    throw new EditRefusal("broken", node, message);
  }
  checkTyped(tree, node, verb);
}

export function checkKind(tree: Tree, node: NodeId, verb: string, allows: (kind: Kind) => boolean): void {
  if (!allows(tree.kind(node))) throw new EditRefusal("wrong-kind", node, `${describe(tree, node)} cannot be ${verb}.`);
}

export function isElement(kind: Kind): boolean {
  return kind === Kind.Element;
}

/** Whether this is an attribute that the DTD adds to a typed element. */
export function isDefault(tree: Tree, node: NodeId): boolean {
  return (
    !tree.dialect.html &&
    isInTag(tree.kind(node)) &&
    tree.has(node, Flag.Derived) &&
    !tree.has(tree.parent(node), Flag.Derived)
  );
}

/** The subject of a sentence. */
export function describe(tree: Tree, node: NodeId): string {
  const { qualified } = tree.name(node);
  switch (tree.kind(node)) {
    case Kind.Document:
      return "The document itself";
    case Kind.Element:
      return `The element <${qualified}>`;
    case Kind.Attribute:
      return `The attribute ${qualified}`;
    case Kind.NamespaceDeclaration:
      return `The namespace declaration ${qualified}`;
    case Kind.Instruction:
      return `The processing instruction ${qualified}`;
    case Kind.Comment:
      return "The comment";
    case Kind.XmlDeclaration:
      return "The XML declaration";
    case Kind.Doctype:
      return "The DOCTYPE";
    default:
      return "The text";
  }
}
