import { isAnyUri } from "../../datatypes/values/any-uri";
import { encodeUtf8 } from "../../syntax/text/utf8";
import { fail, quoted } from "../errors";
import type { Body, Library } from "./library";

/** RFC 3986 appendix B, with each delimiter kept in its part. */
const PARTS = /^([^:/?#]+:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?$/s;

export function isUriReference(text: string): boolean {
  return isAnyUri(text, "1.0");
}

export function isAbsoluteUri(text: string): boolean {
  return /^[a-z][a-z\d+.-]*:/i.test(text);
}

/** RFC 3986 §5.2. `URL` would also escape characters and change case, which XPath forbids. */
export function resolveUri(reference: string, base: string): string {
  if (isAbsoluteUri(reference)) return reference;
  const [, , authority, path, query, fragment = ""] = PARTS.exec(reference)!;
  const [, scheme = "", baseAuthority = "", basePath, baseQuery = ""] = PARTS.exec(base)!;
  if (authority === undefined && path === "")
    return scheme + baseAuthority + basePath + (query ?? baseQuery) + fragment;
  const folder = baseAuthority !== "" && basePath === "" ? "/" : basePath.slice(0, basePath.lastIndexOf("/") + 1);
  const merged = authority !== undefined || path.startsWith("/") ? path : folder + path;
  return scheme + (authority ?? baseAuthority) + withoutDots(merged) + (query ?? "") + fragment;
}

function withoutDots(path: string): string {
  const kept: string[] = [];
  path.split("/").forEach((segment, index, { length }) => {
    if (segment === ".." && (kept.length > 1 || kept[0] !== "")) kept.pop();
    if (segment !== "." && segment !== "..") kept.push(segment);
    else if (index === length - 1) kept.push("");
  });
  return kept.join("/");
}

export function percentEncode(text: string, escaped: RegExp): string {
  const escape = (byte: number): string => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`;
  return text.replace(escaped, (run) => Array.from(encodeUtf8(run), escape).join(""));
}

export const NOT_PRINTABLE_ASCII = /[^ -~]+/g;

function encoder(escaped: RegExp): Body {
  return (text: string = "") => percentEncode(text, escaped);
}

/** F&O 3.1 §6. */
export const URIS: Library = {
  "resolve-uri(string? [, string]) as anyURI?"(reference: string, given?: string) {
    if (!isUriReference(reference)) fail("FORG0002", `${quoted(reference)} is not a URI.`);
    if (isAbsoluteUri(reference)) return reference;
    const base = given ?? this.run.statics.baseUri ?? fail("FONS0005", "There is no base URI to resolve against.");
    const isHierarchical = /^[^:]*:\//.test(base) && !base.includes("#");
    if (!isUriReference(base) || !isAbsoluteUri(base) || !isHierarchical)
      fail("FORG0002", `${quoted(base)} cannot be a base URI.`);
    return resolveUri(reference, base);
  },
  "encode-for-uri(string?) as string": encoder(/[^\w.~-]+/g),
  "iri-to-uri(string?) as string": encoder(/[^!-~]+|[<>"{}|\\^`]/g),
  "escape-html-uri(string?) as string": encoder(NOT_PRINTABLE_ASCII),
};
