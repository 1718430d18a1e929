/** What XML allows in a value. These need no document. Each throws an {@link EditRefusal}. */
import { isCharacter, isNCName, unicodeName } from "../syntax/text/characters";
import { NONE } from "../syntax/tree/node";
import { EditRefusal, type RefusalReason } from "./refusal";

export function refuseValue(reason: RefusalReason, message: string): never {
  throw new EditRefusal(reason, NONE, message);
}

/** XML 1.0 [2] Char: not even a reference can stand for the others. */
export function checkCharacters(text: string, xml11 = false): void {
  for (const [character] of text.matchAll(/[^\t\n\r -\ud7ff]/gu)) {
    const code = character.codePointAt(0)!;
    if (!isCharacter(code, xml11)) refuseValue("character", `XML does not allow the character ${unicodeName(code)}.`);
  }
}

/** A local name or a prefix. */
export function checkNCName(name: string): void {
  if (!isNCName(name)) refuseName(name);
}

/** The parts of `local` or `prefix:local`. */
export function splitQName(name: string): { prefix: string; local: string } {
  const parts = name.split(":");
  if (parts.length > 2 || !parts.every(isNCName)) refuseName(name);
  return parts.length === 2 ? { prefix: parts[0], local: parts[1] } : { prefix: "", local: name };
}

/** XML 1.0 [15] Comment. */
export function checkComment(text: string, xml11 = false): void {
  checkCharacters(text, xml11);
  if (text.includes("--") || text.endsWith("-")) refuseValue("markup", 'A comment cannot hold "--" or end with "-".');
}

/** XML 1.0 [16] PI. */
export function checkInstruction(target: string, data: string, xml11 = false): void {
  checkNCName(target);
  if (target.toLowerCase() === "xml") refuseValue("name", `A processing instruction cannot be named "${target}".`);
  checkCharacters(data, xml11);
  if (data.includes("?>")) refuseValue("markup", 'A processing instruction cannot hold "?>".');
}

function refuseName(name: string): never {
  const rule = 'A name starts with a letter or "_", and goes on with letters, digits, "-", "." or "_".';
  refuseValue("name", `${JSON.stringify(name)} is not an XML name. ${rule}`);
}
