import { isNameCharacter, isNameStart } from "../../syntax/text/characters";
import { Mark } from "./marks";

const STARTS = 1;
const CONTINUES = 2;

const ASCII_ROLES = Uint8Array.from(
  { length: 0x80 },
  (_, code) => (isNameStart(code) ? STARTS : 0) | (isNameCharacter(code) ? CONTINUES : 0),
);

/** XML 1.0 [5] Name. */
export function isName(text: string): boolean {
  return consistsOfNameCharacters(text, STARTS, true);
}

/** XML 1.0 [7] Nmtoken. */
export function isNameToken(text: string): boolean {
  return consistsOfNameCharacters(text, CONTINUES, true);
}

/** Namespaces in XML [4] NCName, as every ID and most keys are checked: by a table, with no iterator. */
export function isNameWithoutColon(text: string): boolean {
  return consistsOfNameCharacters(text, STARTS, false);
}

export function isLanguage(text: string): boolean {
  return /^[a-zA-Z]{1,8}(?:-[a-zA-Z0-9]{1,8})*$/.test(text);
}

function consistsOfNameCharacters(text: string, firstRole: number, allowsColon: boolean): boolean {
  for (let index = 0, role = firstRole; index < text.length; index++, role = CONTINUES) {
    const unit = text.charCodeAt(index);
    if (unit < 0x80) {
      if ((ASCII_ROLES[unit] & role) === 0 || (unit === Mark.Colon && !allowsColon)) return false;
      continue;
    }
    const code = text.codePointAt(index)!;
    if (!(role === STARTS ? isNameStart(code) : isNameCharacter(code))) return false;
    if (code > 0xffff) index++;
  }
  return text !== "";
}
