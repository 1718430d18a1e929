import fc from "fast-check";
import { expect, test } from "vitest";
import { formatEdits } from "../../server/src/format/format";
import { SPLIT_MODES } from "../../server/src/format/options";
import { parse } from "../../server/src/syntax/document";
import { applyEdits } from "../../server/src/syntax/text/edits";
import { decodeUtf8 } from "../../server/src/syntax/text/utf8";
import { format } from "./check";
import { canonical, documents, RUNS } from "./documents";

const pick = fc.constantFrom;
const requests = fc.record({
  minify: pick(false, false, true),
  options: fc.record(
    {
      indent: pick(0, 4, "tab" as const),
      maxLineWidth: fc.nat(60),
      splitAttributes: pick(...SPLIT_MODES),
      splitAttributesIndentSize: fc.nat(3),
      preserveAttributeLineBreaks: fc.boolean(),
      closingBracketNewLine: fc.boolean(),
      emptyElements: pick("collapse" as const, "expand" as const),
      spaceBeforeEmptyCloseTag: fc.boolean(),
      preservedNewlines: fc.nat(3),
      quoteStyle: pick("single" as const, "double" as const),
      insertFinalNewline: fc.boolean(),
    },
    { requiredKeys: [] },
  ),
});

/** The canonical form without the blanks that are layout: among child elements, with no text beside or around them. */
function contentOf(source: string) {
  const open = [{ parts: [] as { exact: string; bare: string }[], preserve: false, text: false, elements: false }];
  for (const [token] of canonical(source).matchAll(/<!--.*?-->|<\?.*?\?>|<(?:[^>"]|"[^"]*")*>|[^<]+/gs)) {
    const top = open.at(-1)!;
    if (/^<[^/!?]/.test(token)) {
      top.elements = true;
      const preserve = token.includes('xml:space="preserve"') || (top.preserve && !token.includes("xml:space"));
      open.push({ parts: [{ exact: token, bare: token }], preserve, text: false, elements: false });
    } else if (token.startsWith("</")) {
      open.pop();
      const exact = top.parts.map((part) => part.exact).join("") + token;
      const bare = top.text || !top.elements ? exact : top.parts.map((part) => part.bare).join("") + token;
      open.at(-1)!.parts.push({ exact, bare });
    } else {
      const isBlank = token.trim() === "";
      top.text ||= !isBlank && !token.startsWith("<");
      top.parts.push({ exact: token, bare: isBlank && !top.preserve ? "" : token });
    }
  }
  return open[0].parts.map((part) => part.bare).join("");
}

test("formatting keeps the content, and is idempotent", () => {
  fc.assert(
    fc.property(documents, requests, (source, request) => {
      const result = format(source, request);
      expect(contentOf(result)).toBe(contentOf(source));
      expect(formatEdits(parse(result), request)).toEqual([]);
    }),
    RUNS,
  );
});

test("with default options only white space changes", () => {
  fc.assert(
    fc.property(documents, fc.boolean(), (source, minify) => {
      expect(format(source, { minify }).replace(/\s/g, "")).toBe(source.replace(/\s/g, ""));
    }),
    RUNS,
  );
});

test("a range keeps the content, and its edits are in order and inside it", () => {
  fc.assert(
    fc.property(documents, requests, fc.nat(), fc.nat(), (source, request, a, b) => {
      const document = parse(source);
      const { text } = document;
      const [start, end] = [a, b].map((offset) => offset % (text.length + 1)).sort((x, y) => x - y);
      const edits = formatEdits(document, { ...request, range: { start, end } });
      let reached = start - Math.max(text.indentationAt(start), 0);
      for (const edit of edits) {
        expect(edit.start).toBeGreaterThanOrEqual(reached);
        expect(text.slice(edit.start, edit.end)).not.toBe(edit.text);
        for (const at of [edit.start, edit.end]) expect(text.lines.offsetAt(text.lines.positionAt(at))).toBe(at);
        reached = edit.end;
      }
      expect(reached).toBeLessThanOrEqual(end);
      expect(contentOf(decodeUtf8(applyEdits(text, edits)))).toBe(contentOf(source));
    }),
    RUNS,
  );
});
