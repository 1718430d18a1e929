import { isTraversal, parse, type PseudoSelector, type Selector, SelectorType } from "css-what";
import { nearMiss } from "../../datatypes/nearest";
import { fail, quoted, type Range } from "../errors";
import { type Axis, type Expression, type NodeTest, path, step } from "../grammar/ast";
import { curlyQuoteIn } from "../grammar/lexer";
import { elementNamespaces, lookUpPrefix, type NameOptions } from "../grammar/token-stream";
import { attributeCondition, call, logical, namespacesOf, placeCondition, self } from "./conditions";
import { piecesOf } from "./pieces";

const ANY_ELEMENT: NodeTest = { kind: "node", nodeKind: "element" };

export const PSEUDO_CLASSES: readonly string[] = [
  ...["first", "last", "only", "nth", "nth-last"].flatMap((which) => [`${which}-child`, `${which}-of-type`]),
  ...["not", "is", "where", "has", "root", "scope", "empty", "lang", "contains"],
];

/** The axis of each combinator, and the axis back. */
const COMBINATORS = new Map<SelectorType, readonly [Axis, Axis]>([
  [SelectorType.Descendant, ["descendant", "ancestor"]],
  [SelectorType.Child, ["child", "parent"]],
  [SelectorType.Sibling, ["following-sibling", "preceding-sibling"]],
  [SelectorType.Adjacent, ["following-sibling", "preceding-sibling"]],
]);

type Token = Selector & Range;

/** A compound selector, and the combinator before it. */
interface Compound extends Range {
  readonly combinator: SelectorType;
  readonly test: NodeTest;
  readonly conditions: readonly Expression[];
}

/** The XPath syntax tree that finds what a selector matches below the context node. Its ranges are the selector's. */
export function parseSelector(text: string, options: NameOptions): Expression {
  const paths = tokenize(text).map((tokens) => {
    const isScoped = tokens[0].type === SelectorType.Pseudo && tokens[0].name === "scope" && tokens[0].data === null;
    const rest = isScoped ? tokens.slice(1) : tokens;
    if (rest.length === 0) return step(tokens[0], "self", ANY_ELEMENT);
    if (isScoped && !isTraversal(rest[0])) fail("XPST0003", "A combinator such as > must follow :scope.", rest[0]);
    return forwards(compoundsOf(rest, options));
  });
  return paths.reduce((left, right) => ({
    kind: "set",
    operator: "union",
    left,
    right,
    start: left.start,
    end: right.end,
  }));
}

function tokenize(text: string): Token[][] {
  const whole = { start: 0, end: text.length };
  const curly = curlyQuoteIn(
    text.replace(/\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/gs, (hidden) => " ".repeat(hidden.length)),
    0,
  );
  if (curly) fail("XPST0003", curly.value, curly);
  if (/^\s*\.{0,2}\/(?!\*)|^\s*@/.test(text)) fail("XPST0003", "This looks like XPath, not a CSS selector.", whole);
  const pieces = piecesOf(text);
  const selectors = tryParse(text);
  if (typeof selectors === "string") {
    const culprit = pieces.find(
      ({ start, end, isSeparator }) => !isSeparator && typeof tryParse(text.slice(start, end)) === "string",
    );
    const { start, end } = culprit ?? whole;
    fail("XPST0003", `${quoted(text.slice(start, end))} is not a CSS selector: ${selectors}`, { start, end });
  }
  if (selectors.length === 0) fail("XPST0003", "The selector is empty.", whole);
  let next = 0;
  return selectors.map((tokens) => {
    const placed = tokens.map((token) => {
      const { start, end } = pieces[next++] ?? whole;
      return { ...token, start, end };
    });
    next++;
    return placed;
  });
}

/** The selectors, or what css-what finds wrong. */
function tryParse(text: string): Selector[][] | string {
  try {
    return parse(text);
  } catch (error) {
    const { message } = error as Error;
    return `${message[0].toLowerCase()}${message.slice(1).replace(/\.$/, "")}.`;
  }
}

function compoundsOf(tokens: readonly Token[], options: NameOptions): Compound[] {
  const compounds: Compound[] = [];
  for (let from = 0; from < tokens.length;) {
    const first = tokens[from];
    const combinator = isTraversal(first) ? tokens[from++].type : SelectorType.Descendant;
    if (!COMBINATORS.has(combinator)) fail("XPST0003", "The combinators are a space, >, + and ~.", first);
    const parts: Token[] = [];
    while (from < tokens.length && !isTraversal(tokens[from])) parts.push(tokens[from++]);
    if (parts.length === 0) fail("XPST0003", "A selector must follow the combinator.", first);
    const test = typeTest(parts[0], options);
    const conditions = parts.slice(test ? 1 : 0).map((part) => conditionOf(part, parts[0], options));
    compounds.push({
      combinator,
      test: test ?? ANY_ELEMENT,
      conditions,
      start: parts[0].start,
      end: parts[parts.length - 1].end,
    });
  }
  return compounds;
}

function typeTest(token: Token, options: NameOptions): NodeTest | undefined {
  if (token.type !== SelectorType.Tag && token.type !== SelectorType.Universal) return undefined;
  const local = token.type === SelectorType.Tag ? token.name : undefined;
  if (local !== undefined && /^[^\p{L}_]/u.test(local))
    fail("XPST0003", `${quoted(local)} is not an element's name.`, token);
  if (token.namespace !== null) return { ...ANY_ELEMENT, local, uris: namespacesOf(token.namespace, token, options) };
  return local === undefined ? ANY_ELEMENT : { ...ANY_ELEMENT, local, uris: elementNamespaces(options) };
}

function conditionOf(token: Token, first: Token, options: NameOptions): Expression {
  if (token.type === SelectorType.Attribute) return attributeCondition(token, token, options);
  if (token.type === SelectorType.PseudoElement) fail("XPST0003", "A pseudo-element is no part of a document.", token);
  if (token.type !== SelectorType.Pseudo) fail("XPST0003", "An element's name comes first, before [ ] and :.", token);
  const condition = pseudoClass(token, options);
  if (condition) return condition;
  const { name } = token;
  if (first.type === SelectorType.Tag && lookUpPrefix(options, first.name)) {
    fail("XPST0003", `CSS writes a prefix with a bar: ${first.name}|${name}.`, { start: first.start, end: token.end });
  }
  if (name === "scope") fail("XPST0003", ":scope can only start a selector.", token);
  if (PSEUDO_CLASSES.includes(name))
    fail("XPST0003", `:${name} ${token.data === null ? "needs an" : "takes no"} argument.`, token);
  const near = nearMiss(name, PSEUDO_CLASSES);
  return fail("XPST0003", `There is no pseudo-class :${name}.${near ? ` Did you mean :${near}?` : ""}`, token);
}

function pseudoClass(token: PseudoSelector & Range, options: NameOptions): Expression | undefined {
  const { name, data, start, end } = token;
  if (Array.isArray(data)) {
    if (name.startsWith("host")) return undefined;
    const alternatives = data.map((tokens) => {
      if (name !== "has" && isTraversal(tokens[0]))
        fail("XPST0003", `A selector in :${name}() cannot start with a combinator.`, token);
      const compounds = compoundsOf(
        tokens.map((inner) => ({ ...inner, start, end })),
        options,
      );
      return name === "has" ? forwards(compounds) : backwards(compounds);
    });
    const any = logical(token, "or", alternatives);
    return name === "not" ? call(token, "not", any) : any;
  }
  if (data === null && name === "root") return step(token, "parent", { kind: "node", nodeKind: "document" });
  if (data === null && name === "empty") {
    const content = [step(token, "child", ANY_ELEMENT), step(token, "child", { kind: "node", nodeKind: "text" })];
    return call(token, "not", logical(token, "or", content));
  }
  if (data !== null && name === "contains") return call(token, "contains", self(token), data);
  if (data !== null && name === "lang") {
    return logical(
      token,
      "or",
      data.split(",").map((language) => call(token, "lang", language.replace(/["'\s]/g, ""))),
    );
  }
  return placeCondition(name, data, token);
}

/** The steps to a compound over a combinator. `+` looks at the nearest sibling element alone. */
function stepsTo(compound: Compound, combinator: SelectorType, direction: 0 | 1): Expression[] {
  const axis = COMBINATORS.get(combinator)![direction];
  const { test, conditions, start, end } = compound;
  if (combinator !== SelectorType.Adjacent) return [step(compound, axis, test, conditions)];
  const nearest = step(compound, axis, ANY_ELEMENT, [{ kind: "number", type: "integer", text: "1", start, end }]);
  return [nearest, step(compound, "self", test, conditions)];
}

function forwards(compounds: readonly Compound[]): Expression {
  return compounds.flatMap((compound) => stepsTo(compound, compound.combinator, 0)).reduce(path);
}

/** Whether the context element matches: from the last compound back to the first. */
function backwards(compounds: readonly Compound[]): Expression {
  return compounds
    .toReversed()
    .flatMap((compound, index, reversed) =>
      index === 0
        ? [step(compound, "self", compound.test, compound.conditions)]
        : stepsTo(compound, reversed[index - 1].combinator, 1),
    )
    .reduce(path);
}
