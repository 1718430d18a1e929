import { splitList } from "../../datatypes/values/white-space";
import { escapeText } from "../../syntax/serialize";
import { fail, quoted } from "../errors";
import type { Run } from "../model/context";
import { FN } from "../namespaces";
import type { Spans } from "../regex/backtracker";
import { type Match, type Regex, regexOf } from "../regex/regex";
import type { Library } from "./library";
import { newElement } from "./new-nodes";

function cuttingRegex(pattern: string, flags?: string): Regex {
  const regex = regexOf(pattern, flags);
  return regex.compiled.matchesEmpty
    ? fail("FORX0003", `The pattern ${quoted(pattern)} matches the empty string.`)
    : regex;
}

/** What lies before each match, the match, and last what lies after them all. */
function* cut(text: string, regex: Regex, run: Run, wantsSpans = false): Generator<string | Match> {
  let done = 0;
  for (const match of regex.matches(text, run, wantsSpans)) {
    yield text.slice(done, match.start);
    yield match;
    done = match.end;
  }
  yield text.slice(done);
}

/** Literal text and group numbers. */
function parseReplacement(replacement: string, groupCount: number): (string | number)[] {
  return Array.from(replacement.matchAll(/\\[\\$]?|\$\d*|[^\\$]+/g)).flatMap(([part]): (string | number)[] => {
    if (part === "\\" || part === "$") {
      fail("FORX0004", `In a replacement, write \\${part} for ${part}, and $1 for a group.`);
    }
    if (!part.startsWith("$")) return [part.startsWith("\\") ? part[1] : part];
    let end = part.length;
    while (Number(part.slice(1, end)) > Math.max(groupCount, 9)) end--;
    const group = Number(part.slice(1, end));
    return [group > groupCount ? "" : group, part.slice(end)];
  });
}

/** The content of a match or a group, with the groups inside it marked. */
function markGroups(text: string, spans: Spans, parents: readonly number[], group: number): string {
  const inner = parents.flatMap((parent, number) =>
    number > 0 && parent === group && spans[2 * number] >= 0 ? [number] : [],
  );
  let markup = "";
  let done = spans[2 * group];
  for (const number of inner.sort((left, right) => spans[2 * left] - spans[2 * right])) {
    markup += escapeText(text.slice(done, spans[2 * number]));
    markup += `<group nr="${number}">${markGroups(text, spans, parents, number)}</group>`;
    done = spans[2 * number + 1];
  }
  return markup + escapeText(text.slice(done, spans[2 * group + 1]));
}

/** F&O 3.1 §5.6. */
export const REGULAR_EXPRESSIONS: Library = {
  "matches(string?, string [, string]) as boolean"(text: string = "", pattern: string, flags?: string) {
    return regexOf(pattern, flags).test(text, this.run);
  },
  "replace(string?, string, string [, string]) as string"(
    text: string = "",
    pattern: string,
    replacement: string,
    flags?: string,
  ) {
    const regex = cuttingRegex(pattern, flags);
    const { isLiteral, groupCount } = regex.compiled;
    const parts = isLiteral ? [replacement] : parseReplacement(replacement, groupCount);
    let replaced = "";
    for (const piece of cut(text, regex, this.run)) {
      if (typeof piece === "string") replaced += piece;
      else for (const part of parts) replaced += typeof part === "string" ? part : (piece.groups[part] ?? "");
    }
    return replaced;
  },
  "tokenize(string? [, string, string]) as string*"(text: string = "", pattern?: string, flags?: string) {
    if (pattern === undefined) return splitList(text);
    const regex = cuttingRegex(pattern, flags);
    return text === "" ? [] : [...cut(text, regex, this.run)].filter((piece) => typeof piece === "string");
  },
  "analyze-string(string?, string [, string]) as element(fn:analyze-string-result) effects"(
    text: string = "",
    pattern: string,
    flags?: string,
  ) {
    const regex = cuttingRegex(pattern, flags);
    const parts = Array.from(cut(text, regex, this.run, true), (piece) => {
      if (typeof piece === "string") return piece && `<non-match>${escapeText(piece)}</non-match>`;
      return `<match>${markGroups(text, piece.spans!, regex.compiled.groupParents, 0)}</match>`;
    });
    return newElement(`<analyze-string-result xmlns="${FN}">${parts.join("")}</analyze-string-result>`, this.run);
  },
};
