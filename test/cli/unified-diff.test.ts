import { applyPatch } from "diff";
import fc from "fast-check";
import { expect, test } from "vitest";
import { unifiedDiff } from "../../server/src/cli/unified-diff";
import { applyEdits } from "../../server/src/syntax/text/edits";
import { TextBuffer } from "../../server/src/syntax/text/text-buffer";

const text = (maxLength: number) =>
  fc.string({ unit: fc.constantFrom("a", "b", "\n", "\n", "\r\n"), maxLength, size: "max" });

test("applying the diff gives the edited text", () => {
  const pieces = fc.array(fc.tuple(text(20), text(4), text(4)), { minLength: 1, maxLength: 5 });
  const property = fc.property(pieces, text(10), (parts, tail) => {
    let old = "<";
    const edits = parts.map(([kept, removed, added]) => ({
      start: (old += kept).length,
      end: (old += removed).length,
      text: added,
    }));
    const buffer = new TextBuffer(old + tail);
    const patch = unifiedDiff("a.xml", buffer, edits, "").join("");
    expect(applyPatch(old + tail, patch, { autoConvertLineEndings: false })).toBe(
      Buffer.from(applyEdits(buffer, edits)).toString(),
    );
  });
  fc.assert(property, { seed: 7, numRuns: 1000 });
});
