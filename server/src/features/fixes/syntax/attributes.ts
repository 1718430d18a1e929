/** Attributes that are written wrongly. */
import { attributeCuts } from "../../../edit/cuts";
import type { Problem } from "../../../syntax/problem";
import { isSpace } from "../../../syntax/text/characters";
import { Flag, isInTag, type NodeId } from "../../../syntax/tree/node";
import { nodeAt, valueSpan } from "../../../syntax/tree/spans";
import { attributeRemoval } from "../edits";
import { type Fix, fix, insert, replace, safeIf } from "../fix";
import { type Fixers, type Scene, spanOf } from "../scene";

export const ATTRIBUTE_SYNTAX_FIXERS: Fixers = {
  "unquoted-value": unquotedValue,
  "curly-quotes": curlyQuotes,
  "unclosed-value": unclosedValue,
  "less-than-in-attribute": lessThanInValue,
  "missing-value": missingValue,
  "missing-space": ({ start }) => [fix("Insert a space", [insert(start, " ")], "safe")],
  "duplicate-attribute": duplicateAttribute,
  "empty-namespace": (problem, scene) => [attributeRemoval(scene, nodeAt(scene.tree, problem.start))],
  "bad-tag": strayCharacter,
};

/** All that may belong to a value: the text up to the next attribute, or the end of the tag. */
const LOOSE_VALUE = /^[^<>]*?(?=\s+[^\s<>="']+(?<![?&][\w.-]*)\s*=|\s*\/?>|\s*<)/;
const STRAY_WORD = /^(=\s*|"[^"<>]*"|'[^'<>]*'|(?!\/>)[^\s<>])+/;
const LONGEST_VALUE = 4096;
const ANY_QUOTE = /["'\u2018-\u201f]/;

function looseValue(scene: Scene, start: number): string | undefined {
  return LOOSE_VALUE.exec(scene.ahead(start, LONGEST_VALUE))?.[0];
}

/** Source text between quotes. The references in it stay. */
function inQuotes(source: string, quote = '"'): string {
  const escaped = source.replace(/&(?![\p{L}_][\p{L}\d._-]*;|#\d+;|#x[\da-fA-F]+;)/gu, "&amp;").replaceAll("<", "&lt;");
  return quote + escaped.replaceAll(quote, quote === '"' ? "&quot;" : "&apos;") + quote;
}

function unquotedValue(problem: Problem, scene: Scene): Fix[] {
  const word = scene.source(problem);
  const loose = looseValue(scene, problem.start) ?? "";
  const whole = loose.length > word.length ? loose : word;
  const span = spanOf(problem.start, whole);
  const last = whole.at(-1)!;
  if (ANY_QUOTE.test(last)) {
    const value = whole.slice(0, -1);
    const edit = replace(span, inQuotes(value, last === "'" ? last : '"'));
    return [fix("Add the opening quote", [edit], safeIf(!ANY_QUOTE.test(value)))];
  }
  // In `href=a/b/>` the last slash may be the value's, and in `title=a b` the last word an attribute.
  const isPlain = whole === word && !(word.includes("/") && scene.ahead(span.end, 1) === "/");
  return [fix("Put the value in quotes", [replace(span, inQuotes(whole))], safeIf(isPlain))];
}

function curlyQuotes(problem: Problem, scene: Scene): Fix[] {
  // An apostrophe inside, as in “it’s”, ends the problem's range early.
  const candidates = [looseValue(scene, problem.start) ?? "", scene.source(problem)];
  const closed = candidates.find((text) => text.length > 1 && ANY_QUOTE.test(text.at(-1)!));
  const written = closed ?? candidates[0];
  if (written === "") return [];
  const edit = replace(spanOf(problem.start, written), inQuotes(written.slice(1, closed ? -1 : undefined)));
  return [fix("Use straight quotes", [edit], safeIf(closed !== undefined))];
}

function unclosedValue(problem: Problem, scene: Scene): Fix[] {
  const marked = scene.source(problem).trimEnd();
  // The problem's range stops at the end of the line, but the value may go on.
  const loose = looseValue(scene, problem.start) ?? "";
  const written = loose.length > marked.length ? loose : marked;
  const [quote] = written;
  // `a="1 b='2'`: the scanner takes an attribute in the other quotes for part of the value.
  const own = written.replace(/\s+[^\s<>="']+=(["']).*\1$/s, "");
  const value = own.slice(1);
  const hasWrongQuote = ANY_QUOTE.test(value.at(-1) ?? "");
  const edit = replace(spanOf(problem.start, own), inQuotes(hasWrongQuote ? value.slice(0, -1) : value, quote));
  // With a second ">" before the next tag, the first may be part of the value.
  const endIsClear = /^(\s*\/?>[^<>]*(<|$)|\s+[^\s<>="']+=)/.test(scene.ahead(problem.end));
  const isSafe = endIsClear && own === marked && !ANY_QUOTE.test(value.slice(0, -1));
  return [fix(hasWrongQuote ? "Match the closing quote" : "Add the closing quote", [edit], safeIf(isSafe))];
}

function lessThanInValue(problem: Problem, scene: Scene): Fix[] {
  const attribute = nodeAt(scene.tree, problem.start);
  if (!isInTag(scene.tree.kind(attribute)) || scene.source(problem) !== "<") return [];
  const span = valueSpan(scene.tree, attribute);
  const escaped = inQuotes(scene.source(span), scene.ahead(span.end, 1)).slice(1, -1);
  return [fix('Escape "<" as &lt;', [replace(span, escaped)], "safe")];
}

function missingValue(problem: Problem, scene: Scene): Fix[] {
  const { tree } = scene;
  const attribute = nodeAt(tree, problem.start);
  if (!isSpace(scene.text.bytes[problem.start - 1])) return innerQuotes(scene, attribute - 1);
  const gap = /^\s*(?=("[^"<]*"|'[^'<]*')[\s/>])/.exec(scene.ahead(problem.end))?.[0];
  const hasEquals = scene.source(problem).endsWith("=");
  if (gap !== undefined && !hasEquals) return [fix('Insert "="', [replace(spanOf(problem.end, gap), "=")], "safe")];
  const { qualified } = tree.name(attribute);
  const give = (value: string): Fix =>
    fix(`Write ${qualified}="${value}"`, [insert(problem.end, `${hasEquals ? "" : "="}"${value}"`)]);
  // HTML writes a boolean attribute with no value, and XHTML with its own name.
  return [give(""), ...(hasEquals ? [] : [give(qualified)]), attributeRemoval(scene, attribute)];
}

/** `title="say "hi" now"`. */
function innerQuotes(scene: Scene, attribute: NodeId): Fix[] {
  const { tree } = scene;
  if (!isInTag(tree.kind(attribute)) || tree.has(attribute, Flag.Broken)) return [];
  const start = valueSpan(tree, attribute).start - 1;
  const written = looseValue(scene, start) ?? "";
  if (written.length < 3 || written.at(-1) !== written[0]) return [];
  const edit = replace(spanOf(start, written), inQuotes(written.slice(1, -1), written[0]));
  return [fix("Escape the quotes inside the value", [edit], "likely")];
}

function strayCharacter(problem: Problem, scene: Scene): Fix[] {
  const character = scene.source(problem);
  if (/^\s$/.test(character)) return [fix("Replace it with a plain space", [replace(problem, " ")], "safe")];
  const inner = innerQuotes(scene, nodeAt(scene.tree, problem.start - 1));
  if (inner.length > 0) return inner;
  const rest = scene.ahead(problem.start);
  const isBeforeAttribute = /^.[\p{L}_][^\s<>="']*=/u.test(rest);
  const stray = isBeforeAttribute ? character : (STRAY_WORD.exec(rest)?.[0] ?? character);
  const edit = replace(spanOf(problem.start, stray), isBeforeAttribute ? " " : "");
  // Other languages part attributes so.
  return [fix(`Remove the stray ${stray}`, [edit], safeIf(/^[,;]$/.test(stray), "possible"))];
}

function duplicateAttribute({ start, related }: Problem, scene: Scene): Fix[] {
  const { tree } = scene;
  const [first, second] = [related![0].start, start].map((offset) => nodeAt(tree, offset));
  const [firstValue, secondValue] = [first, second].map((node) => scene.source(valueSpan(tree, node)));
  const { qualified } = tree.name(second);
  if (tree.has(second, Flag.Derived)) return [];
  if (firstValue === secondValue) return [fix(`Remove the second ${qualified}`, attributeCuts(tree, [second]), "safe")];
  return [
    fix(`Remove the second ${qualified}`, attributeCuts(tree, [second])),
    fix(`Remove the first ${tree.name(first).qualified}`, attributeCuts(tree, [first])),
  ];
}
