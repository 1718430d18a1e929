import { codecFor } from "../../syntax/encoding/codecs";
import { unicodeWidth } from "../../syntax/encoding/detect";
import { describeCharacter } from "../../syntax/text/characters";
import { fail, quoted } from "../errors";
import type { Parameters } from "./parameters";

type Repertoire = (character: string) => boolean;

const repertoires = new Map<string, Repertoire | undefined>();

/** Which characters an encoding has; undefined if it has them all, or is unknown. */
function repertoireOf(encoding: string): Repertoire | undefined {
  if (encoding === "UTF-8") return undefined;
  if (!repertoires.has(encoding)) {
    const codec = unicodeWidth(encoding) > 0 ? undefined : codecFor(encoding);
    const known = new Map<string, boolean>();
    const has: Repertoire = (character) => {
      const survives = (): boolean => character !== "\ufffd" && codec!.decode(codec!.encode!(character)) === character;
      if (!known.has(character)) known.set(character, survives());
      return known.get(character)!;
    };
    repertoires.set(encoding, codec?.encode ? has : undefined);
  }
  return repertoires.get(encoding);
}

function replaceUnencodable(text: string, encoding: string, replace: (character: string) => string): string {
  const has = repertoireOf(encoding);
  return has ? text.replace(/\P{ASCII}/gu, (each) => (has(each) ? each : replace(each))) : text;
}

/** Returns the text, all of whose characters the encoding must have. */
export function unescapable(text: string, encoding: string): string {
  if (encoding === "UTF-8") return text;
  return replaceUnencodable(text, encoding, (each) => {
    const character = describeCharacter(each.codePointAt(0)!);
    return fail("SERE0008", `${encoding} has no ${character}, and ${quoted(text)} cannot hold a character reference.`);
  });
}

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
  const finish = (run: string): string =>
    replaceUnencodable(
      escape(normalization === "none" ? run : run.normalize(normalization)),
      encoding,
      escapeUnencodable,
    );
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
