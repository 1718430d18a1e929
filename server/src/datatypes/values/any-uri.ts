import type { XsdVersion } from "../version";

/**
 * The value of an xs:anyURI is its collapsed text. XSD 1.1 takes any. XSD 1.0 wants a URI reference (RFC 2396 and 2732)
 * once spaces and the like have been escaped, which leaves few ways to be wrong.
 */
export function isAnyUri(text: string, version: XsdVersion = "1.1"): boolean {
  if (version === "1.1") return true;
  if (/%(?![0-9a-fA-F]{2})/.test(text) || text.indexOf("#") !== text.lastIndexOf("#")) return false;
  const hasScheme = /^[^/?#:]*:/.test(text);
  return !hasScheme || /^[a-zA-Z][a-zA-Z0-9+.-]*:[^#]/.test(text);
}
