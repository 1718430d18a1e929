import { expect } from "vitest";
import { formatBytes, formatEdits, type FormatRequest } from "../../server/src/format/format";
import { parse } from "../../server/src/syntax/document";
import { applyEdits } from "../../server/src/syntax/text/edits";
import { decodeUtf8 } from "../../server/src/syntax/text/utf8";

/** The formatted text, which the edits and the bytes must agree on. */
export function format(text: string, request: FormatRequest = {}) {
  const document = parse(text, { readEntities: false });
  const result = decodeUtf8(applyEdits(document.text, formatEdits(document, request)));
  const { bytes, changed } = formatBytes(document, { ...request, fast: true });
  expect(decodeUtf8(bytes)).toBe(result);
  expect(changed).toBe(result !== text);
  return result;
}

/** Formats `before` to `after`, which then needs no edit. */
export function check(before: string, after: string, request: FormatRequest = {}) {
  expect(format(before, request)).toBe(after);
  expect(formatEdits(parse(after), request)).toEqual([]);
}
