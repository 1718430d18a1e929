import { isSpace } from "../../syntax/text/characters";
import { type CodeRange, RegexError, type RegexNode } from "./ast";
import { classSource, rangesSource } from "./classes";
import { parseRegex } from "./parser";

export { RegexError };

/** An expression of fn:matches, fn:replace, fn:tokenize or fn:analyze-string. Its groups keep their numbers. */
export interface XPathRegex {
  /** Neither global nor sticky, so it holds no state. For those, or for `d`: `new RegExp(regexp, regexp.flags + "g")`. */
  readonly regexp: RegExp;
  readonly groupCount: number;
  /** For each group, by its number, the group around it. 0 is the whole match. */
  readonly groupParents: readonly number[];
  /** The `q` flag, which makes a replacement literal too. */
  readonly isLiteral: boolean;
  /** What FORX0003 forbids. */
  readonly matchesEmpty: boolean;
  /** For a matcher that goes step by step: the syntax tree, and the source that `regexp` has for a part of it. */
  readonly root: RegexNode;
  readonly sourceOf: (node: RegexNode) => string;
}

/** JavaScript reads any larger count as this one, and no string is as long. */
const MAX_COUNT = 2 ** 31 - 1;

/** No letter beyond the second plane has a case. */
const CASED_LIMIT = 0x20000;

interface Translation {
  readonly multiline: boolean;
  readonly widen: typeof withOtherCases | undefined;
}

/** F&O 3.1 §5.6.1 and §5.6.2. Throws a RegexError. Nothing is cached here. */
export function compileXPathRegex(pattern: string, flags = ""): XPathRegex {
  const unknown = /[^smixq]/u.exec(flags);
  if (unknown) throw new RegexError("FORX0001", `"${unknown[0]}" is not a flag. The flags are s, m, i, x and q.`);
  const isLiteral = flags.includes("q");
  if (isLiteral) pattern = pattern.replace(/[\\|.?*+(){}[\]^$]/g, "\\$&");
  else if (flags.includes("x")) pattern = withoutSpaces(pattern);
  const { root, groupParents, hasBackReferences, hasCasedEscapes } = parseRegex(pattern, "xpath", flags.includes("s"));

  // JavaScript's `i` would let \p{Lu} match "a", which XPath's does not; but only it can blind a back-reference to case.
  const ignoresCase = flags.includes("i");
  const spellsOutCases = ignoresCase && hasCasedEscapes && !hasBackReferences;
  const how = { multiline: flags.includes("m"), widen: spellsOutCases ? withOtherCases : undefined };
  const sourceOf = (node: RegexNode): string => translate(node, how);
  try {
    const regexp = new RegExp(sourceOf(root), ignoresCase && !spellsOutCases ? "iu" : "u");
    return {
      regexp,
      groupCount: groupParents.length - 1,
      groupParents,
      isLiteral,
      matchesEmpty: matchesEmpty(root),
      root,
      sourceOf,
    };
  } catch (error) {
    throw error instanceof SyntaxError ? new RegexError("FORX0002", "The regular expression is too large.") : error;
  }
}

/** From the tree, as `RegExp` would try every path through `(|){99}x`. In an empty text every anchor holds. */
function matchesEmpty(node: RegexNode): boolean {
  switch (node.kind) {
    case "sequence":
      return node.items.every(matchesEmpty);
    case "choice":
      return node.items.some(matchesEmpty);
    case "capture":
      return matchesEmpty(node.body);
    case "repeat":
      return node.min === 0 || matchesEmpty(node.body);
    default:
      return node.kind !== "class";
  }
}

/** The `x` flag: white space goes, even after a backslash, except inside a character class. */
function withoutSpaces(pattern: string): string {
  let kept = "";
  let depth = 0;
  let isEscaped = false;
  for (const character of pattern) {
    if (depth === 0 && isSpace(character.charCodeAt(0))) continue;
    kept += character;
    if (!isEscaped && character === "[") depth++;
    if (!isEscaped && character === "]") depth--;
    isEscaped = !isEscaped && character === "\\";
  }
  return kept;
}

function translate(node: RegexNode, how: Translation): string {
  switch (node.kind) {
    case "class":
      return classSource(node, how.widen);
    case "sequence":
      return node.items.map((item) => translate(item, how)).join("");
    case "choice":
      return `(?:${node.items.map((item) => translate(item, how)).join("|")})`;
    case "capture":
      return `(${translate(node.body, how)})`;
    case "back-reference":
      return `\\${node.group}`;
    case "repeat": {
      const max = node.max < MAX_COUNT ? node.max : "";
      return `(?:${translate(node.body, how)}){${Math.min(node.min, MAX_COUNT)},${max}}${node.reluctant ? "?" : ""}`;
    }
    // Only a line feed ends a line, and no line follows a final one.
    case "start":
      return how.multiline ? "(?:^|(?<=\\n)(?!$))" : "^";
    case "end":
      return how.multiline ? "(?:(?=\\n)|$(?<!\\n))" : "$";
  }
}

let casedLetters: string | undefined;

function withOtherCases(ranges: readonly CodeRange[]): CodeRange[] {
  casedLetters ??= Array.from({ length: CASED_LIMIT }, (_, code) => String.fromCodePoint(code))
    .join("")
    .replace(/\P{Changes_When_Casemapped}+/gu, "");
  const letters = casedLetters.match(new RegExp(`[${rangesSource(ranges)}]`, "giu")) ?? [];
  return [...ranges, ...letters.map((letter): CodeRange => [letter.codePointAt(0)!, letter.codePointAt(0)!])];
}
