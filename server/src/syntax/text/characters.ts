/** The ASCII characters that mean something in markup. */
export const enum Byte {
  Tab = 0x09,
  LineFeed = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  Bang = 0x21,
  Quote = 0x22,
  Hash = 0x23,
  Percent = 0x25,
  Ampersand = 0x26,
  Apostrophe = 0x27,
  Hyphen = 0x2d,
  Slash = 0x2f,
  Colon = 0x3a,
  Semicolon = 0x3b,
  Less = 0x3c,
  Equals = 0x3d,
  Greater = 0x3e,
  Question = 0x3f,
  OpenBracket = 0x5b,
  CloseBracket = 0x5d,
  LowerX = 0x78,
}

export function isSpace(code: number): boolean {
  return code === Byte.Space || code === Byte.LineFeed || code === Byte.Tab || code === Byte.Return;
}

export function isLineBreak(code: number): boolean {
  return code === Byte.LineFeed || code === Byte.Return;
}

export function isQuote(code: number): boolean {
  return code === Byte.Quote || code === Byte.Apostrophe;
}

/** XML 1.0 [4] NameStartChar. */
export function isNameStart(code: number): boolean {
  if (code < 0x80) return ((code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a) || code === 0x5f || code === 0x3a;
  if (code < 0x2000) return code >= 0xc0 && code !== 0xd7 && code !== 0xf7 && code !== 0x37e && !isCombining(code);
  return (
    code === 0x200c ||
    code === 0x200d ||
    (code >= 0x2070 && code <= 0x218f) ||
    (code >= 0x2c00 && code <= 0x2fef) ||
    (code >= 0x3001 && code <= 0xd7ff) ||
    (code >= 0xf900 && code <= 0xfdcf) ||
    (code >= 0xfdf0 && code <= 0xfffd) ||
    (code >= 0x10000 && code <= 0xeffff)
  );
}

/** XML 1.0 [4a] NameChar. */
export function isNameCharacter(code: number): boolean {
  if (isNameStart(code)) return true;
  if (code < 0x80) return (code >= 0x30 && code <= 0x39) || code === 0x2d || code === 0x2e;
  return code === 0xb7 || code === 0x203f || code === 0x2040 || isCombining(code);
}

function isCombining(code: number): boolean {
  return code >= 0x300 && code <= 0x36f;
}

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

/** Namespaces in XML [4] NCName: a name with no colon. */
export function isNCName(text: string): boolean {
  return consistsOfNameCharacters(text, STARTS, false);
}

/** Every ID and most keys come through here, hence a table and no iterator. */
function consistsOfNameCharacters(text: string, firstRole: number, allowsColon: boolean): boolean {
  for (let index = 0, role = firstRole; index < text.length; index++, role = CONTINUES) {
    const unit = text.charCodeAt(index);
    if (unit < 0x80) {
      if ((ASCII_ROLES[unit] & role) === 0 || (unit === Byte.Colon && !allowsColon)) return false;
      continue;
    }
    const code = text.codePointAt(index)!;
    if (!(role === STARTS ? isNameStart(code) : isNameCharacter(code))) return false;
    if (code > 0xffff) index++;
  }
  return text !== "";
}

/** [2] Char: what a character reference may name. */
export function isCharacter(code: number, xml11: boolean): boolean {
  if (code < 0x20) return xml11 ? code > 0 : isSpace(code);
  return code <= 0xd7ff || (code >= 0xe000 && code <= 0xfffd) || (code >= 0x10000 && code <= 0x10ffff);
}

/** XML 1.1 [2a] RestrictedChar: allowed only as a reference. */
export function isRestricted(code: number): boolean {
  return code < 0x20 ? !isSpace(code) : code >= 0x7f && code <= 0x9f && code !== 0x85;
}

/** `U+00A0`. */
export function unicodeName(code: number): string {
  return `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
}

/** A character as a message shows it: in quotes, or by its number when it would be invisible. */
export function describeCharacter(code: number): string {
  const character = String.fromCodePoint(code);
  if (isSpace(code)) return isLineBreak(code) ? "a line break" : "a space";
  if (code === 0xa0) return "a no-break space (U+00A0)";
  if (/[\p{C}\p{Z}\p{M}]/u.test(character)) return `the character ${unicodeName(code)}`;
  return code === Byte.Quote ? `'"'` : `"${character}"`;
}
