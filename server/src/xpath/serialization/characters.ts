import { fail, quoted } from "../errors";
import type { Parameters } from "./parameters";

/** The last character of the encodings that do not have them all. */
const LAST_CHARACTERS: readonly (readonly [RegExp, number])[] = [
  [/^(us-)?ascii$/i, 0x7f],
  [/^iso-8859-1$/i, 0xff],
];

export function characterReference(character: string): string {
  return `&#x${character.codePointAt(0)!.toString(16).toUpperCase()};`;
}

/** Serialization 3.1 §4, character expansion: character maps, then normalisation, then escaping. */
export function expand(
  text: string,
  { characterMap, normalization, encoding }: Parameters,
  escape: (text: string) => string,
  escapeUnencodable: (character: string) => string = characterReference,
): string {
  if (normalization !== "none" && !/^NFK?[CD]$/.test(normalization)) {
    fail("SESU0011", `${quoted(normalization)} is not NFC, NFD, NFKC, NFKD or none.`);
  }
  const last = LAST_CHARACTERS.find(([name]) => name.test(encoding))?.[1];
  const finish = (run: string): string => {
    const escaped = escape(normalization === "none" ? run : run.normalize(normalization));
    if (last === undefined) return escaped;
    return escaped.replace(/\P{ASCII}/gu, (each) => (each.codePointAt(0)! > last ? escapeUnencodable(each) : each));
  };
  if (characterMap.size === 0) return finish(text);
  let done = "";
  let run = "";
  for (const character of text) {
    const mapped = characterMap.get(character);
    if (mapped === undefined) run += character;
    else [done, run] = [done + finish(run) + mapped, ""];
  }
  return done + finish(run);
}
