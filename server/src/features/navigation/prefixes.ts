/** A prefix: its declaration, and its uses in that declaration's scope. */
import type { Span } from "../../syntax/text/text-buffer";
import { DOCUMENT, Flag, isInTag, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import { nameSpan, nodeSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { elementNamedAt, tagNames, touches } from "../typing/tag-pair";
import { type Guides, valueNodeAt } from "./described";
import { splitName, type Word } from "./passage";
import { prefixesInValue } from "./prefixed-values";
import { RenameRefusal, requireNCName, type Subject } from "./subject";

export function prefixSubject(tree: Tree, offset: number, guides: Guides): Subject | undefined {
  const element = elementNamedAt(tree, offset);
  const node = element === NONE ? valueNodeAt(tree, offset) : element;
  if (node === NONE) return undefined;
  const isDeclaration = tree.kind(node) === Kind.NamespaceDeclaration;
  const words = isDeclaration ? [declaredPrefix(tree, node)] : prefixesIn(tree, node, guides);
  const span = words.find((word) => touches(isDeclaration ? nameSpan(tree, node) : word, offset));
  if (!span || span.text === "" || span.text === "xml") return undefined;
  let owner = node;
  while (owner > DOCUMENT && declarationAt(tree, owner, span.text) === undefined) owner = tree.parent(owner);
  if (owner === DOCUMENT) return undefined;
  const declaration = declarationAt(tree, owner, span.text)!;
  const definition = { ...declaredPrefix(tree, declaration), isDefinition: true };
  let found: Word[] | undefined;
  const uses = (): Word[] => (found ??= usesIn(tree, owner, span.text, guides));
  return {
    span,
    definitions: () => [definition],
    occurrences: () => [definition, ...uses()],
    spell(newName) {
      requireNCName(newName, "a prefix");
      if (newName === "xml" || newName === "xmlns") throw new RenameRefusal(`The prefix "${newName}" is reserved.`);
      refuseCapture(tree, declaration, uses(), newName, guides);
      return newName;
    },
  };
}

function declarationAt(tree: Tree, element: NodeId, prefix: string): NodeId | undefined {
  return tree.namespaceDeclarations(element).find((node) => tree.name(node).declares === prefix);
}

function declaredPrefix(tree: Tree, declaration: NodeId): Word {
  return { ...splitName(nameWord(tree, declaration)).local, text: tree.name(declaration).declares! };
}

function nameWord(tree: Tree, node: NodeId, span = nameSpan(tree, node)): Word {
  return { ...span, text: tree.name(node).qualified, isIndirect: tree.has(node, Flag.Derived) };
}

/** Those that a node itself uses; all of them, or `only` one. */
function prefixesIn(tree: Tree, node: NodeId, guides: Guides, only?: string): Word[] {
  const kind = tree.kind(node);
  const { prefix } = tree.name(node);
  const words: Word[] = [];
  if (prefix !== "" && prefix === (only ?? prefix) && (kind === Kind.Element || kind === Kind.Attribute)) {
    const names = isInTag(kind) ? [nameSpan(tree, node)] : tagNames(tree, node);
    for (const name of names) words.push(splitName(nameWord(tree, node, name)).prefix!);
  }
  const hasValue = kind === Kind.Attribute || (kind === Kind.Text && !tree.has(node, Flag.Blank));
  if (!hasValue || (only !== undefined && !tree.value(node).includes(only))) return words;
  return words.concat(prefixesInValue(tree, node, guides).filter(({ text }) => text === (only ?? text)));
}

/** The uses of a prefix at and below an element, but for those that a declaration further in binds. */
function usesIn(tree: Tree, element: NodeId, prefix: string, guides: Guides): Word[] {
  const uses: Word[] = [];
  for (let node = element, end = tree.after(element); node < end;) {
    if (node > element && declarationAt(tree, node, prefix) !== undefined) node = tree.after(node);
    else for (const word of prefixesIn(tree, node++, guides, prefix)) uses.push(word);
  }
  return uses.sort((a, b) => a.start - b.start);
}

/** No name may change its namespace: neither one that is renamed, nor one that has the new prefix already. */
function refuseCapture(tree: Tree, declaration: NodeId, uses: readonly Word[], prefix: string, guides: Guides): void {
  const owner = tree.parent(declaration);
  const uri = tree.value(declaration);
  const lineOf = ({ start }: Span): number => tree.text.lines.positionAt(start).line + 1;
  if (declarationAt(tree, owner, prefix) !== undefined) {
    throw new RenameRefusal(`This element already declares the prefix "${prefix}".`);
  }
  const captured = tree.namespacesInScope(owner).get(prefix) === uri ? [] : usesIn(tree, owner, prefix, guides);
  if (captured.length > 0) {
    throw new RenameRefusal(
      `The prefix "${prefix}" is in use on line ${lineOf(captured[0])}, where the name would change its namespace.`,
    );
  }
  let next = 0;
  for (let node = owner + 1, end = tree.after(owner); node < end; node++) {
    const inner = declarationAt(tree, node, prefix);
    if (inner === undefined || tree.value(inner) === uri) continue;
    const scope = nodeSpan(tree, node);
    while (next < uses.length && uses[next].start < scope.start) next++;
    if (next === uses.length || uses[next].start >= scope.end) continue;
    throw new RenameRefusal(
      `Line ${lineOf(scope)} declares "${prefix}" for another namespace, which the names there would get.`,
    );
  }
}
