import type { XsdVersion } from "../version";
import { Decimal } from "./decimal";

const NUMERAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

/** Nine significant digits tell any two floats apart. */
const FLOAT_DIGITS = 9;

/** xs:float and xs:double are written alike. */
export function isFloating(text: string, version: XsdVersion): boolean {
  return NUMERAL.test(text) || parseSpecial(text, version) !== undefined;
}

export function parseDouble(text: string, version: XsdVersion = "1.1"): number | undefined {
  return NUMERAL.test(text) ? Number(text) : parseSpecial(text, version);
}

function parseSpecial(text: string, version: XsdVersion): number | undefined {
  if (text === "INF" || (text === "+INF" && version === "1.1")) return Infinity;
  if (text === "-INF") return -Infinity;
  return text === "NaN" ? NaN : undefined;
}

export function parseFloat32(text: string, version: XsdVersion = "1.1"): number | undefined {
  const double = parseDouble(text, version);
  if (double === undefined) return undefined;
  const float = Math.fround(double);
  if (float === double || !Number.isFinite(float)) return float;
  // Rounding twice goes wrong only where the double lies just halfway between two floats: then the text decides.
  const opposite = 2 * double - float;
  if (Math.fround(opposite) !== opposite) return float;
  const [mantissa, exponent = "0"] = text.split(/e/i);
  const side = Decimal.parse(mantissa)!.shift(Number(exponent)).compare(Decimal.fromNumberExactly(double));
  return side === Math.sign(opposite - double) ? opposite : float;
}

/** F&O 3.1 §19.1.2.2: plain from a millionth up to a million, else like `1.0E6`. */
export function formatDouble(value: number): string {
  if (Number.isNaN(value)) return "NaN";
  if (value === 0) return Object.is(value, -0) ? "-0" : "0";
  if (!Number.isFinite(value)) return value > 0 ? "INF" : "-INF";
  const size = Math.abs(value);
  if (size >= 1e-6 && size < 1e6) return String(value);
  const [mantissa, exponent] = value.toExponential().split("e");
  return `${mantissa}${mantissa.includes(".") ? "" : ".0"}E${Number(exponent)}`;
}

export function formatFloat32(value: number): string {
  return formatDouble(shortestFloat32(value));
}

/** The double with the fewest digits that rounds to this float: 0.1 for the float 0.10000000149… */
export function shortestFloat32(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  for (let digits = 1; digits < FLOAT_DIGITS; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return Number(value.toPrecision(FLOAT_DIGITS));
}

/** The two zeros share a key, and NaN has one, as enumerations and identity constraints need. */
export function floatingKey(value: number): string {
  return String(value);
}
