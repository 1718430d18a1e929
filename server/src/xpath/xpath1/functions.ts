import { type Context, type Expression, type Implementation, library, type Value } from "./package";

export interface CoreFunction {
  readonly fewest: number;
  readonly most: number;
  /** Its argument must be a node-set. */
  readonly takesNodes: boolean;
  /** Whether a call with so many arguments reads the context node. */
  readonly needsContext: (count: number) => boolean;
  readonly implementation: Implementation;
}

/** XPath 1.0 §4: the fewest and the most arguments of each function. */
const ARITIES: readonly (readonly [number, number, string])[] = [
  [0, 0, "last position true false"],
  [0, 1, "local-name namespace-uri name string string-length normalize-space number"],
  [1, 1, "count id boolean not lang sum floor ceiling round"],
  [2, 2, "starts-with contains substring-before substring-after"],
  [2, 3, "substring"],
  [3, 3, "translate"],
  [2, Infinity, "concat"],
];

const TAKE_NODES = ["count", "sum", "local-name", "namespace-uri", "name"];
const ALWAYS_NEED_CONTEXT = ["last", "position", "id", "lang"];

/** The package's versions count UTF-16 code units, and so split a character such as an emoji in two. */
const BY_CHARACTER = new Map<string, Implementation>([
  ["string-length", stringLength],
  ["substring", substring],
  ["translate", translate],
]);

const packaged = new library.FunctionResolver();

export const CORE_FUNCTIONS: ReadonlyMap<string, CoreFunction> = new Map(
  ARITIES.flatMap(([fewest, most, names]) =>
    names.split(" ").map((name): [string, CoreFunction] => [
      name,
      {
        fewest,
        most,
        takesNodes: TAKE_NODES.includes(name),
        needsContext: (count) => ALWAYS_NEED_CONTEXT.includes(name) || (count === 0 && most > 0),
        implementation: BY_CHARACTER.get(name) ?? packaged.getFunction(name, ""),
      },
    ]),
  ),
);

function characters(context: Context, argument: Expression | undefined): string[] {
  return Array.from(argument ? argument.evaluate(context).stringValue() : context.contextNode!.value);
}

function stringLength(context: Context, text?: Expression): Value {
  return new library.XNumber(characters(context, text).length);
}

function substring(context: Context, text: Expression, from: Expression, length?: Expression): Value {
  const start = Math.round(from.evaluate(context).numberValue());
  const end = length ? start + Math.round(length.evaluate(context).numberValue()) : Infinity;
  const kept = characters(context, text).filter((_, index) => index + 1 >= start && index + 1 < end);
  return new library.XString(kept.join(""));
}

function translate(context: Context, text: Expression, from: Expression, to: Expression): Value {
  const replaced = characters(context, from);
  const replacements = characters(context, to);
  const translated = characters(context, text).map((character) => {
    const index = replaced.indexOf(character);
    return index < 0 ? character : (replacements[index] ?? "");
  });
  return new library.XString(translated.join(""));
}
