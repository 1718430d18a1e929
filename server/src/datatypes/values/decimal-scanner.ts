import { Mark } from "./marks";

/** Decimals of up to 15 digits all have different doubles, and their digits add up exactly. */
export const EXACT_DIGITS = 15;

const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, exponent) => Number(`1e${exponent}`));

/** Measures an xs:decimal in one pass, so that checking one against its facets needs no BigInt. */
class DecimalScanner {
  isDecimal = false;
  hasPoint = false;
  /** The least facets that admit the value: leading and trailing zeros do not count. */
  totalDigits = 0;
  fractionDigits = 0;
  /** The nearest double. */
  approximation = 0;

  private text = "";

  /** The fields hold until the next scan. Each facet of a value scans the same text, and only the first pays. */
  scan(text: string): this {
    if (text !== this.text) this.read(text);
    return this;
  }

  private read(text: string): void {
    this.text = text;
    this.isDecimal = false;
    if (text === "") return;
    const sign = text.charCodeAt(0);
    const start = sign === Mark.Minus || sign === Mark.Plus ? 1 : 0;
    let point = -1;
    let wholeDigits = 0;
    let fractionDigits = 0;
    let units = 0;
    for (let index = start; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code === Mark.Point && point < 0) {
        point = index;
        continue;
      }
      const digit = code - Mark.Zero;
      if (digit < 0 || digit > 9) return;
      units = units * 10 + digit;
      if (point < 0) wholeDigits += units > 0 ? 1 : 0;
      else if (digit > 0) fractionDigits = index - point;
    }
    this.hasPoint = point >= 0;
    const written = text.length - start - (point < 0 ? 0 : 1);
    this.isDecimal = written > 0;
    this.totalDigits = Math.max(1, wholeDigits + fractionDigits);
    this.fractionDigits = fractionDigits;
    if (written > EXACT_DIGITS) this.approximation = Number(text);
    else
      this.approximation =
        (sign === Mark.Minus ? -units : units) / POWERS_OF_TEN[point < 0 ? 0 : text.length - point - 1];
  }
}

export const decimalScanner = new DecimalScanner();
