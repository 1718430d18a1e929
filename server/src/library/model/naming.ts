/** Gives cells their names and values, by the rules of edit/. Each function checks first, and then changes. */
import { checkCharacters, checkComment, checkInstruction, checkNCName } from "../../edit/checks";
import { type ExpandedName, readName, spellName } from "../../edit/namespaces";
import { HtmlTree } from "../../syntax/html/tree";
import { type Name, XML_NAMESPACE, XMLNS_NAMESPACE } from "../../syntax/names";
import { Kind, NONE } from "../../syntax/tree/node";
import { STANDARD_PREFIXES } from "../../xpath/namespaces";
import { checked, refuse } from "../refusals";
import { Cell } from "./cell";
import { registeredPrefix, registeredPrefixes } from "./prefixes";
import { announce, declaredIn, scopeAt } from "./scope";

/** What a prefix means at an element: as that place, its document, the registry or XPath binds it. */
export function lookUpPrefix(element: Cell, prefix: string): string | undefined {
  return (
    element.scope.get(prefix) ||
    scopeAt(element).get(prefix) ||
    element.top.source.declared.prefixes.get(prefix) ||
    registeredPrefixes().get(prefix) ||
    STANDARD_PREFIXES.get(prefix)
  );
}

/** Reads `local`, `prefix:local` or `{uri}local`. */
export function nameAt(element: Cell, text: string, unprefixed: string): ExpandedName {
  if (element.isHtml) return { uri: "", local: text };
  return checked(() => readName(text, (prefix) => lookUpPrefix(element, prefix), unprefixed));
}

export function internName({ source }: Cell, qualified: string, uri = ""): Name {
  const { names } = source.tree;
  return names.all[names.withNamespace(names.intern(qualified), uri)];
}

/** The name as `element` or one of its attributes writes it. The element gets the binding that this takes. */
function spell(element: Cell, wanted: ExpandedName, isAttribute: boolean): Name {
  const { uri, local } = wanted;
  const { tree } = element.source;
  if (tree instanceof HtmlTree) return htmlName(tree, wanted, isAttribute);
  const prefix = wanted.prefix || (registeredPrefix(uri) ?? (isAttribute ? "ns0" : ""));
  const isBound = uri === "" || element.scope.get(wanted.prefix ?? "") === uri;
  const scope = isBound ? element.scope : scopeAt(element);
  const { qualified } = checked(() => {
    checkNCName(local);
    checkCharacters(uri);
    return spellName({ uri, local, prefix: isBound && !isAttribute ? wanted.prefix : prefix }, scope, isAttribute);
  });
  const name = internName(element, qualified, uri);
  if (name.prefix !== "" || !isAttribute) bind(element, name.prefix, uri);
  return name;
}

function htmlName(tree: HtmlTree, { uri, local }: ExpandedName, isAttribute: boolean): Name {
  if (uri !== "") refuse("HTML has no namespaces.");
  if (!/^[^\s"'<>/=\p{Cc}]+$/u.test(local) || !(isAttribute || /^[a-z]/i.test(local)))
    refuse(`"${local}" is not a name in HTML.`);
  return tree.names.all[tree.internName(local)];
}

/** The writer declares it where the element then stands, unless it is declared there already. */
function bind(element: Cell, prefix: string, uri: string): void {
  if (element.scope.get(prefix) === uri) return;
  // Children and attributes take the scope as their context when their cells are made.
  element.open();
  const own = element.attributes.find(
    ({ kind, name }) => kind === Kind.NamespaceDeclaration && name.declares === prefix,
  );
  if (own) setValue(own, uri);
  const hadOwn = element.scope !== element.context;
  if (!own) element.context = new Map(element.context).set(prefix, uri);
  element.scope = hadOwn ? new Map(element.scope).set(prefix, uri) : element.context;
  element.touch();
  announce(element, declaredIn(new Map([[prefix, uri]])));
}

export function checkBinding(prefix: string, uri: string): void {
  checked(() => {
    if (prefix !== "") checkNCName(prefix);
    checkCharacters(uri);
  });
  const isReserved = prefix === "xmlns" || uri === XMLNS_NAMESPACE || (prefix === "xml") !== (uri === XML_NAMESPACE);
  if (isReserved || (prefix !== "" && uri === "")) refuse(`The prefix "${prefix}" cannot be bound to "${uri}".`);
}

/** Writes a declaration, used or not. */
export function declare(element: Cell, prefix: string, uri: string): void {
  if (element.isHtml) refuse("HTML has no namespaces.");
  checkBinding(prefix, uri);
  const { attributes } = element;
  const users = [element, ...attributes.filter(({ kind, name }) => kind === Kind.Attribute && name.prefix !== "")];
  const user = users.find(({ name }) => name.prefix === prefix && name.uri !== uri);
  if (user)
    refuse(`The prefix "${prefix}" cannot be bound to "${uri}": ${user.name.qualified} would change its namespace.`);
  element.open();
  if (!attributes.some(({ name }) => name.declares === prefix)) {
    const name = internName(element, prefix === "" ? "xmlns" : `xmlns:${prefix}`, XMLNS_NAMESPACE);
    addToTag(element, Kind.NamespaceDeclaration, name, uri);
    element.scope = new Map(element.scope);
  }
  bind(element, prefix, uri);
}

/** Writes an element's names in a namespace with this prefix, unless it means something else there. */
export function usePrefix(element: Cell, prefix: string, uri: string): void {
  const isDeclaredHere = element.attributes.some(({ name }) => name.declares === prefix);
  const bound = element.scope.get(prefix);
  if (bound && bound !== uri && (prefix !== "" || isDeclaredHere)) return;
  const attributes = prefix === "" ? [] : element.attributes.filter(({ kind }) => kind === Kind.Attribute);
  for (const cell of [element, ...attributes]) {
    if (cell.name.uri !== uri || cell.name.prefix === prefix) continue;
    bind(element, prefix, uri);
    // The keys by which siblings are indexed do not depend on the prefix.
    cell.name = internName(cell, prefix === "" ? cell.name.local : `${prefix}:${cell.name.local}`, uri);
    cell.touch();
  }
}

export function rename(element: Cell, wanted: ExpandedName): void {
  const name = spell(element, wanted, false);
  const index = element.block && element.parent!.index;
  index?.count(element, -1);
  element.name = name;
  index?.count(element, 1);
  element.touch();
}

export function findAttribute(element: Cell, { uri, local }: ExpandedName): Cell | undefined {
  return element.attributes.find(
    ({ kind, name }) => kind === Kind.Attribute && name.local === local && name.uri === uri,
  );
}

export function setAttribute(element: Cell, name: ExpandedName, value: string): void {
  const known = findAttribute(element, name);
  if (known) return setValue(known, value);
  checked(() => checkCharacters(value, element.source.tree.dialect.xml11));
  addToTag(element, Kind.Attribute, spell(element, name, true), value);
}

function addToTag(element: Cell, kind: Kind, name: Name, value: string): void {
  const attribute = Object.assign(new Cell(kind, element.source, NONE), { name, newValue: value, parent: element });
  element.attributes.push(attribute);
  attribute.touch();
}

export function renameAttribute(attribute: Cell, wanted: ExpandedName): void {
  const element = attribute.parent ?? refuse("The attribute has been removed from its element.");
  const other = findAttribute(element, wanted);
  if (other === attribute) return;
  if (other) refuse(`<${element.name.qualified}> already has the attribute ${other.name.qualified}.`);
  checkNotDefault(attribute);
  attribute.name = spell(element, wanted, true);
  attribute.touch();
}

export function removeAttribute(attribute: Cell): void {
  const element = attribute.parent!;
  checkNotDefault(attribute);
  element.attributes.splice(element.attributes.indexOf(attribute), 1);
  attribute.parent = undefined;
  element.touch();
}

function checkNotDefault({ parent, name, isWritten, newValue }: Cell): void {
  if (isWritten || newValue !== undefined || !parent?.isWritten) return;
  const { dtd } = parent.top.source.tree.dialect;
  if (parent.top.kind === Kind.Document && dtd?.attributes.get(parent.name.qualified)?.has(name.qualified)) {
    refuse(`${name.qualified} is a default of the DTD, so it would come back when the document is read.`);
  }
}

export function setValue(cell: Cell, value: string): void {
  const { xml11 } = cell.source.tree.dialect;
  checked(() => {
    if (cell.kind === Kind.Comment) checkComment(value, xml11);
    else if (cell.kind === Kind.Instruction) checkInstruction(cell.name.qualified, value, xml11);
    else checkCharacters(value, xml11);
  });
  // The same value keeps the spelling that it has.
  if ((cell.id !== NONE || cell.newValue !== undefined) && cell.value === value) return;
  cell.newValue = value;
  cell.pieces = undefined;
  cell.touch();
}
