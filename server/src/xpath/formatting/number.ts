import type { Decimal } from "../../datatypes/values/decimal";
import { fail, quoted } from "../errors";
import { type Atomic, float, toDecimal, toDouble, valueOf } from "../model/atomic";
import { shortestDecimal } from "../model/cast";
import type { DecimalFormat } from "./decimal-format";
import { Grouping, NO_GROUPING } from "./digits";

/** The variables of F&O 3.1 §4.7.4. */
interface SubPicture {
  readonly prefix: string;
  readonly suffix: string;
  /** The power of ten by which a percent or per-mille sign multiplies. */
  readonly shift: number;
  readonly grouping: Grouping;
  /** The numbers of fraction digits after which a separator stands. */
  readonly fractionGroups: ReadonlySet<number>;
  readonly leastWhole: number;
  readonly scaling: number;
  readonly leastFraction: number;
  readonly mostFraction: number;
  readonly leastExponent: number;
}

/** Prefix, whole part, fraction, exponent and suffix, in the signs that `signOf` gives. */
const SHAPE = /^([p%‰e]*)([#,]*[0,]*)(?:\.([0,]*[#,]*))?(?:e(0+))?([p%‰e]*)$/;

export type Rounder = (magnitude: Decimal, places: number) => Decimal;

const halfToEven: Rounder = (magnitude, places) => magnitude.round(places, "half-even");

/** F&O 3.1 §4.7.5. */
export function formatNumber(number: Atomic, picture: string, format: DecimalFormat, round = halfToEven): string {
  const pictures = picture.split(format.patternSeparator).map((part) => analyse(part, format));
  if (pictures.length > 2) fail("FODF1310", `The picture ${quoted(picture)} has more than two parts.`);
  const value = valueOf(number);
  if (Number.isNaN(value)) return format.notANumber;
  const isNegative = typeof value === "number" ? value < 0 || Object.is(value, -0) : toDecimal(number).sign < 0;
  const chosen = pictures[isNegative ? pictures.length - 1 : 0];
  const sign = isNegative && pictures.length === 1 ? format.minusSign : "";
  const magnitude = scaled(number, chosen.shift);
  return (
    sign +
    chosen.prefix +
    (magnitude ? formatMagnitude(magnitude.abs(), chosen, format, round) : format.infinity) +
    chosen.suffix
  );
}

/** Undefined if it is infinite. */
function scaled(number: Atomic, shift: number): Decimal | undefined {
  if (typeof valueOf(number) !== "number") return toDecimal(number).shift(shift);
  const product = toDouble(number) * 10 ** shift;
  const typed = typeof number === "number" ? product : float(product);
  return Number.isFinite(valueOf(typed)) ? shortestDecimal(typed) : undefined;
}

function formatMagnitude(magnitude: Decimal, picture: SubPicture, format: DecimalFormat, round: Rounder): string {
  const zero = format.zeroDigit.codePointAt(0)!;
  const hasExponent = picture.leastExponent > 0;
  const exponent =
    hasExponent && magnitude.sign > 0 ? magnitude.units.toString().length - magnitude.scale - picture.scaling : 0;
  const [whole, fraction = ""] = round(magnitude.shift(-exponent), picture.mostFraction).toString().split(".");
  let text = picture.grouping.apply(whole.replace(/^0$/, "").padStart(picture.leastWhole, "0"), zero);
  [...fraction.padEnd(picture.leastFraction, "0")].forEach((digit, index) => {
    if (index === 0) text += format.decimalSeparator;
    else if (picture.fractionGroups.has(index)) text += format.groupingSeparator;
    text += NO_GROUPING.apply(digit, zero);
  });
  if (!hasExponent) return text;
  const digits = NO_GROUPING.apply(String(Math.abs(exponent)).padStart(picture.leastExponent, "0"), zero);
  return text + format.exponentSeparator + (exponent < 0 ? format.minusSign : "") + digits;
}

/** The character that the default format has for the same role, or `p` for a passive one. */
function signOf(character: string, format: DecimalFormat): string {
  const digit = character.codePointAt(0)! - format.zeroDigit.codePointAt(0)!;
  if (digit >= 0 && digit <= 9) return "0";
  const { decimalSeparator, groupingSeparator, exponentSeparator, percent, perMille } = format;
  return (
    ".,#e%‰"[
      [decimalSeparator, groupingSeparator, format.digit, exponentSeparator, percent, perMille].indexOf(character)
    ] ?? "p"
  );
}

function analyse(text: string, format: DecimalFormat): SubPicture {
  const characters = [...text];
  const signs = characters.map((character) => signOf(character, format)).join("");
  const found = SHAPE.exec(signs);
  const [, prefix = "", whole = "", fraction = "", exponent = "", suffix = ""] = found ?? [];
  const scales = signs.match(/[%‰]/g) ?? [];
  if (
    !/[#0]/.test(whole + fraction) ||
    scales.length + Math.sign(exponent.length) > 1 ||
    /,,/.test(signs) ||
    whole.endsWith(",") ||
    fraction.startsWith(",")
  ) {
    fail("FODF1310", `${quoted(text)} is not a picture for numbers, such as #,##0.00.`);
  }
  const count = (part: string, sign: RegExp): number => part.match(sign)?.length ?? 0;
  const placesOf = (part: string): number[] =>
    Array.from(part.matchAll(/,/g), ({ index }) => count(part.slice(0, index), /[#0]/g));
  const width = count(whole, /[#0]/g);
  const scaling = count(whole, /0/g);
  let leastWhole = scaling;
  let leastFraction = count(fraction, /0/g);
  let mostFraction = count(fraction, /[#0]/g);
  if (leastWhole === 0 && mostFraction === 0) {
    if (exponent === "") leastWhole = 1;
    else leastFraction = mostFraction = 1;
  }
  if (exponent !== "" && leastWhole === 0 && whole.includes("#")) leastWhole = 1;
  if (leastWhole === 0 && leastFraction === 0) leastFraction = 1;
  return {
    prefix: characters.slice(0, prefix.length).join(""),
    suffix: characters.slice(characters.length - suffix.length).join(""),
    shift: scales.length === 0 ? 0 : scales[0] === "%" ? 2 : 3,
    grouping: new Grouping(new Map(placesOf(whole).map((place) => [width - place, format.groupingSeparator])), width),
    fractionGroups: new Set(placesOf(fraction)),
    leastWhole,
    scaling,
    leastFraction,
    mostFraction,
    leastExponent: exponent.length,
  };
}
