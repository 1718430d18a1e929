/** The kinds of elements in HTML §13.1.2. */

export const VOID_ELEMENTS: ReadonlySet<string> = new Set([
  ...["area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr"],
  ...["basefont", "bgsound", "frame", "keygen", "param"],
]);

/** Their text is read as it stands, with no references. */
export const RAW_TEXT_ELEMENTS: ReadonlySet<string> = new Set([
  "script",
  "style",
  "xmp",
  "iframe",
  "noembed",
  "noframes",
  "plaintext",
]);

/** Both of their tags may be left out, and the parser supplies them where they are due. */
export const IMPLIED_ELEMENTS: ReadonlySet<string> = new Set(["html", "head", "body", "tbody", "colgroup"]);
