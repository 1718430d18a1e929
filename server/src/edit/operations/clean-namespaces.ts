import type { Scope } from "../../syntax/scope";
import { isNCName } from "../../syntax/text/characters";
import type { TextEdit } from "../../syntax/text/edits";
import { DOCUMENT, Flag, Kind, type NodeId } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import type { EditContext } from "../context";
import { attributeCuts } from "../cuts";
import { mentionedPrefixes } from "../inheritance";
import { checkKind, checkWhole, isElement } from "../targets";
import { type Match, outermost } from "./match";

/** Removes the declarations, in and below each element, that nothing uses or that repeat one in force. */
export function cleanNamespaces({ tree, scopes }: EditContext, matches: readonly Match[]): TextEdit[] {
  const needless = outermost(tree, matches).flatMap(({ node }) => {
    const element = node === DOCUMENT ? tree.root : node;
    checkKind(tree, element, "cleaned of declarations", isElement);
    checkWhole(tree, element, "cleaned of declarations");
    return needlessDeclarations(tree, element, scopes.inside(tree.parent(element)));
  });
  return attributeCuts(tree, needless);
}

/** In document order. `outer` is the scope around the element. */
export function needlessDeclarations(tree: Tree, element: NodeId, outer: Scope): NodeId[] {
  const used = usedDeclarations(tree, element);
  const kept = new InForce(tree);
  const needless: NodeId[] = [];
  for (let node = element; node < tree.after(element); node++) {
    if (tree.kind(node) !== Kind.NamespaceDeclaration) continue;
    const prefix = tree.name(node).declares!;
    const around = kept.at(node, prefix);
    const isRepeat = tree.value(node) === (around === undefined ? (outer.get(prefix) ?? "") : tree.value(around));
    if ((isRepeat || !used.has(node)) && !dependsOnDtd(tree, node)) needless.push(node);
    else kept.add(node);
  }
  return needless;
}

/** A use counts for the outermost of a run of equal declarations. */
function usedDeclarations(tree: Tree, root: NodeId): Set<NodeId | undefined> {
  const used = new Set<NodeId | undefined>();
  const inForce = new InForce(tree);
  for (let node = root; node < tree.after(root); node++) {
    for (const declaration of tree.namespaceDeclarations(node)) {
      const around = inForce.at(node, tree.name(declaration).declares!);
      if (around === undefined || tree.value(around) !== tree.value(declaration)) inForce.add(declaration);
    }
    for (const prefix of mentionedPrefixes(tree, node)) used.add(inForce.at(node, prefix));
    const unprefixed = inForce.at(node, "");
    if (unprefixed !== undefined && !used.has(unprefixed) && mayHoldName(tree, node)) used.add(unprefixed);
  }
  return used;
}

/** A value such as that of `type="address"` in a schema is a name in the default namespace. */
function mayHoldName(tree: Tree, node: NodeId): boolean {
  const kind = tree.kind(node);
  if (kind === Kind.Attribute) return tree.value(node).split(" ").some(isNCName);
  return kind === Kind.Text && isNCName(tree.value(node).trim());
}

/** It is not typed here, or the DTD would put its own in its place. */
function dependsOnDtd(tree: Tree, declaration: NodeId): boolean {
  const declared = tree.dialect.dtd?.attributes.get(tree.name(tree.parent(declaration)).qualified);
  return tree.has(declaration, Flag.Derived) || declared?.has(tree.name(declaration).qualified) === true;
}

/** The declarations in force during a walk in document order. */
class InForce {
  private readonly stacks = new Map<string, NodeId[]>();

  constructor(private readonly tree: Tree) {}

  add(declaration: NodeId): void {
    const prefix = this.tree.name(declaration).declares!;
    (this.stacks.get(prefix) ?? this.stacks.set(prefix, []).get(prefix)!).push(declaration);
  }

  at(node: NodeId, prefix: string): NodeId | undefined {
    const stack = this.stacks.get(prefix);
    while (stack?.length && this.tree.after(this.tree.parent(stack.at(-1)!)) <= node) stack.pop();
    return stack?.at(-1);
  }
}
