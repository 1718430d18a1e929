import { fail, quoted } from "../errors";
import { Grouping, isDigit, zeroOf } from "./digits";
import { cardinalWords, ordinalSuffix, ordinalWords } from "./english";

export interface DigitPattern {
  readonly zero: number;
  /** The numbers of mandatory digit signs, and of all digit signs. */
  readonly least: number;
  readonly width: number;
  readonly grouping: Grouping;
}

const ROMAN = Object.entries({
  M: 1000,
  CM: 900,
  D: 500,
  CD: 400,
  C: 100,
  XC: 90,
  L: 50,
  XL: 40,
  X: 10,
  IX: 9,
  V: 5,
  IV: 4,
  I: 1,
});
const MAX_ROMAN = 9999;
const MAX_IN_WORDS = 1e15;

const ALPHABETS = new Map([
  ["a", "abcdefghijklmnopqrstuvwxyz"],
  ["α", "αβγδεζηθικλμνξοπρστυφχψω"],
]);

/** Characters that stand for 1, 2, 3…, by the first, with how many there are. */
const NUMBERED_SIGNS = new Map([
  ["①", 20],
  ["⑴", 20],
  ["⒈", 20],
]);

/** F&O 3.1 §4.6.1. */
export function formatInteger(value: bigint, picture: string): string {
  const split = picture.includes(";") ? picture.lastIndexOf(";") : picture.length;
  const modifier = picture.slice(split + 1);
  if (split === 0 || !/^([co](\(.+\))?)?[at]?$/.test(modifier))
    fail("FODF1310", `${quoted(picture)} is not a format for integers.`);
  const text = formatNatural(value < 0n ? -value : value, picture.slice(0, split), modifier.startsWith("o"));
  return value < 0n ? `-${text}` : text;
}

/** By a primary format token. One that is unknown, or cannot express the number, acts as `1`. */
export function formatNatural(value: bigint, token: string, isOrdinal: boolean): string {
  const spelled = isDigit(token) ? undefined : spell(Number(value), token, isOrdinal);
  return spelled ?? formatDigits(value, parseDigitPattern(isDigit(token) ? token : "1", "FODF1310"), isOrdinal);
}

export function formatDigits(value: bigint, { least, zero, grouping }: DigitPattern, isOrdinal: boolean): string {
  return grouping.apply(value.toString().padStart(least, "0"), zero) + (isOrdinal ? ordinalSuffix(value) : "");
}

export function parseDigitPattern(token: string, errorCode: string): DigitPattern {
  const separators = new Map<number, string>();
  const digits = [...token].filter(isDigit);
  const zero = zeroOf(digits[0]);
  let width = 0;
  let isValid = !/\p{Nd}.*#|[^\P{N}\p{Nd}]|\p{L}/su.test(token) && digits.every((digit) => zeroOf(digit) === zero);
  for (const character of [...token].reverse()) {
    if (character === "#" || isDigit(character)) width++;
    else if (width === 0 || separators.has(width)) isValid = false;
    else separators.set(width, character);
  }
  if (!isValid || separators.has(width)) fail(errorCode, `${quoted(token)} is not a pattern of digits, such as #,##0.`);
  return { zero, least: digits.length, width, grouping: new Grouping(separators, width) };
}

function spell(number: number, token: string, isOrdinal: boolean): string | undefined {
  const lower = token.toLowerCase();
  const inCase = (text: string): string => (token === lower ? text.toLowerCase() : text.toUpperCase());
  if (number >= MAX_IN_WORDS) return undefined;
  if (lower === "w" || token === "Ww") {
    const words = isOrdinal ? ordinalWords(number) : cardinalWords(number);
    return token === "Ww" ? words : inCase(words);
  }
  if (number === 0) return undefined;
  if (lower === "i") return number > MAX_ROMAN ? undefined : inCase(roman(number));
  if (number <= (NUMBERED_SIGNS.get(token) ?? 0)) return String.fromCharCode(token.charCodeAt(0) + number - 1);
  const alphabet = ALPHABETS.get(lower);
  if (!alphabet) return undefined;
  let letters = "";
  for (let rest = number; rest > 0; rest = Math.floor((rest - 1) / alphabet.length)) {
    letters = alphabet[(rest - 1) % alphabet.length] + letters;
  }
  return inCase(letters);
}

function roman(number: number): string {
  let numeral = "";
  for (const [letters, size] of ROMAN) {
    numeral += letters.repeat(Math.floor(number / size));
    number %= size;
  }
  return numeral;
}
