import type { TextEdit } from "../syntax/text/edits";
import { isInTag, Kind, type NodeId } from "../syntax/tree/node";
import { endTagSpan, nodeSpan, startTagSpan } from "../syntax/tree/spans";
import type { Tree } from "../syntax/tree/tree";
import { EditContext, type EditOptions } from "./context";
import { attributeCuts, type Cut, cutOf, joinCuts } from "./cuts";
import { type Changes, checkHtmlEdits } from "./html-check";
import { inheritedAttributes, isDeclarationNeeded, type Removal } from "./inheritance";
import { EditRefusal } from "./refusal";
import { checkWhole, describe } from "./targets";

export { EditRefusal, type RefusalReason } from "./refusal";

export interface RemoveOptions extends EditOptions {
  /** Unwraps: an element loses only its tags. Other nodes are removed as ever. */
  readonly keepChildren?: boolean;
}

/**
 * The edits, in order, that remove nodes. These may come in any order, twice, or inside one another.
 * Markup that fills a line takes the line with it, except under `xml:space="preserve"`. Nothing else moves.
 * @throws EditRefusal if any one of the nodes cannot be removed.
 */
export function removeNodes(tree: Tree, nodes: Iterable<NodeId>, options: RemoveOptions = {}): TextEdit[] {
  const removal = plan(tree, nodes, options.keepChildren ?? false);
  const context = new EditContext(tree, options);
  const { space } = context;
  const cuts: Cut[] = [];
  const attributes: NodeId[] = [];
  for (const node of removal.removed) {
    const kind = tree.kind(node);
    if (kind === Kind.NamespaceDeclaration && isDeclarationNeeded(tree, node, removal)) {
      throw new EditRefusal("namespace-in-use", node, `${describe(tree, node)} is in use, so it cannot be removed.`);
    }
    if (!isInTag(kind)) {
      cuts.push(cutOf(nodeSpan(tree, node), space.takesLine(node)));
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
  const edits = joinCuts(
    tree.text,
    cuts.concat(attributeCuts(tree, attributes), inheritedAttributes(context, removal)),
  );
  if (tree.dialect.html) checkHtmlEdits(tree, edits, changesOf(removal));
  return edits;
}

function changesOf({ removed, unwrapped }: Removal): Changes {
  const nodes = [...removed, ...unwrapped].sort((a, b) => a - b);
  return new Map(nodes.map((node) => [node, removed.has(node) ? { instead: "" } : { losesTags: true }]));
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
  if (node === root) {
    const message = `The root element <${tree.name(node).qualified}> cannot be removed: a document must have one.`;
    throw new EditRefusal("root", node, message);
  }
  checkWhole(tree, node, "removed");
}
