/** Small random grammars and documents, and a matcher that follows the specification's rules by brute force. */
import fc from "fast-check";

const name = fc.constantFrom("a", "b");
const attributeName = fc.constantFrom("p", "q");
const data = fc.constantFrom({ kind: "value", text: "1" }, { kind: "value", text: "x" }, { kind: "int" });
const plain = fc.constantFrom({ kind: "text" }, { kind: "empty" });

function contentOf(depth: number, elements: number) {
  const attribute = fc.record({ kind: fc.constant("attribute"), name: attributeName, content: fc.oneof(data, plain) });
  const leaves =
    elements > 0 ? [plain, attribute, elementOf(elements - 1), elementOf(elements - 1)] : [plain, attribute];
  if (depth === 0) return fc.oneof(...leaves);
  const inner = contentOf(depth - 1, elements);
  const pair = fc.record({ kind: fc.constantFrom(",", ",", "|", "|", "&"), first: inner, second: inner });
  return fc.oneof(pair, pair, fc.record({ kind: fc.constantFrom("?", "*", "+"), content: inner }), inner);
}

const elementsByDepth = [];

function elementOf(elements: number) {
  if (elementsByDepth[elements]) return elementsByDepth[elements];
  const complex = contentOf(elements + 1, elements);
  const content = fc.oneof(complex, complex, data, fc.record({ kind: fc.constant("|"), first: data, second: complex }));
  return (elementsByDepth[elements] = fc.record({ kind: fc.constant("element"), name, content }));
}

export const grammars = fc.noBias(elementOf(2));

export function compactOf(pattern): string {
  const { kind, name, content, first, second, text } = pattern;
  if (name) return `${kind} ${name} { ${compactOf(content)} }`;
  if (first) return `(${compactOf(first)} ${kind} ${compactOf(second)})`;
  if (content) return `(${compactOf(content)})${kind}`;
  return kind === "value" ? `"${text}"` : kind === "int" ? "xsd:int" : kind;
}

/** Nodes that the pattern allows, but for a slip now and then. `random(n)` is below n. */
export function nodesOf(pattern, random) {
  const { kind, name, content, first, second, text } = pattern;
  const of = (part) => nodesOf(part, random);
  if (random(14) === 0)
    return [[], ["x"], [" "], [{ name: "a", nodes: [] }], [{ attribute: "p", value: "1" }]][random(5)];
  if (kind === "element") return [{ name, nodes: of(content) }];
  if (kind === "attribute") return [{ attribute: name, value: of(content).filter(isText).join("") }];
  if (kind === "|") return of(random(2) ? first : second);
  if (first) return (random(kind === "&" ? 2 : 10) ? [first, second] : [second, first]).flatMap(of);
  if (content) return Array.from({ length: random(kind === "?" ? 2 : 3) }, () => of(content)).flat();
  return kind === "empty" ? [] : [text ?? (kind === "int" ? "2" : "x")];
}

const isText = (node) => typeof node === "string";
const isSpace = (node) => isText(node) && node.trim() === "";

/** Each attribute once, and adjacent texts as one. */
function partsOf({ nodes }) {
  const attributes = [
    ...new Map(nodes.filter((node) => node.attribute).map((node) => [node.attribute, node])).values(),
  ];
  const children = [];
  for (const node of nodes.filter((each) => !each.attribute)) {
    children.push(isText(node) && isText(children.at(-1)) ? children.pop() + node : node);
  }
  return { attributes, children };
}

export function xmlOf(node): string {
  if (isText(node)) return node;
  const { attributes, children } = partsOf(node);
  const written = attributes.map(({ attribute, value }) => ` ${attribute}="${value}"`).join("");
  return `<${node.name}${written}>${children.map(xmlOf).join("")}</${node.name}>`;
}

function splits(items, isOrdered: boolean) {
  if (isOrdered) return Array.from({ length: items.length + 1 }, (_, at) => [items.slice(0, at), items.slice(at)]);
  return Array.from({ length: 2 ** items.length }, (_, mask) =>
    [0, 1].map((side) => items.filter((_item, at) => ((mask >> at) & 1) === side)),
  );
}

/** RELAX NG §6.2. */
export function matches(pattern, attributes, children): boolean {
  const { kind, name, content, first, second, text } = pattern;
  const size = attributes.length + children.length;
  const [only] = [...attributes, ...children];
  const divides = (isOrdered, test) =>
    splits(attributes, false).some(([early, late]) =>
      splits(children, isOrdered).some(([head, tail]) => test([early, head], [late, tail])),
    );
  switch (kind) {
    case "empty":
      return size === 0;
    case "text":
      return attributes.length === 0 && children.every(isText);
    case "value":
    case "int":
      return size === 1 && isText(only) && (text ? only.trim() === text : /^\s*\d{1,9}\s*$/.test(only));
    case "attribute":
      return size === 1 && only.attribute === name && matchesWeakly(content, [], [only.value]);
    case "element": {
      if (size !== 1 || only.name !== name) return false;
      const parts = partsOf(only);
      return matchesWeakly(content, parts.attributes, parts.children);
    }
    case "|":
      return matches(first, attributes, children) || matches(second, attributes, children);
    case ",":
    case "&":
      return divides(kind === ",", (one, other) => matches(first, ...one) && matches(second, ...other));
    default:
      if ((size === 0 && kind !== "+") || matches(content, attributes, children)) return true;
      return (
        kind !== "?" &&
        divides(true, (one, rest) => one.flat().length > 0 && matches(content, ...one) && matches(pattern, ...rest))
      );
  }
}

function matchesWeakly(pattern, attributes, children): boolean {
  const solid = children.filter((child) => !isSpace(child));
  return (
    matches(pattern, attributes, solid) || (solid.length === 0 && matches(pattern, attributes, [children[0] ?? ""]))
  );
}
