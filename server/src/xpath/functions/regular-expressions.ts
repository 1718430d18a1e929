import { compileXPathRegex, RegexError, type XPathRegex } from "../../datatypes/regex/xpath-regex";
import { splitList } from "../../datatypes/values/white-space";
import { escapeText } from "../../syntax/serialize";
import { fail, quoted } from "../errors";
import { FN } from "../namespaces";
import type { Library } from "./library";
import { newElement } from "./new-nodes";

const MAX_CACHED = 500;

const cache = new Map<string, XPathRegex & { readonly global: RegExp }>();

function regexOf(pattern: string, flags = ""): XPathRegex & { readonly global: RegExp } {
  const key = `${flags}\0${pattern}`;
  let regex = cache.get(key);
  if (regex) return regex;
  try {
    const compiled = compileXPathRegex(pattern, flags);
    regex = { ...compiled, global: new RegExp(compiled.regexp, `${compiled.regexp.flags}g`) };
  } catch (error) {
    if (error instanceof RegexError) fail(error.code, error.message);
    throw error;
  }
  if (cache.size >= MAX_CACHED) cache.clear();
  cache.set(key, regex);
  return regex;
}

/** For the functions that cut text at each match. */
function cuttingRegex(pattern: string, flags?: string): ReturnType<typeof regexOf> {
  const regex = regexOf(pattern, flags);
  return regex.matchesEmpty ? fail("FORX0003", `The pattern ${quoted(pattern)} matches the empty string.`) : regex;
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
function markGroups(text: string, spans: RegExpIndicesArray, parents: readonly number[], group: number): string {
  const [start, end] = spans[group]!;
  const inner = parents.flatMap((parent, number) => (number > 0 && parent === group && spans[number] ? [number] : []));
  let markup = "";
  let done = start;
  for (const number of inner.sort((left, right) => spans[left]![0] - spans[right]![0])) {
    const [from, to] = spans[number]!;
    markup += `${escapeText(text.slice(done, from))}<group nr="${number}">${markGroups(text, spans, parents, number)}</group>`;
    done = to;
  }
  return markup + escapeText(text.slice(done, end));
}

/** F&O 3.1 §5.6. */
export const REGULAR_EXPRESSIONS: Library = {
  "matches(string?, string [, string]) as boolean": (text: string = "", pattern: string, flags?: string) =>
    regexOf(pattern, flags).regexp.test(text),
  "replace(string?, string, string [, string]) as string"(
    text: string = "",
    pattern: string,
    replacement: string,
    flags?: string,
  ) {
    const { global, isLiteral, groupCount } = cuttingRegex(pattern, flags);
    const parts = isLiteral ? [replacement] : parseReplacement(replacement, groupCount);
    return text.replace(global, (...groups: (string | undefined)[]) =>
      parts.map((part) => (typeof part === "string" ? part : (groups[part] ?? ""))).join(""),
    );
  },
  "tokenize(string? [, string, string]) as string*"(text: string = "", pattern?: string, flags?: string) {
    if (pattern === undefined) return splitList(text);
    const { regexp, groupCount } = cuttingRegex(pattern, flags);
    return text === "" ? [] : text.split(regexp).filter((_, index) => index % (groupCount + 1) === 0);
  },
  "analyze-string(string?, string [, string]) as element(fn:analyze-string-result) effects"(
    text: string = "",
    pattern: string,
    flags?: string,
  ) {
    const { global, groupParents } = cuttingRegex(pattern, flags);
    const between = (start: number, end: number): string =>
      start === end ? "" : `<non-match>${escapeText(text.slice(start, end))}</non-match>`;
    let markup = "";
    let done = 0;
    for (const match of text.matchAll(new RegExp(global, `${global.flags}d`))) {
      markup += `${between(done, match.index)}<match>${markGroups(text, match.indices!, groupParents, 0)}</match>`;
      done = match.index + match[0].length;
    }
    markup += between(done, text.length);
    return newElement(`<analyze-string-result xmlns="${FN}">${markup}</analyze-string-result>`, this.run);
  },
};
