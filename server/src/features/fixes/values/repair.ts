/** Repairs a value by its type. Nothing is offered that the type itself does not accept. */
import { isBuiltinSubtype } from "../../../datatypes/builtins";
import type { AtomicType, ListType, SimpleType } from "../../../datatypes/simple-type";
import { NO_PREFIXES } from "../../../datatypes/values/qname";
import { collapseWhiteSpace, splitList } from "../../../datatypes/values/white-space";
import { isSameWord } from "../spelling";
import { dateReadings, dateTimeReadings, durationReadings, partialDateReadings, timeOfDayReadings } from "./dates";
import { numberReadings, rounded } from "./numbers";
import { asGuess, type Reading } from "./reading";

export interface ValueRule {
  readonly types: readonly SimpleType[];
  readonly choices: readonly string[];
  accepts(text: string): boolean;
}

export interface Repair extends Reading {
  readonly isSafe: boolean;
  /** The text has other readings, whether or not the type accepts them. */
  readonly isAmbiguous?: boolean;
}

/** No date or number that a person wrote is longer, and the patterns that read them need not scale. */
const LONGEST_SCALAR = 100;

export function repairsOf(written: string, rule: ValueRule): Repair[] {
  const text = written.trim();
  if (text !== written && text !== "" && rule.accepts(text)) return [{ text, isSafe: true }];
  const listed = rule.choices.filter((choice) => isSameWord(text, choice)).map((choice) => ({ text: choice }));
  const all = distinct<Reading>([...listed, ...rule.types.flatMap((type) => readingsOf(text, type))]);
  // Where a union has a date and a year, a whole date is not also a year.
  const hasSure = all.some((reading) => !reading.isGuess && rule.accepts(reading.text));
  const readings = hasSure ? all.filter(({ isGuess }) => !isGuess) : all;
  // A reading that a facet rules out still shows that the text is ambiguous: "2.500" is not surely 2500.
  const isOnlyReading = readings.length === 1 && !readings[0].isGuess;
  const repairs = readings.map((reading) => ({ ...reading, isSafe: isOnlyReading, isAmbiguous: readings.length > 1 }));
  const sources = readings.length > 0 ? readings.map((reading) => reading.text) : [text];
  const fitted = sources.flatMap((source) => rule.types.flatMap((type) => fittedToFacets(source, type)));
  const accepted = (some: Repair[]): Repair[] =>
    some.filter((each) => each.text !== written && rule.accepts(each.text));
  const found = accepted(repairs);
  return found.length > 0 ? found : accepted(distinct(fitted.map((fit) => ({ text: fit, isSafe: false }))));
}

function distinct<Item extends Reading>(readings: readonly Item[]): Item[] {
  const byText = new Map<string, Item>();
  for (const reading of readings) if (!byText.has(reading.text)) byText.set(reading.text, reading);
  return [...byText.values()];
}

function readingsOf(text: string, type: SimpleType): Reading[] {
  if (type.variety === "union") return type.memberTypes.flatMap((member) => readingsOf(text, member));
  if (type.variety === "list") return listReadings(text, type);
  const { primitive } = type.builtin;
  if (primitive === "hexBinary") return [{ text: text.replace(/^(0x|#)|[\s:-]/gi, "") }];
  if (primitive === "base64Binary") return [base64Reading(text)];
  if (primitive === "anyURI") return [{ text: text.replace(/%(?![\da-f]{2})|[[\] ]/gi, encodeURI), isGuess: true }];
  return text.length > LONGEST_SCALAR ? [] : scalarReadings(collapseWhiteSpace(text), type);
}

function scalarReadings(text: string, type: AtomicType): Reading[] {
  const { builtin } = type;
  // What has the type's own form means what it says, even if a facet rules it out: 9.995 is not 9995.
  if (builtin.primitive !== "string" && !type.usesPrefixes && builtin.isLexical(text, type.version, NO_PREFIXES))
    return [];
  switch (builtin.primitive) {
    case "boolean":
      return booleanReadings(text);
    case "decimal":
      return numberReadings(text, isBuiltinSubtype(builtin, "integer") ? "integer" : "decimal");
    case "float":
    case "double":
      return numberReadings(text, "floating");
    case "date":
      return dateReadings(text);
    case "dateTime":
      return dateTimeReadings(text);
    case "time":
      return timeOfDayReadings(text);
    case "duration":
      return durationReadings(text);
    case "gYear":
      return partialDateReadings(text, "YYYY");
    case "gYearMonth":
      return partialDateReadings(text, "YYYY-MM");
    case "gMonth":
      return partialDateReadings(text, "--MM");
    case "gMonthDay":
      return partialDateReadings(text, "--MM-DD");
    case "gDay":
      return partialDateReadings(text, "---DD");
    default:
      return wordReadings(text, type);
  }
}

function booleanReadings(text: string): Reading[] {
  if (/^(true|t|yes|y|on)$/i.test(text)) return [{ text: "true" }];
  return /^(false|f|no|n|off)$/i.test(text) ? [{ text: "false" }] : [];
}

function wordReadings(text: string, { builtin, facets }: AtomicType): Reading[] {
  if (facets.enumeration) {
    return facets.enumeration
      .filter(({ value }) => isSameWord(text, value.text))
      .map(({ value }) => ({ text: value.text }));
  }
  if (isBuiltinSubtype(builtin, "language")) return [{ text: text.replaceAll("_", "-") }];
  if (text === "" || !["Name", "NMTOKEN"].some((name) => isBuiltinSubtype(builtin, name))) return [];
  const word = text.replace(/[^\p{L}\d._-]+/gu, "_");
  return [{ text: isBuiltinSubtype(builtin, "Name") ? word.replace(/^[\d.-]/, "_$&") : word, isGuess: true }];
}

/** The alphabet for URLs, and padding that was left off. */
function base64Reading(text: string): Reading {
  const standard = text.replaceAll("-", "+").replaceAll("_", "/");
  // Any word of letters would pass for Base64 once it is padded.
  return asGuess({ text: standard + "=".repeat((4 - (standard.replace(/\s/g, "").length % 4)) % 4) });
}

/** Items that are parted by commas, or that each need a repair. */
function listReadings(text: string, { itemType }: ListType): Reading[] {
  const rule = { types: [itemType], choices: [], accepts: (item: string) => itemType.accepts(item) };
  const ways = [splitList(text), splitList(text.replace(/[,;]/g, " "))];
  return ways.flatMap((items) => {
    const repairs = items.map((item) => (rule.accepts(item) ? [{ text: item, isSafe: true }] : repairsOf(item, rule)));
    if (repairs.some((each) => each.length === 0)) return [];
    const isGuess = repairs.some(([first]) => !first.isSafe);
    // One writer has one habit, so ambiguous items are all read the same way.
    return [0, -1].map((way) => ({ text: repairs.map((each) => each.at(way)!.text).join(" "), isGuess }));
  });
}

/** The nearest values that the facets allow. Each changes the value. */
function fittedToFacets(text: string, type: SimpleType): string[] {
  if (type.variety === "union") return type.memberTypes.flatMap((member) => fittedToFacets(text, member));
  const fault = type.variety === "atomic" ? type.check(text) : undefined;
  if (!fault || type.variety !== "atomic" || text.length > LONGEST_SCALAR * 100) return [];
  const { facets, builtin } = type;
  const places = isBuiltinSubtype(builtin, "integer") ? 0 : facets.fractionDigits?.value;
  const round = places === undefined ? undefined : rounded(text, places);
  if (round !== undefined) return [round];
  switch (fault.code) {
    case "out-of-range":
      return fault.facet ? [fault.facet.value] : [];
    case "wrong-length":
      return [[...text].slice(0, (facets.maxLength ?? facets.length)?.value).join("")];
    case "pattern-mismatch":
      return [text.toUpperCase(), text.toLowerCase(), text.replace(/\s+/g, ""), text.replace(/[^\p{L}\d]/gu, "")];
    default:
      return /^(date|time)/.test(builtin.primitive) ? [`${text}Z`, text.replace(/(Z|[-+]\d\d:\d\d)$/, "")] : [];
  }
}
