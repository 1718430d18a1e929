import { isRestricted } from "./text/characters";
import { DOCUMENT, Flag, isInTag, Kind, type NodeId } from "./tree/node";
import { nodeSpan } from "./tree/spans";
import type { Tree } from "./tree/tree";

const ESCAPES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&apos;",
};

function escape(character: string): string {
  const code = character.charCodeAt(0);
  return (
    ESCAPES[character] ??
    (code < 0x20 || code === 0x85 || code === 0x2028 || isRestricted(code) ? `&#${code};` : character)
  );
}

/** Text as an element's content that reads back the same, in XML 1.0 and 1.1 alike. */
export function escapeText(text: string): string {
  return text.replace(/[&<>\u2028]|(?![\t\n])\p{Cc}/gu, escape);
}

/** A value as it stands between two of `quote`. */
export function escapeAttribute(value: string, quote = '"'): string {
  return value.replace(quote === '"' ? /[&<"\u2028\p{Cc}]/gu : /[&<'\u2028\p{Cc}]/gu, escape);
}

/**
 * A node as XML that stands alone. An element is given as it is written, with the declarations that it needs from
 * its ancestors added; but where it depends on the DTD, it is written anew from its values.
 */
export function serializeNode(tree: Tree, node: NodeId): string {
  if (node === DOCUMENT)
    return tree
      .children(DOCUMENT)
      .map((child) => serializeNode(tree, child))
      .join("");
  if (tree.kind(node) !== Kind.Element) return leaf(tree, node);
  const { start, end } = nodeSpan(tree, node);
  const source = tree.text.slice(start, end);
  const xml = standsAsWritten(tree, node, source) ? source : rebuild(tree, node);
  const nameEnd = 1 + tree.name(node).qualified.length;
  return xml.slice(0, nameEnd) + inheritedDeclarations(tree, node) + xml.slice(nameEnd);
}

function standsAsWritten(tree: Tree, element: NodeId, source: string): boolean {
  for (let node = element; node < tree.after(element); node++) {
    if (tree.has(node, Flag.Derived | Flag.Broken | Flag.Unbalanced)) return false;
  }
  return !tree.dialect.dtd || !/&(?!#|(lt|gt|amp|quot|apos);)/.test(source);
}

/** Those that a name in the subtree uses, or that a value may use as the prefix of a QName. */
function inheritedDeclarations(tree: Tree, element: NodeId): string {
  const inherited = tree.namespacesInScope(tree.parent(element));
  inherited.delete("xml");
  for (const declaration of tree.namespaceDeclarations(element)) inherited.delete(tree.name(declaration).declares!);
  if (inherited.size === 0) return "";
  const used = new Set<string | undefined>();
  for (let node = element; node < tree.after(element); node++) {
    const kind = tree.kind(node);
    const { prefix, uri } = tree.name(node);
    if ((kind === Kind.Element || kind === Kind.Attribute) && inherited.get(prefix) === uri) used.add(prefix);
    if (kind === Kind.Attribute || (kind === Kind.Text && !tree.has(node, Flag.Blank))) {
      used.add(/^\s*([^\s:]+):[^\s:/]+\s*$/.exec(tree.value(node))?.[1]);
    }
  }
  return [...inherited]
    .filter(([prefix]) => used.has(prefix))
    .map(([prefix, uri]) => ` xmlns${prefix && `:${prefix}`}="${escapeAttribute(uri)}"`)
    .join("");
}

function rebuild(tree: Tree, root: NodeId): string {
  const open: NodeId[] = [];
  let xml = "";
  for (let node = root, end = tree.after(root); node < end;) {
    if (tree.kind(node) === Kind.Element) {
      const element = node;
      xml += `<${tree.name(element).qualified}`;
      while (++node < end && isInTag(tree.kind(node))) xml += ` ${leaf(tree, node)}`;
      xml += node < tree.after(element) ? ">" : "/>";
      if (node < tree.after(element)) open.push(element);
    } else xml += leaf(tree, node++);
    while (open.length > 0 && tree.after(open.at(-1)!) <= node) xml += `</${tree.name(open.pop()!).qualified}>`;
  }
  return xml;
}

function leaf(tree: Tree, node: NodeId): string {
  const kind = tree.kind(node);
  const { qualified } = tree.name(node);
  if (isInTag(kind)) return `${qualified}="${escapeAttribute(tree.value(node))}"`;
  if (kind === Kind.Text) return escapeText(tree.value(node));
  if (kind === Kind.Comment) return `<!--${tree.value(node)}-->`;
  return kind === Kind.Instruction ? `<?${qualified}${tree.value(node) && ` ${tree.value(node)}`}?>` : "";
}
