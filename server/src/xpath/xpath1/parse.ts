import { fail, quoted } from "../errors";
import { AXES } from "../grammar/ast";
import { readBracedName, readToken, type Token } from "../grammar/lexer";
import { type Expression, library } from "./package";

/** The package's syntax tree. In place of each name it holds the index of the name's token. */
export interface Parsed {
  readonly top: Expression;
  readonly body: Expression;
  readonly tokens: readonly Token[];
}

const END_OF_INPUT = 1;

/** The package's names for the tokens after which an operand must come (XPath 1.0 §3.7). */
const BEFORE_OPERAND = new Map(
  Object.entries({
    "@": "AT",
    "::": "DOUBLECOLON",
    "(": "LEFTPARENTHESIS",
    "[": "LEFTBRACKET",
    ",": "COMMA",
    $: "DOLLAR",
    "/": "SLASH",
    "//": "DOUBLESLASH",
    "|": "BAR",
    "+": "PLUS",
    "-": "MINUS",
    "=": "EQUALS",
    "!=": "NOTEQUAL",
    "<": "LESSTHAN",
    "<=": "LESSTHANOREQUAL",
    ">": "GREATERTHAN",
    ">=": "GREATERTHANOREQUAL",
  }),
);
const CLOSING = new Map(
  Object.entries({ ")": "RIGHTPARENTHESIS", "]": "RIGHTBRACKET", ".": "DOT", "..": "DOUBLEDOT" }),
);
/** Operators after an operand, and name tests anywhere else. */
const AMBIGUOUS = new Map(Object.entries({ "*": "MULTIPLYOPERATOR", and: "AND", or: "OR", mod: "MOD", div: "DIV" }));
const NODE_TYPES = ["comment", "text", "node", "processing-instruction"];

/**
 * Runs the package's parser on our own tokens. Its tokenizer keeps no positions, knows only the names of
 * XML's fourth edition, and misreads `concat(a, *)` and `count (a)`.
 */
export function parseXPath1(text: string, strict: boolean): Parsed {
  const tokens = tokenize(text, strict);
  const types: number[] = [];
  const values: string[] = [];
  let afterOperand = false;
  tokens.forEach((token, index) => {
    const type = typeOf(text, tokens, index, afterOperand);
    types.push(type === "end" ? END_OF_INPUT : (library.XPathParser[type] ?? 0));
    values.push(type === "QNAME" || type === "FUNCTIONNAME" ? String(index) : token.value);
    afterOperand = /^(QNAME|LITERAL|NUMBER)$/.test(type) || (token.type === "symbol" && CLOSING.has(token.value));
  });

  // An LR parser stops at the first token that cannot continue the expression, which is the last that it reads.
  let reached = 0;
  const watched = new Proxy(types, { get: (_, index) => types[(reached = Number(index))] });
  const parser = new library.XPathParser();
  parser.tokenize = () => [watched, values];
  try {
    const top = parser.parse(text);
    return { top, body: top.expression, tokens };
  } catch {
    return unexpected(text, tokens[Math.min(reached, tokens.length - 1)]);
  }
}

function tokenize(text: string, strict: boolean): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; ;) {
    let token = readToken(text, at);
    const comment = text.slice(at, token.start).indexOf("(:");
    if (comment >= 0) fail("XPST0003", "XPath 1.0 has no comments.", { start: at + comment, end: token.start });
    if (token.type === "symbol" && token.value === "{" && !strict)
      token = readBracedName(text, token.start, token.start);
    tokens.push(token);
    if (token.type === "end" || token.type === "invalid") return tokens;
    at = token.end;
  }
}

/** The package's name for the kind of a token; empty for one that XPath 1.0 does not have. */
function typeOf(text: string, tokens: readonly Token[], index: number, afterOperand: boolean): string {
  const token = tokens[index];
  const spelling = text.slice(token.start, token.end);
  const spelt = (ahead: number): string => text.slice(tokens[index + ahead]?.start, tokens[index + ahead]?.end);
  if (afterOperand && AMBIGUOUS.has(spelling)) return AMBIGUOUS.get(spelling)!;
  switch (token.type) {
    case "end":
      return "end";
    case "integer":
    case "decimal":
      return "NUMBER";
    case "string":
      return token.value.includes(spelling[0]) ? "" : "LITERAL";
    case "symbol":
      return spelling === "*" ? "QNAME" : (BEFORE_OPERAND.get(spelling) ?? CLOSING.get(spelling) ?? "");
    case "name":
      if (token.prefix === "*") return "";
      if (spelt(1) === "::") return AXES.some((axis) => axis === spelling) ? "AXISNAME" : "";
      if (spelt(1) !== "(") return "QNAME";
      if (spelling === "processing-instruction" && spelt(2) !== ")") return "PROCESSINGINSTRUCTIONWITHLITERAL";
      return NODE_TYPES.includes(spelling) ? "NODETYPE" : "FUNCTIONNAME";
    default:
      return "";
  }
}

function unexpected(text: string, token: Token): never {
  if (token.type === "invalid") fail("XPST0003", token.value, token);
  if (token.type === "end") fail("XPST0003", "The expression ends too soon.", token);
  return fail("XPST0003", `XPath 1.0 does not allow ${quoted(text.slice(token.start, token.end))} here.`, token);
}
