import type { RegexNode } from "../../datatypes/regex/ast";
import { compileXPathRegex, RegexError, type XPathRegex } from "../../datatypes/regex/xpath-regex";
import { fail } from "../errors";
import type { Run } from "../model/context";
import { Backtracker, type Spans } from "./backtracker";

/** `RegExp` cannot be interrupted, so it gets only the texts on which even its worst case takes a fraction of a second. */
const MAX_NATIVE_STEPS = 1e8;

const MAX_CACHED = 500;

/** A match, with the text of each group by its number. `spans` is there if it was asked for. */
export interface Match {
  readonly start: number;
  readonly end: number;
  readonly groups: readonly (string | undefined)[];
  readonly spans: Spans | undefined;
}

export class Regex {
  private readonly global: RegExp;
  private readonly safeLength: number;
  private stepwise: Backtracker | undefined;

  constructor(readonly compiled: XPathRegex) {
    this.global = new RegExp(compiled.regexp, `${compiled.regexp.flags}g`);
    let length = 2 ** 30;
    while (length >= 1 && length * waysToMatch(compiled.root, length) > MAX_NATIVE_STEPS) length /= 2;
    // Where one character is too many, so is none.
    this.safeLength = length >= 1 ? length : -1;
  }

  test(text: string, run: Run): boolean {
    return this.isNative(text, run) ? this.compiled.regexp.test(text) : this.findStepwise(text, 0, run) !== undefined;
  }

  /** The pattern must not match the empty string. */
  *matches(text: string, run: Run, wantsSpans = false): Generator<Match> {
    const isNative = !wantsSpans && this.isNative(text, run);
    const find = (from: number): Match | undefined =>
      isNative ? this.findNatively(text, from) : this.findStepwise(text, from, run);
    for (let match = find(0); match; match = find(Math.max(match.end, match.start + 1))) {
      run.tick();
      yield match;
    }
  }

  private isNative(text: string, run: Run): boolean {
    return text.length <= this.safeLength || !run.dynamics.checkpoint;
  }

  private findNatively(text: string, from: number): Match | undefined {
    this.global.lastIndex = from;
    const groups = this.global.exec(text);
    return groups ? { start: groups.index, end: this.global.lastIndex, groups, spans: undefined } : undefined;
  }

  private findStepwise(text: string, from: number, run: Run): Match | undefined {
    const spans = (this.stepwise ??= new Backtracker(this.compiled)).find(text, from, run);
    if (!spans) return undefined;
    const groups = Array.from({ length: spans.length / 2 }, (_, group) =>
      spans[2 * group] < 0 ? undefined : text.slice(spans[2 * group], spans[2 * group + 1]),
    );
    return { start: spans[0], end: spans[1], groups, spans };
  }
}

/** An upper bound on the paths that backtracking can try from one place in a text of this length. */
function waysToMatch(node: RegexNode, length: number): number {
  switch (node.kind) {
    case "sequence":
      return node.items.reduce((ways, item) => ways * waysToMatch(item, length), 1);
    case "choice":
      return node.items.reduce((ways, item) => ways + waysToMatch(item, length), 0);
    case "capture":
      return waysToMatch(node.body, length);
    case "repeat": {
      const most = Math.min(node.max, node.min + length);
      return (most + 1) * waysToMatch(node.body, length) ** most;
    }
    default:
      return node.kind === "back-reference" ? length : 1;
  }
}

const cache = new Map<string, Regex>();

export function regexOf(pattern: string, flags = ""): Regex {
  const key = `${flags}\0${pattern}`;
  let regex = cache.get(key);
  if (regex) return regex;
  try {
    regex = new Regex(compileXPathRegex(pattern, flags));
  } catch (error) {
    if (error instanceof RegexError) fail(error.code, error.message);
    throw error;
  }
  if (cache.size >= MAX_CACHED) cache.clear();
  cache.set(key, regex);
  return regex;
}
