import { applyEdits } from "../../../server/src/syntax/text/edits";

export const edited = (text, edits) => Buffer.from(applyEdits(text, edits)).toString();

/** The text with each of the ranges in square brackets. */
export function bracketed(text, spans) {
  const edits = spans.map(({ start, end }) => ({ start, end, text: `[${text.slice(start, end)}]` }));
  return edited(
    text,
    edits.sort((a, b) => a.start - b.start),
  );
}
