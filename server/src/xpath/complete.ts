import { type NamedKind, Probe, withPredicates } from "./assist/probe";
import { spell } from "./assist/spelling";
import type { Language } from "./compiled";
import { parseSelector, PSEUDO_CLASSES } from "./css/selector";
import { type Range, withinLimits, XPathError } from "./errors";
import { functionSummaries } from "./functions/registry";
import { AXES, type Axis, type Expression, operandsOf } from "./grammar/ast";
import { parseTokens } from "./grammar/parser";
import { TokenStream } from "./grammar/token-stream";
import type { DynamicContext, StaticContext } from "./model/context";

export interface Completion {
  readonly kind: NamedKind | "axis" | "node-test" | "function" | "variable" | "keyword" | "pseudo-class";
  /** What replaces the range. That of a function ends with its opening parenthesis, unless it takes no argument. */
  readonly text: string;
  /** How many nodes have the name, or a function's signature. */
  readonly detail?: string;
}

/** The range is that of the name around the cursor. The items fit what is typed of it, the document's names first. */
export interface Completions extends Range {
  readonly items: readonly Completion[];
}

/** Stands for the name being typed, so that the parser can say where it is. */
const MARKER = "_name_at_the_cursor_";

const NAME_CHARACTER = "[\\p{L}\\p{N}\\p{M}_.-]";
const TYPED = {
  xpath: new RegExp(`(?:[\\p{L}_]${NAME_CHARACTER}*:)?(?:[\\p{L}_]${NAME_CHARACTER}*)?$`, "u"),
  css: /(?:[\p{L}_](?:[\p{L}\p{N}\p{M}_|-]|\\\.)*)?$/u,
};
const REST = { xpath: new RegExp(`^${NAME_CHARACTER}*`, "u"), css: /^[\p{L}\p{N}\p{M}_-]*/u };

const NODE_TESTS = ["text()", "node()", "comment()", "processing-instruction()"];
const OPERATORS = "and or div idiv mod to eq ne lt le gt ge is union intersect except".split(" ");

/** What can stand at `cursor` (a UTF-16 offset) in a half-typed XPath or selector, run with `dynamics`. */
export function complete(
  text: string,
  cursor: number,
  language: Language,
  statics: StaticContext,
  dynamics: DynamicContext,
): Completions {
  const typed = TYPED[language].exec(text.slice(0, cursor))![0].toLowerCase();
  const start = text.slice(0, cursor).search(TYPED[language]);
  const end = cursor + REST[language].exec(text.slice(cursor))![0].length;
  const before = text.slice(0, start);
  const probe = new Probe(statics, dynamics);
  const all = withinLimits({ start, end }, () =>
    language === "css" ? inSelector(before, probe) : inXPath(before, typed, probe),
  );
  // `id` is also the start of `@id`, `g:id` and `Q{uri}id`.
  const fits = (candidate: string): boolean =>
    [candidate, candidate.replace(/^@/, ""), candidate.replace(/^.*[:|}](?=.)/, "")].some((form) =>
      form.toLowerCase().startsWith(typed),
    );
  return { start, end, items: all.filter((item) => fits(item.text)) };
}

function tryParse(parse: () => Expression): Expression | undefined {
  try {
    return parse();
  } catch (error) {
    if (error instanceof XPathError) return undefined;
    throw error;
  }
}

function plain(kind: Completion["kind"], texts: readonly string[]): Completion[] {
  return texts.map((text) => ({ kind, text }));
}

function inXPath(before: string, typed: string, probe: Probe): Completion[] {
  const { statics } = probe;
  const parse = (text: string): Expression | undefined =>
    tryParse(() => parseTokens(new TokenStream(text, statics, true)));
  const syntax = parse(before + MARKER);
  const place = syntax && locate(syntax, probe, [...(statics.variables ?? [])]);
  if (!place) {
    if (syntax) return /=>\s*$/.test(before) ? functions(statics) : [];
    return /\s$/.test(before) && parse(`${before}and`) ? plain("keyword", OPERATORS) : [];
  }
  const { found, variables } = place;
  if (found.kind !== "step") return plain("variable", [...new Set(variables)]);
  if (found.axis === "attribute") return names(place.probe, found.axis, "xpath");
  const elements = names(place.probe, found.axis, "xpath");
  const nodeTests = plain("node-test", NODE_TESTS);
  if (found.start < before.length) return [...elements, ...nodeTests];
  const attributes = names(place.probe, "attribute", "xpath").map((item) => ({ ...item, text: `@${item.text}` }));
  const axes = plain(
    "axis",
    AXES.map((axis) => `${axis}::`),
  );
  const isFunctionLikely = typed !== "" || !/\/\s*$/.test(before);
  return [...elements, ...attributes, ...nodeTests, ...axes, ...(isFunctionLikely ? functions(statics) : [])];
}

function functions(statics: StaticContext): Completion[] {
  return functionSummaries(statics).map(({ name, takesArguments, signature }) => {
    return { kind: "function", text: name + (takesArguments ? "(" : "()"), detail: signature };
  });
}

function inSelector(before: string, probe: Probe): Completion[] {
  const outsideStrings = before.replace(/\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/gs, "");
  if (/["']/.test(outsideStrings)) return [];
  const isInBrackets = /\[[^\]]*$/.test(outsideStrings);
  if (before.endsWith(":") && !isInBrackets) return plain("pseudo-class", PSEUDO_CLASSES);
  const depth = outsideStrings.split("(").length - outsideStrings.split(")").length;
  const closed = before + MARKER + (isInBrackets ? "]" : "") + ")".repeat(Math.max(0, depth));
  const syntax = tryParse(() => parseSelector(closed, probe.statics));
  const place = syntax && locate(syntax, probe, []);
  return place?.found.kind === "step" ? names(place.probe, place.found.axis, "css") : [];
}

function names(probe: Probe, axis: Axis, language: Language): Completion[] {
  const kind = axis === "attribute" ? "attribute" : "element";
  const counts = new Map<string, number>();
  for (const { name, count } of probe.names(axis, kind)) {
    const text = spell(name, kind, language, probe.statics);
    counts.set(text, (counts.get(text) ?? 0) + count);
  }
  return Array.from(counts, ([text, count]) => ({ kind, text, detail: count.toLocaleString("en") }));
}

interface Place {
  /** The step or the variable that has the marker for its name. */
  readonly found: Expression;
  readonly probe: Probe;
  readonly variables: readonly string[];
}

function locate(expression: Expression, probe: Probe, variables: readonly string[]): Place | undefined {
  const name =
    expression.kind === "step" ? expression.test.local : expression.kind === "variable" ? expression.name : "";
  if (name === MARKER) return { found: expression, probe, variables };
  const operands = operandsOf(expression);
  for (let index = 0; index < operands.length; index++) {
    const bound =
      expression.kind === "inlineFunction"
        ? expression.names
        : "variable" in expression && index === 1
          ? [expression.variable]
          : [];
    const place = locate(operands[index], probeAt(expression, index, probe), [...bound, ...variables]);
    if (place) return place;
  }
  return undefined;
}

function probeAt(expression: Expression, operand: number, probe: Probe): Probe {
  if (expression.kind === "step") return probe.after(withPredicates(expression, operand));
  if (operand === 0) return probe;
  if (expression.kind === "path" || expression.kind === "simpleMap") return probe.after(expression.left);
  if (expression.kind === "filter") return probe.after(expression.base);
  return "variable" in expression ? probe.inside(expression) : probe;
}
