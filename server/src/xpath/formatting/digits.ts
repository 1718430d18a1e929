/** Where separators go among digits, by the number of digits to their right (F&O 3.1 §4.6.1). */
export class Grouping {
  /** The distance between separators, if they repeat. */
  private readonly interval: number | undefined;

  /** `width` counts the digit signs of the picture. */
  constructor(
    private readonly separators: ReadonlyMap<number, string>,
    width: number,
  ) {
    const places = [...separators.keys()].sort((left, right) => left - right);
    const [first] = places;
    const isRegular =
      new Set(separators.values()).size === 1 &&
      places.every((place, index) => place === first * (index + 1)) &&
      width <= first * (places.length + 1);
    this.interval = isRegular ? first : undefined;
  }

  /** Takes ASCII digits, and writes them in the family that starts at `zero`. */
  apply(digits: string, zero: number): string {
    const { interval, separators } = this;
    return Array.from(digits, (digit, index) => {
      const place = digits.length - index;
      const separator = index === 0 ? undefined : separators.get(interval && place % interval === 0 ? interval : place);
      return (separator ?? "") + String.fromCodePoint(zero + Number(digit));
    }).join("");
  }
}

export const NO_GROUPING = new Grouping(new Map(), 0);

export function isDigit(character: string): boolean {
  return /\p{Nd}/u.test(character);
}

/** The code of the zero in a digit's family. Some families of ten follow each other without a gap. */
export function zeroOf(digit: string): number {
  const code = digit.codePointAt(0)!;
  let first = code;
  while (isDigit(String.fromCodePoint(first - 1))) first--;
  return code - ((code - first) % 10);
}

export function reversed(text: string): string {
  return [...text].reverse().join("");
}
