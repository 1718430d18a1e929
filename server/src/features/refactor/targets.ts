/** Which nodes a refactoring means at a selection, and which refactorings are worth offering there. */
import type { Span } from "../../syntax/text/text-buffer";
import { DOCUMENT, Flag, isChildKind, isInTag, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import { nodeSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { neighbour } from "./arrange";
import { REFERENCE } from "./rewrite";
import { elementsAt, nodesAt, selectedRun } from "./selection";
import { REFACTORING_NAMES, type RefactoringName, REFACTORINGS } from "./table";

/** A cursor on an attribute or in text means that node where the refactoring is for such nodes, else the element. */
export function targetsOf(tree: Tree, selection: Span, name: RefactoringName): NodeId[] {
  const nodes = nodesAt(tree, selection);
  const elements = elementsAt(tree, selection);
  const all = (kinds: (kind: Kind) => boolean): NodeId[] =>
    nodes.every((node) => kinds(tree.kind(node))) ? nodes : elements;
  switch (name) {
    case "rename":
      return all((kind) => kind === Kind.Attribute || kind === Kind.Instruction);
    case "clear":
    case "set-text":
    case "replace":
      return all((kind) => isChildKind(kind) || kind === Kind.Attribute);
    case "wrap":
    case "insert-before":
    case "insert-after":
      return all((kind) => isChildKind(kind) && kind !== Kind.Text);
    case "move-up":
    case "move-down":
      return all((kind) => isInTag(kind) || kind === Kind.Comment || kind === Kind.Instruction);
    case "sort":
      return elements.length > 1
        ? elements
        : tree.children(elements[0]).filter((child) => tree.kind(child) === Kind.Element);
    default:
      return elements;
  }
}

/** In the order of the table. It is cheap enough for every move of the cursor, and a value may still be refused. */
export function refactoringsAt(tree: Tree, selection: Span): RefactoringName[] {
  return REFACTORING_NAMES.filter(
    (name) => (!tree.dialect.html || REFACTORINGS[name].html) && applies(tree, selection, name),
  );
}

/** A longer selection is not searched for what would rule a refactoring out. */
const MOST_READ = 1 << 16;

function applies(tree: Tree, selection: Span, name: RefactoringName): boolean {
  const read = ({ start, end }: Span): string => tree.text.slice(start, Math.min(end, start + MOST_READ));
  if (name === "escape") return /[<>&]/.test(read(selection));
  if (name === "unescape") return read(selection).search(REFERENCE) >= 0;
  const isCursor = selection.start === selection.end;
  if (name === "duplicate" || name.startsWith("surround")) {
    const nodes = isCursor
      ? nodesAt(tree, selection).map((node) => (isInTag(tree.kind(node)) ? tree.parent(node) : node))
      : selectedRun(tree, selection)?.nodes;
    if (!nodes?.every((node) => isSound(tree, node))) return false;
    const hasRoot = nodes.includes(tree.root);
    const isInner = tree.parent(nodes[0]) !== DOCUMENT;
    if (name === "surround-with-tag") return !isCursor && (isInner || hasRoot);
    if (name === "surround-with-cdata") return isInner && (!isCursor || tree.kind(nodes[0]) === Kind.Text);
    return !hasRoot && (name === "duplicate" || !read(isCursor ? nodeSpan(tree, nodes[0]) : selection).includes("--"));
  }
  const targets = targetsOf(tree, selection, name);
  if (targets.length === 0 || !targets.every((node) => isSound(tree, node))) return false;
  const [first] = targets;
  switch (name) {
    case "unwrap":
      return first !== tree.root;
    case "wrap":
      return first === tree.root || tree.parent(first) !== DOCUMENT;
    case "sort":
      return targets.length > 1;
    case "move-up":
      return neighbour(tree, first, "up") !== NONE;
    case "move-down":
      return neighbour(tree, targets.at(-1)!, "down") !== NONE;
    case "clear":
    case "collapse-whitespace":
      return targets.some((node) => tree.kind(node) !== Kind.Element || tree.firstChild(node) !== NONE);
    case "clean-namespaces":
      return tree.kinds.subarray(first, tree.after(targets.at(-1)!)).includes(Kind.NamespaceDeclaration);
    default:
      return true;
  }
}

function isSound(tree: Tree, node: NodeId): boolean {
  const faults = tree.dialect.html ? Flag.Derived : Flag.Derived | Flag.Broken | Flag.Unbalanced | Flag.Unclosed;
  return node > DOCUMENT && tree.kind(node) <= Kind.NamespaceDeclaration && !tree.has(node, faults);
}
