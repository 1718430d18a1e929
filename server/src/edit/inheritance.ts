/** What nodes inherit from the tags around them, and so must not lose when those are removed. */
import { declaredSpace } from "../format/significant-space";
import { type Scope, withDeclarations } from "../syntax/scope";
import { isNameCharacter } from "../syntax/text/characters";
import type { TextEdit } from "../syntax/text/edits";
import { DOCUMENT, Flag, Kind, type NodeId } from "../syntax/tree/node";
import { nameSpan } from "../syntax/tree/spans";
import type { Tree } from "../syntax/tree/tree";
import type { EditContext } from "./context";
import { EditRefusal } from "./refusal";

/** Both in document order. */
export interface Removal {
  /** Nodes that go with all that is in them. */
  readonly removed: ReadonlySet<NodeId>;
  /** Elements that lose only their tags. */
  readonly unwrapped: ReadonlySet<NodeId>;
}

/** What one or more unwrapped elements, each the parent of the next, leave to their children. */
interface Legacy {
  /** The nearest ancestor that stays. */
  readonly newParent: NodeId;
  /** What they declare, if that is anything that `newParent` lacks. */
  readonly namespaces: Scope | undefined;
}

/** In a legacy, stands for the namespace that the prefix has in the new parent too. No URI holds this character. */
const AS_IN_NEW_PARENT = "\0";

/** Attributes whose value is a list of prefixes, in XSLT and in Office documents. */
const PREFIX_LISTS = /-prefix(es)?$|^(Ignorable|MustUnderstand|Requires)$/;

/** Whether a name or a value would change its namespace without this declaration. */
export function isDeclarationNeeded(tree: Tree, declaration: NodeId, removal: Removal): boolean {
  const element = tree.parent(declaration);
  const prefix = tree.name(declaration).declares!;
  if (prefix === "xml" || binding(tree, element, prefix, removal) === tree.value(declaration)) return false;
  const isOutOfReach = (node: NodeId): boolean =>
    removal.removed.has(node) || (node !== element && ownBinding(tree, node, prefix, removal) !== undefined);
  return usesPrefix(tree, element, prefix, isOutOfReach);
}

/** Insertions that give the children of unwrapped elements the namespaces and the `xml:space` that they had. */
export function inheritedAttributes(context: EditContext, removal: Removal): TextEdit[] {
  const { tree, space } = context;
  const legacies = new Map<NodeId, Legacy>();
  const insertions: TextEdit[] = [];
  for (const element of removal.unwrapped) {
    const legacy = legacyOf(tree, element, legacies.get(tree.parent(element)), removal);
    legacies.set(element, legacy);
    const xmlSpace = space.xmlSpace(element);
    const spaceDiffers = xmlSpace !== space.xmlSpace(legacy.newParent);
    if (!legacy.namespaces && !spaceDiffers) continue;

    for (const child of tree.children(element)) {
      if (tree.kind(child) !== Kind.Element || removal.removed.has(child) || removal.unwrapped.has(child)) continue;
      let text = declarationsFor(context, child, legacy, removal);
      if (spaceDiffers && declaredSpace(tree, child) === undefined) text += ` xml:space="${xmlSpace}"`;
      if (text === "") continue;
      if (tree.has(child, Flag.Derived)) {
        const [outer, inner] = [element, child].map((node) => `<${tree.name(node).qualified}>`);
        const message = `${outer} cannot be unwrapped: its child ${inner} needs${text}, but comes from an entity.`;
        throw new EditRefusal("derived", element, message);
      }
      const { end } = nameSpan(tree, child);
      insertions.push({ start: end, end, text });
    }
  }
  return insertions;
}

function legacyOf(tree: Tree, element: NodeId, outer: Legacy | undefined, removal: Removal): Legacy {
  const newParent = outer?.newParent ?? tree.parent(element);
  const own = new Map<string, string>();
  for (const declaration of tree.namespaceDeclarations(element)) {
    if (removal.removed.has(declaration)) continue;
    const prefix = tree.name(declaration).declares!;
    const uri = tree.value(declaration);
    if (prefix !== "xml" && uri !== binding(tree, newParent, prefix, removal)) own.set(prefix, uri);
    else if (outer?.namespaces?.has(prefix)) own.set(prefix, AS_IN_NEW_PARENT);
  }
  const namespaces = own.size === 0 ? outer?.namespaces : withDeclarations(outer?.namespaces ?? new Map(), own);
  return { newParent, namespaces };
}

/** The default namespace is always passed on, as any word in a value may be a name in it. */
function declarationsFor(
  { tree, writer }: EditContext,
  child: NodeId,
  { namespaces }: Legacy,
  removal: Removal,
): string {
  let text = "";
  for (const [prefix, uri] of namespaces ?? []) {
    if (uri === AS_IN_NEW_PARENT || ownBinding(tree, child, prefix, removal) !== undefined) continue;
    if (prefix !== "" && !usesPrefix(tree, child, prefix, (node) => removal.removed.has(node))) continue;
    text += writer.declaration(prefix, uri);
  }
  return text;
}

/** A prefix's namespace inside an element, by the declarations that are not removed; empty if it has none. */
function binding(tree: Tree, element: NodeId, prefix: string, removal: Removal): string {
  for (let node = element; node !== DOCUMENT; node = tree.parent(node)) {
    const uri = ownBinding(tree, node, prefix, removal);
    if (uri !== undefined) return uri;
  }
  return "";
}

function ownBinding(tree: Tree, node: NodeId, prefix: string, { removed }: Removal): string | undefined {
  const found = tree.namespaceDeclarations(node).find((declaration) => tree.name(declaration).declares === prefix);
  return found === undefined || removed.has(found) ? undefined : tree.value(found);
}

/** Whether a subtree has the prefix in a name, or in a value as `xsi:type="p:a"` and XPath expressions do. */
export function usesPrefix(tree: Tree, element: NodeId, prefix: string, skips: (node: NodeId) => boolean): boolean {
  for (let node = element, end = tree.after(element); node < end;) {
    if (skips(node)) node = tree.after(node);
    else if (mentionedPrefixes(tree, node++).includes(prefix)) return true;
  }
  return false;
}

/** The prefix of a node's name, and each word in its value that may be one. */
export function mentionedPrefixes(tree: Tree, node: NodeId): string[] {
  const kind = tree.kind(node);
  const { prefix, local } = tree.name(node);
  if (kind === Kind.Element) return [prefix];
  if ((kind !== Kind.Attribute && kind !== Kind.Text) || tree.has(node, Flag.Blank)) return [];
  const value = tree.value(node);
  const words = PREFIX_LISTS.test(local) ? [prefix, ...value.split(" ")] : [prefix];
  for (let colon = value.indexOf(":"); colon >= 0; colon = value.indexOf(":", colon + 1)) {
    let start = colon;
    for (; start > 0 && value[start - 1] !== ":" && isNamePart(value.charCodeAt(start - 1)); start--) {
      // A minus sign may stand right before a name in XPath.
      if (value[start - 1] === "-") words.push(value.slice(start, colon));
    }
    words.push(value.slice(start, colon));
  }
  return words.filter((word) => word !== "");
}

function isNamePart(codeUnit: number): boolean {
  return isNameCharacter(codeUnit) || (codeUnit >= 0xd800 && codeUnit <= 0xdfff);
}
