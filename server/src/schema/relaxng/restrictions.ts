/** RELAX NG §7: what a simplified schema must not do. */
import type { Place } from "../../syntax/problem";
import { capitalised } from "../xsd/messages";
import type { Faults } from "./faults";
import { isInfinite, nameClassWords, overlap } from "./name-class";
import { Has, leavesOf, type NamedPattern, operandsOf, type Pair, type Pattern } from "./patterns";

/** What a pattern lies in, up to the nearest element. */
type Within = "start" | "element" | "repeat" | "repeatedGroup" | "attribute" | "list" | "except";

/** §7.1: the kinds of patterns that each place forbids, and the reason to give. */
const PROHIBITED: Partial<Record<Within, readonly [kinds: readonly Pattern["kind"][], where: string]>> = {
  start: [
    ["attribute", "data", "value", "text", "list", "group", "interleave", "oneOrMore", "empty"],
    "at the start, which must be one element or a choice of elements",
  ],
  repeatedGroup: [["attribute"], "in a group or interleave that is repeated"],
  attribute: [["element", "attribute"], "inside an attribute"],
  list: [
    ["list", "element", "attribute", "text", "interleave"],
    "inside a list, which holds only values and datatypes",
  ],
  except: [
    ["attribute", "element", "text", "list", "group", "interleave", "oneOrMore", "empty"],
    "in the exception of a datatype, which holds only values and datatypes",
  ],
};

const KIND_WORDS: Partial<Record<Pattern["kind"], string>> = {
  data: "a datatype",
  value: "a value",
  text: "text",
  list: "a list",
  group: "a sequence",
  interleave: "an interleave",
  oneOrMore: "a repetition",
  empty: "an empty or optional pattern",
};

export class Restrictions {
  private readonly checked = new Map<Within, Set<Pattern>>();

  constructor(
    private readonly places: ReadonlyMap<Pattern, Place>,
    private readonly faults: Faults,
  ) {}

  checkStart(start: Pattern, place: Place): void {
    this.check(start, "start", place);
  }

  checkElement({ content, place }: NamedPattern): void {
    this.check(content, "element", place);
  }

  /** `outer` is the nearest place around the pattern, for one that has none. */
  private check(pattern: Pattern, within: Within, outer: Place): void {
    const own = this.places.get(pattern);
    const place = own ?? outer;
    const [kinds, where] = PROHIBITED[within] ?? [];
    if (kinds?.includes(pattern.kind)) {
      const message = `${capitalised(wordsFor(pattern))} is not allowed ${where}.`;
      // An element is rarely wrong where it is defined, but where it is referred to.
      return this.faults.error(pattern.kind === "element" ? outer : place, "prohibited-pattern", message);
    }
    if (pattern.kind === "element" || !this.isNew(pattern, within)) return;
    if (pattern.kind === "list") return this.check(pattern.content, "list", place);
    if (pattern.kind === "data") return pattern.except && this.check(pattern.except, "except", place);
    if (pattern.kind === "attribute") {
      if (within === "element" && isInfinite(pattern.names)) {
        const message =
          "An attribute with a wildcard for its name must be repeated: use zeroOrMore (*) or oneOrMore (+).";
        this.faults.error(place, "prohibited-pattern", message);
      }
      return this.check(pattern.content, "attribute", place);
    }
    let inner = within;
    if (pattern.kind === "oneOrMore") {
      if (within === "element") inner = "repeat";
      if (within !== "list" && pattern.has & Has.Data) this.refuseData(pattern, place, "be repeated");
    } else if (pattern.kind === "group" || pattern.kind === "interleave") {
      if (within === "repeat") inner = "repeatedGroup";
      if (within !== "list") this.checkPair(pattern, place);
    }
    for (const operand of operandsOf(pattern) ?? []) this.check(operand, inner, place);
  }

  private isNew(pattern: Pattern, within: Within): boolean {
    const seen = this.checked.get(within) ?? new Set();
    this.checked.set(within, seen);
    return !seen.has(pattern) && Boolean(seen.add(pattern));
  }

  private checkPair(pair: Pair, place: Place): void {
    const { kind, first, second } = pair;
    // §7.2: a value is the whole content.
    const content = Has.Data | Has.Text | Has.Element;
    if ((first.has & Has.Data && second.has & content) || (second.has & Has.Data && first.has & content)) {
      this.refuseData(pair, place, "stand beside elements, text or another value");
    }
    // §7.3, §7.4
    this.checkOverlap(pair, Has.Attribute, place, "duplicate-attribute", "can occur twice on one element");
    if (kind !== "interleave") return;
    this.checkOverlap(pair, Has.Element, place, "ambiguous-interleave", "is in two parts of an interleave");
    if (first.has & second.has & Has.Text) {
      const message = "Text is in two parts of an interleave. Mixed content counts as one, and already allows text.";
      this.faults.error(place, "ambiguous-interleave", message);
    }
  }

  private refuseData(pattern: Pattern, place: Place, what: string): void {
    const related = [{ ...leavesOf(pattern, Has.Data)[0].place, message: "The value is here." }];
    const message = `A value or datatype cannot ${what}. Use a list for several values, or text for mixed content.`;
    this.faults.error(place, "misplaced-data", message, related);
  }

  private checkOverlap(pair: Pair, kind: Has.Element | Has.Attribute, place: Place, code: string, what: string): void {
    if (!(pair.first.has & pair.second.has & kind)) return;
    const earlier = leavesOf(pair.first, kind);
    for (const leaf of leavesOf(pair.second, kind)) {
      const other = earlier.find(({ names }) => overlap(names, leaf.names));
      if (!other) continue;
      const related = [...new Set([other, leaf])].map((each) => ({ ...each.place, message: "It is declared here." }));
      const subject = wordsFor(isInfinite(leaf.names) ? other : leaf);
      return this.faults.error(place, code, `${capitalised(subject)} ${what}.`, related);
    }
  }
}

function wordsFor(pattern: Pattern): string {
  const { kind } = pattern;
  return kind === "element" || kind === "attribute" ? nameClassWords(pattern.names, kind) : KIND_WORDS[kind]!;
}
