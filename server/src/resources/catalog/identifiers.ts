/** How OASIS XML Catalogs 1.1 §6 spells identifiers before it compares them. */
import { encodeUtf8 } from "../../syntax/text/utf8";
import { canonicalUri, isFileUri } from "../locations";

const PUBLIC_URN = /^urn:publicid:/i;
const TRANSCRIPTIONS: Readonly<Record<string, string>> = { "+": " ", ":": "//", ";": "::" };

/** §6.4: the public identifier that a `urn:publicid:` URN stands for; `undefined` for anything else. */
export function unwrapUrn(identifier: string): string | undefined {
  if (!PUBLIC_URN.test(identifier)) return undefined;
  return identifier
    .replace(PUBLIC_URN, "")
    .replace(/[+:;]|%(2B|3A|2F|3B|27|3F|23|25)/gi, (found) => TRANSCRIPTIONS[found] ?? decodeURIComponent(found));
}

/** §6.2 */
export function normalisePublicId(identifier: string): string {
  return (unwrapUrn(identifier) ?? identifier).replace(/[ \t\r\n]+/g, " ").replace(/^ | $/g, "");
}

/** §6.3, for system identifiers and URIs alike. Beyond it, the spellings of one `file:` URI are equal. */
export function normaliseSystemId(identifier: string): string {
  return (isFileUri(identifier) ? canonicalUri(identifier) : identifier)
    .replace(/[^!-~]+|["<>\\^`{|}]/g, (found) => Array.from(encodeUtf8(found), percentEscape).join(""))
    .replace(/%[\da-f]{2}/gi, (escape) => escape.toUpperCase());
}

function percentEscape(byte: number): string {
  return `%${byte.toString(16).padStart(2, "0")}`;
}
