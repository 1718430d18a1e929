import { AttributeAction, type AttributeSelector } from "css-what";
import { fail, quoted, type Range } from "../errors";
import { type Expression, step, type Syntax } from "../grammar/ast";
import { lookUpPrefix, type NameOptions, unknownPrefix } from "../grammar/token-stream";
import { ASCII_CASE_BLIND_URI, CODEPOINT_URI } from "../model/collation";
import { FN } from "../namespaces";

export function call(range: Range, local: string, ...args: (Expression | string)[]): Expression {
  const { start, end } = range;
  const operands = args.map((value): Expression =>
    typeof value === "string" ? { kind: "string", value, start, end } : value,
  );
  return { kind: "call", name: { uri: FN, prefix: "", local }, args: operands, start, end };
}

export function logical(range: Range, operator: "and" | "or", operands: Expression[]): Expression {
  return { kind: "logical", operator, operands, start: range.start, end: range.end };
}

export function self({ start, end }: Range): Expression {
  return { kind: "context", start, end };
}

/** The namespaces that `ns|` stands for; any, for `*|`. */
export function namespacesOf(prefix: string, range: Range, options: NameOptions): string[] | undefined {
  if (prefix === "*" || prefix === "") return prefix === "" ? [""] : undefined;
  const uri = lookUpPrefix(options, prefix);
  if (!uri) throw unknownPrefix(options, prefix, range);
  return [uri];
}

export function attributeCondition(selector: AttributeSelector, range: Range, options: NameOptions): Expression {
  // css-what also lets `[xml:lang]` through, which can only mean `[xml|lang]`.
  const colon = selector.namespace === null ? selector.name.indexOf(":") : -1;
  const uris = namespacesOf(selector.namespace ?? selector.name.slice(0, Math.max(0, colon)), range, options);
  const test = { kind: "node", nodeKind: "attribute", local: selector.name.slice(colon + 1), uris } as const;
  if (selector.action === AttributeAction.Exists) return step(range, "attribute", test);
  const matching = step(range, "attribute", test, [valueCondition(selector, range)]);
  return selector.action === AttributeAction.Not ? call(range, "not", matching) : matching;
}

/** Selectors 4 §6.1 to §6.3. */
function valueCondition({ action, value, ignoreCase }: AttributeSelector, range: Range): Expression {
  const collation = ignoreCase === true ? ASCII_CASE_BLIND_URI : CODEPOINT_URI;
  const using = (name: string, text = value): Expression => call(range, name, self(range), text, collation);
  const { start, end } = range;
  const right: Expression = { kind: "string", value, start, end };
  const exactly: Expression = { kind: "generalComparison", operator: "eq", left: self(range), right, start, end };
  const equals = ignoreCase === true ? call(range, "not", using("compare")) : exactly;
  if (action === AttributeAction.Equals || action === AttributeAction.Not) return equals;
  if (action === AttributeAction.Hyphen) return logical(range, "or", [equals, using("starts-with", `${value}-`)]);
  if (value === "" || (action === AttributeAction.Element && /[ \t\r\n]/.test(value))) return call(range, "false");
  if (action === AttributeAction.Element) return using("contains-token");
  return using(
    action === AttributeAction.Start ? "starts-with" : action === AttributeAction.End ? "ends-with" : "contains",
  );
}

/** Selectors 4 §14.3 and §14.4. Undefined if the pseudo-class is not about a place among siblings. */
export function placeCondition(name: string, argument: string | null, range: Range): Expression | undefined {
  const [, which, among] = /^(first|last|only|nth|nth-last)-(child|of-type)$/.exec(name) ?? [];
  if (!which) return undefined;
  if (which.startsWith("nth") !== (argument !== null)) {
    fail(
      "XPST0003",
      argument === null ? `:${name} needs a place, as in :${name}(2).` : `:${name} takes no argument.`,
      range,
    );
  }
  const [period, offset] = argument === null ? [0, 1] : parsePeriod(argument, range);
  const nth = (fromEnd: boolean): Syntax<"nth"> => ({
    kind: "nth",
    period,
    offset,
    fromEnd,
    ofType: among === "of-type",
    start: range.start,
    end: range.end,
  });
  return which === "only" ? logical(range, "and", [nth(false), nth(true)]) : nth(which.endsWith("last"));
}

/** CSS Syntax 3 §6: `an+b`. */
function parsePeriod(argument: string, range: Range): [number, number] {
  const text = argument.trim().toLowerCase();
  if (text === "odd" || text === "even") return [2, text === "odd" ? 1 : 0];
  if (/^[+-]?\d+$/.test(text)) return [0, Number(text)];
  const found = /^([+-]?)(\d*)n(?:\s*([+-])\s*(\d+))?$/.exec(text);
  if (!found) fail("XPST0003", `${quoted(argument)} is not a place such as 3, odd or 2n+1.`, range);
  const [, sign, period, offsetSign = "", offset = "0"] = found;
  return [Number(sign + (period || "1")), Number(offsetSign + offset)];
}
