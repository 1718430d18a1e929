/** Valid values of any simple type. Candidates are made from the facets, and the type itself judges them. */
import { type AtomicValue, type Primitive, type PrimitiveName, PRIMITIVES } from "../../datatypes/primitives";
import type { AtomicType, Facets, SimpleType } from "../../datatypes/simple-type";
import { addDuration, type DateTime } from "../../datatypes/values/date-time";
import { Decimal } from "../../datatypes/values/decimal";
import type { Duration } from "../../datatypes/values/duration";
import type { ValueDescription } from "../../schema/description";
import { patternExamples } from "./pattern-examples";

/** How many different values are tried where a type has no end of them. */
const VARIANTS = 2000;
const LONGEST = 100_000;

const MOMENTS: Partial<Record<PrimitiveName, string>> = {
  dateTime: "2025-01-01T12:00:00",
  date: "2025-01-01",
  time: "12:00:00",
  gYearMonth: "2025-01",
  gYear: "2025",
  gMonthDay: "--01-01",
  gMonth: "--01",
  gDay: "---01",
};

/** A day, a month, a year and a second: one of them tells apart the values of any kind of date or duration. */
const TIME_STEPS: readonly (readonly [months: number, seconds: number])[] = [
  [0, 86_400],
  [1, 0],
  [12, 0],
  [0, 1],
];

/** Different values that the description accepts, the most natural first. Free text is made from `word`, a name. */
export function* exampleValues(value: ValueDescription, word: string): Generator<string> {
  const seen = new Set<string>();
  const sources: Iterable<string>[] = [
    value.default === undefined ? [] : [value.default],
    value.choices.map(({ text }) => text),
    ...(value.isFixed ? [] : value.types.map((type) => examplesOfType(type, word))),
    value.types.length === 0 && value.choices.length === 0 ? words(word) : [],
    [""],
  ];
  for (const source of sources) {
    for (const text of source) if (seen.size < seen.add(text).size && value.accepts(text)) yield text;
  }
}

export function* examplesOfType(type: SimpleType, word: string): Generator<string> {
  const { enumeration, patterns = [] } = type.facets;
  const fromPatterns = patterns
    .toReversed()
    .flat()
    .map(({ facet }) => patternExamples(facet.value, type.version, leastLength(type.facets)));
  // A pattern seldom takes the usual values, so only the first few of those come before its own.
  const usual = usualValues(type, word);
  const sources = enumeration
    ? [enumeration.map(({ value }) => value.text)]
    : [firstOf(usual, 12), ...fromPatterns, usual, [""]];
  let canBeEmpty = false;
  for (const source of sources) {
    for (const text of source) {
      if (text === "") canBeEmpty = true;
      else if (type.accepts(text)) yield text;
    }
  }
  if (canBeEmpty && type.accepts("")) yield "";
}

/** Leaves the rest to be read. */
function* firstOf(values: Iterator<string>, count: number): Generator<string> {
  for (let index = 0; index < count; index++) {
    const next = values.next();
    if (next.done) return;
    yield next.value;
  }
}

function* usualValues(type: SimpleType, word: string): Generator<string> {
  if (type.variety === "atomic") yield* atomicValues(type, word);
  else if (type.variety === "union") for (const member of type.memberTypes) yield* examplesOfType(member, word);
  else {
    const count = leastLength(type.facets);
    for (const item of examplesOfType(type.itemType, word)) yield new Array<string>(count).fill(item).join(" ");
  }
}

function leastLength({ length, minLength }: Facets): number {
  return Math.min(length?.value ?? Math.max(minLength?.value ?? 1, 1), LONGEST);
}

function* atomicValues(type: AtomicType, word: string): Generator<string> {
  const { facets, builtin } = type;
  const { primitive } = builtin;
  if (primitive === "boolean") return yield* ["true", "false", "1", "0"];
  if (primitive === "hexBinary" || primitive === "base64Binary") {
    for (let byte = 0; byte < 256; byte++)
      yield PRIMITIVES[primitive].format(new Uint8Array(leastLength(facets)).fill(byte));
  } else if (PRIMITIVES[primitive].compare) yield* orderedValues(type);
  else {
    if (builtin.name === "language") yield* ["en", "de", "fr", "en-GB"];
    const longest = facets.length?.value ?? facets.maxLength?.value ?? Infinity;
    for (let count = 1; count < VARIANTS; count++) {
      const suffix = count === 1 ? "" : String(count);
      const stem = word.padEnd(leastLength(facets) - suffix.length, "x").slice(0, Math.max(longest - suffix.length, 0));
      yield builtin.name === "language" ? languageOfLength(leastLength(facets), count) : stem + suffix;
    }
  }
}

/** A subtag has at most eight characters. */
function languageOfLength(length: number, variant: number): string {
  const letter = String.fromCharCode("a".charCodeAt(0) + (variant % 26));
  return Array.from({ length }, (_, index) => (index % 8 === 7 && index < length - 1 ? "-" : letter)).join("");
}

function* words(word: string): Generator<string> {
  for (let count = 1; count < VARIANTS; count++) yield count === 1 ? word : word + count;
}

/** The usual value and the bounds, then values ever further from each. */
function* orderedValues({ builtin: { primitive, name }, facets, version }: AtomicType): Generator<string> {
  const kind: Primitive = PRIMITIVES[primitive];
  const zone = facets.explicitTimezone?.value === "required" ? "Z" : "";
  const duration = name === "yearMonthDuration" ? "P1M" : "P1D";
  const usual = primitive === "duration" ? duration : primitive in MOMENTS ? MOMENTS[primitive] + zone : "1";
  const bounds = [facets.minInclusive, facets.minExclusive, facets.maxInclusive, facets.maxExclusive];
  const [low, high] = [bounds[0] ?? bounds[1], bounds[2] ?? bounds[3]].map((bound) => bound?.value);
  const first = kind.parse(usual, version, () => undefined)!;
  const isInside =
    !(low !== undefined && kind.compare!(first, low) < 0) && !(high !== undefined && kind.compare!(first, high) > 0);
  const anchors = [first, low, high].filter((anchor) => anchor !== undefined);
  // The bounds of xs:int are valid, but no example of it.
  const rounds = isInside ? [[first], anchors] : [anchors];
  for (const round of rounds) {
    for (let distance = 0; distance < VARIANTS; distance++) {
      for (const anchor of round) for (const near of stepsFrom(anchor, primitive, distance)) yield kind.format(near);
      if (distance === 1 && low !== undefined && high !== undefined && round === anchors) yield* between(low, high);
    }
  }
}

function stepsFrom(anchor: AtomicValue, primitive: PrimitiveName, distance: number): AtomicValue[] {
  if (distance === 0) return [anchor];
  return [distance, -distance].flatMap((count): AtomicValue[] => {
    if (typeof anchor === "number") return [anchor + count, anchor * (1 + count / 100)];
    if (anchor instanceof Decimal) return [anchor.round(0, "truncate").add(Decimal.of(BigInt(count)))];
    return TIME_STEPS.flatMap(([months, seconds]): AtomicValue[] => {
      const step = { months: BigInt(months * count), seconds: Decimal.of(BigInt(seconds * count)) };
      if (primitive !== "duration") return [addDuration(anchor as DateTime, step) ?? anchor];
      const { months: ownMonths, seconds: ownSeconds } = anchor as Duration;
      const sum = { months: ownMonths + step.months, seconds: ownSeconds.add(step.seconds) };
      return Number(sum.months) * sum.seconds.sign < 0 ? [] : [sum];
    });
  });
}

/** The middle of a range of numbers, with ever more digits. */
function* between(low: AtomicValue, high: AtomicValue): Generator<string> {
  if (typeof low === "number" && typeof high === "number") yield String(low / 2 + high / 2);
  if (!(low instanceof Decimal && high instanceof Decimal)) return;
  const middle = low.add(high).multiply(Decimal.of(5n, 1));
  for (let places = 0; places <= middle.scale; places++) yield middle.round(places, "half-even").toString();
}
