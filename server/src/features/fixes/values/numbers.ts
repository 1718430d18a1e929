/** Numbers as people write them. Digits are only moved as text, so none is lost to floating point. */
import { asGuess, type Reading } from "./reading";

export type NumberKind = "integer" | "decimal" | "floating";

const NUMBER = /^([-+]?) ?([\d.,'’ ]*\d[.,]?)(?:[eE]([-+]?\d{1,3}))?$/;
const NUMBER_AMONG_WORDS = /^(-?)[^\d-]*?(-?[.,]?\d(?:[\d.,'’ ]*\d)?)\D*$/;
/** In threes, or as in India: 12,34,567. */
const GROUPED = /^[1-9]\d{0,2}([.,'’ ])(\d{3}\1)*\d{3}$|^[1-9]\d?(,\d\d)+,\d{3}$/;

export function numberReadings(written: string, kind: NumberKind): Reading[] {
  const text = written.replace(/\s+/g, " ").replace(/^[−–]/, "-");
  if (kind === "floating" && /^[-+]?(inf(inity)?|∞)$/i.test(text)) return [{ text: text[0] === "-" ? "-INF" : "INF" }];
  if (kind === "floating" && /^nan$/i.test(text)) return [{ text: "NaN" }];
  const plain = plainReadings(text, kind);
  if (plain.length > 0 || NUMBER.test(text)) return plain;
  const [, sign, number] = NUMBER_AMONG_WORDS.exec(text) ?? [];
  return number === undefined ? [] : plainReadings(sign + number, kind).map(asGuess);
}

function plainReadings(text: string, kind: NumberKind): Reading[] {
  const [, sign, digits, exponent] = NUMBER.exec(text) ?? [];
  if (digits === undefined) return [];
  const splits = [".", ","].flatMap((point) => splitAt(point, digits));
  const readings = splits.map(([whole, fraction]): Reading => {
    if (exponent !== undefined && kind === "floating") return { text: `${sign}${join(whole, fraction)}E${exponent}` };
    const [before, after] = shiftPoint(whole, fraction, Number(exponent ?? 0));
    return { text: sign + join(before, kind === "integer" && /^0*$/.test(after) ? "" : after) };
  });
  // Digits with spaces between them may be several numbers.
  return digits.includes(" ") && !/[.,]/.test(digits) ? readings.map(asGuess) : readings;
}

/** The digits before and after `point`, if that can be the decimal mark and every other mark groups thousands. */
function splitAt(point: string, digits: string): [whole: string, fraction: string][] {
  const [whole, fraction = "", ...more] = digits.split(point);
  const isSound = more.length === 0 && /^\d*$/.test(fraction) && (/^\d*$/.test(whole) || GROUPED.test(whole));
  return isSound ? [[whole.replace(/\D/g, ""), fraction]] : [];
}

function shiftPoint(whole: string, fraction: string, by: number): [string, string] {
  if (by === 0) return [whole, fraction];
  const at = whole.length + by;
  const digits = "0".repeat(Math.max(-at, 0)) + (whole + fraction).padEnd(at, "0");
  return [digits.slice(0, Math.max(at, 0)).replace(/^0+/, ""), digits.slice(Math.max(at, 0))];
}

function join(whole: string, fraction: string): string {
  return (whole || "0") + (fraction && `.${fraction}`);
}

/** To so many places, halves away from zero. */
export function rounded(decimal: string, places: number): string | undefined {
  const [, sign, whole, fraction] = /^([-+]?)(\d*)\.(\d+)$/.exec(decimal) ?? [];
  if (fraction === undefined || fraction.length <= places) return undefined;
  const units = BigInt(whole + fraction.slice(0, places)) + (fraction[places] >= "5" ? 1n : 0n);
  return (units === 0n ? "" : sign) + join(...shiftPoint(String(units), "", -places));
}
