/** The characters of a picture for `format-number`, and of its result (XPath 3.1 §2.1.1). */
export interface DecimalFormat {
  readonly decimalSeparator: string;
  readonly exponentSeparator: string;
  readonly groupingSeparator: string;
  readonly percent: string;
  readonly perMille: string;
  readonly zeroDigit: string;
  readonly digit: string;
  readonly patternSeparator: string;
  readonly infinity: string;
  readonly notANumber: string;
  readonly minusSign: string;
}

export const DEFAULT_DECIMAL_FORMAT: DecimalFormat = {
  decimalSeparator: ".",
  exponentSeparator: "e",
  groupingSeparator: ",",
  percent: "%",
  perMille: "‰",
  zeroDigit: "0",
  digit: "#",
  patternSeparator: ";",
  infinity: "Infinity",
  notANumber: "NaN",
  minusSign: "-",
};
