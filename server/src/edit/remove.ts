import type { TextEdit } from "../syntax/text/edits";
import { DOCUMENT, Flag, isChildKind, isInTag, Kind, type NodeId } from "../syntax/tree/node";
import { endTagSpan, nodeSpan, startTagSpan } from "../syntax/tree/spans";
import type { Tree } from "../syntax/tree/tree";
import { attributeCuts, type Cut, cutOf, joinCuts } from "./cuts";
import { inheritedAttributes, isDeclarationNeeded, type Removal } from "./inheritance";
import { EditRefusal } from "./refusal";
import { SpaceRules } from "./space-rules";

export { EditRefusal, type RefusalReason } from "./refusal";

export interface RemoveOptions {
  /** Unwraps: an element loses only its tags. Other nodes are removed as ever. */
  readonly keepChildren?: boolean;
}

/**
 * The edits, in order, that remove nodes. These may come in any order, twice, or inside one another.
 * Markup that fills a line takes the line with it, unless the white space there is data. Nothing else moves.
 * @throws EditRefusal if any one of the nodes cannot be removed.
 */
export function removeNodes(tree: Tree, nodes: Iterable<NodeId>, options: RemoveOptions = {}): TextEdit[] {
  const removal = plan(tree, nodes, options.keepChildren ?? false);
  const space = new SpaceRules(tree);
  const cuts: Cut[] = [];
  const attributes: NodeId[] = [];
  for (const node of removal.removed) {
    const kind = tree.kind(node);
    if (kind === Kind.NamespaceDeclaration && isDeclarationNeeded(tree, node, removal)) {
      throw new EditRefusal("namespace-in-use", node, `${describe(tree, node)} is in use, so it cannot be removed.`);
    }
    if (!isInTag(kind)) {
      const takesLine = kind !== Kind.Text && kind !== Kind.EmptyText && space.isLayoutIn(tree.parent(node));
      cuts.push(cutOf(nodeSpan(tree, node), takesLine));
    } else if (!removal.unwrapped.has(tree.parent(node))) {
      attributes.push(node);
    }
  }
  for (const element of removal.unwrapped) {
    const takesLine = space.isLayoutIn(tree.parent(element)) && space.isLayoutIn(element);
    for (const tag of [startTagSpan(tree, element), endTagSpan(tree, element)]) {
      if (tag) cuts.push(cutOf(tag, takesLine));
    }
  }
  return joinCuts(tree.text, cuts.concat(attributeCuts(tree, attributes), inheritedAttributes(tree, removal, space)));
}

function plan(tree: Tree, nodes: Iterable<NodeId>, keepChildren: boolean): Removal {
  const removed = new Set<NodeId>();
  const unwrapped = new Set<NodeId>();
  const { root } = tree;
  let goneUntil = 0;
  for (const node of Int32Array.from(nodes).sort()) {
    if (node < goneUntil) continue;
    checkRemovable(tree, node, root);
    if (keepChildren && tree.kind(node) === Kind.Element) {
      unwrapped.add(node);
    } else {
      removed.add(node);
      goneUntil = tree.after(node);
    }
  }
  return { removed, unwrapped };
}

function checkRemovable(tree: Tree, node: NodeId, root: NodeId): void {
  const kind = tree.kind(node);
  if (node === DOCUMENT) throw new EditRefusal("document", node, "The document itself cannot be removed.");
  if (node === root) {
    const message = `The root element <${tree.name(node).qualified}> cannot be removed: a document must have one.`;
    throw new EditRefusal("root", node, message);
  }
  if (!isChildKind(kind) && !isInTag(kind) && kind !== Kind.EmptyText) {
    const message = "Only elements, attributes, text, comments and processing instructions can be removed.";
    throw new EditRefusal("not-content", node, message);
  }
  if (tree.has(node, Flag.Derived)) {
    const isDefault = isInTag(kind) && !tree.has(tree.parent(node), Flag.Derived);
    const origin = isDefault ? "is a default from the DTD" : "comes from an entity";
    throw new EditRefusal("derived", node, `${describe(tree, node)} ${origin}, so it can only be removed there.`);
  }
  if (kind === Kind.Element && tree.has(node, Flag.Unbalanced | Flag.Unclosed)) {
    const message = `${describe(tree, node)} has tags that do not pair up, so its end is unknown. Fix them first.`;
    throw new EditRefusal("broken", node, message);
  }
  const markup = isInTag(kind) && !tree.has(node, Flag.Broken) ? tree.parent(node) : node;
  if (kind !== Kind.Text && tree.has(markup, Flag.Broken)) {
    throw new EditRefusal("broken", node, `${describe(tree, markup)} has broken markup. Fix that first.`);
  }
}

function describe(tree: Tree, node: NodeId): string {
  const { qualified } = tree.name(node);
  switch (tree.kind(node)) {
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
    default:
      return "The text";
  }
}
