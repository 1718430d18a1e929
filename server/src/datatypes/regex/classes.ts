import { isNameCharacter, isNameStart } from "../../syntax/text/characters";
import type { CharacterClass, CodeRange } from "./ast";

export const LAST_CODE_POINT = 0x10ffff;

const FIRST_ASTRAL = 0x10000;
const ASTRAL_NAME_CHARACTERS: CodeRange = [FIRST_ASTRAL, 0xeffff];

const SPACES: readonly CodeRange[] = [
  [0x09, 0x0a],
  [0x0d, 0x0d],
  [0x20, 0x20],
];

export function classOf(ranges: readonly CodeRange[], negated = false): CharacterClass {
  return { kind: "class", negated, ranges, escapes: "" };
}

/** XSD 1.1 [88] IsCategory: Unicode's general categories, but for the surrogates. */
export function isCategory(name: string): boolean {
  return /^(?:L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/.test(name);
}

/** XSD 1.1 [97] MultiCharEsc as the inside of a JavaScript class; undefined for any other letter. */
export function multiCharacterEscape(letter: string): string | undefined {
  switch (letter) {
    case "d":
      return "\\p{Nd}";
    case "D":
      return "\\P{Nd}";
    case "w":
      return "\\p{L}\\p{M}\\p{N}\\p{S}";
    case "W":
      return "\\p{P}\\p{Z}\\p{C}";
    case "s":
    case "S":
      return rangesSource(SPACES, letter === "S");
    case "i":
    case "I":
      return rangesSource(nameRanges(isNameStart), letter === "I");
    case "c":
    case "C":
      return rangesSource(nameRanges(isNameCharacter), letter === "C");
    default:
      return undefined;
  }
}

const knownNameRanges = new Map<(code: number) => boolean, CodeRange[]>();

/** Read off the parser's own test, so that `\i` and `\c` cannot differ from it. */
function nameRanges(allows: (code: number) => boolean): CodeRange[] {
  let ranges = knownNameRanges.get(allows);
  if (ranges) return ranges;
  ranges = [];
  for (let code = 0; code < FIRST_ASTRAL; code++) {
    const first = code;
    while (code < FIRST_ASTRAL && allows(code)) code++;
    if (code > first) ranges.push([first, code - 1]);
  }
  ranges.push(ASTRAL_NAME_CHARACTERS);
  knownNameRanges.set(allows, ranges);
  return ranges;
}

/** The inside of a JavaScript class. To be complemented, the ranges must be in order. */
export function rangesSource(ranges: readonly CodeRange[], complemented = false): string {
  return (complemented ? complement(ranges) : ranges)
    .map(([first, last]) => characterSource(first) + (first === last ? "" : `-${characterSource(last)}`))
    .join("");
}

function complement(ranges: readonly CodeRange[]): CodeRange[] {
  const gapStarts = [0, ...ranges.map(([, last]) => last + 1)];
  return gapStarts
    .map((first, index): CodeRange => [first, index < ranges.length ? ranges[index][0] - 1 : LAST_CODE_POINT])
    .filter(([first, last]) => first <= last);
}

/** Digits are escaped too, so that one cannot lengthen a back-reference before it. */
function characterSource(code: number): string {
  const character = String.fromCodePoint(code);
  return /[a-zA-Z]/.test(character) ? character : `\\u{${code.toString(16)}}`;
}

/** The class as one atom of a JavaScript expression with the `u` flag. `widen` may add to the ranges of each part. */
export function classSource(
  { negated, ranges, escapes, subtracted }: CharacterClass,
  widen?: (ranges: readonly CodeRange[]) => readonly CodeRange[],
): string {
  const source = `[${negated ? "^" : ""}${rangesSource(widen?.(ranges) ?? ranges)}${escapes}]`;
  return subtracted ? `(?:(?!${classSource(subtracted, widen)})${source})` : source;
}

export function membershipTest(characterClass: CharacterClass): (code: number) => boolean {
  const { negated, ranges, escapes, subtracted } = characterClass;
  if (escapes === "" && !subtracted) {
    return (code) => ranges.some(([first, last]) => code >= first && code <= last) !== negated;
  }
  const expression = new RegExp(classSource(characterClass), "u");
  return (code) => expression.test(String.fromCodePoint(code));
}
