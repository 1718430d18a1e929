import type { SourceText } from "../../xslt/embedded";

/** What an instance gives to an abstract pattern. */
export type Parameters = ReadonlyMap<string, SourceText>;

export const NO_PARAMETERS: Parameters = new Map();

/** A run of the new text, which starts at `at` there and at `from` in its source. */
interface Piece {
  readonly at: number;
  readonly source: SourceText;
  readonly from: number;
}

/** Replaces each `$name` by the parameter's text, as a macro. A fault is shown where its characters were written. */
export function withParameters(template: SourceText, parameters: Parameters): SourceText {
  if (parameters.size === 0) return template;
  const pieces: Piece[] = [{ at: 0, source: template, from: 0 }];
  // A whole name, so that `$line` leaves `$line-total` alone. In prose, a full stop may follow it.
  const references = /\$([\p{L}\p{N}\p{M}_.-]*[\p{L}\p{N}\p{M}_])/gu;
  let growth = 0;
  const text = template.text.replace(references, (reference, name: string, offset: number) => {
    const value = parameters.get(name);
    if (!value) return reference;
    pieces.push({ at: offset + growth, source: value, from: 0 });
    growth += value.text.length - reference.length;
    const from = offset + reference.length;
    if (from < template.text.length) pieces.push({ at: from + growth, source: template, from });
    return value.text;
  });
  return {
    text,
    place: ({ start, end }) => {
      const { at, source, from } = pieces.findLast((piece) => piece.at <= start) ?? pieces[0];
      return source.place({ start: start - at + from, end: end - at + from });
    },
  };
}
