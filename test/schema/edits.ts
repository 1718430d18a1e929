import fc from "fast-check";
import { expect } from "vitest";
import { checkDocument, checkFile, DocumentCheck } from "../../server/src/schema/check";
import { IncrementalValidation } from "../../server/src/schema/validation/incremental";
import { validateOnce } from "../../server/src/schema/validation/validate";
import { inOrder } from "../../server/src/schema/verdict";
import { parse } from "../../server/src/syntax/document";
import { Kind } from "../../server/src/syntax/tree/node";
import { nodeSpan, valueSpan } from "../../server/src/syntax/tree/spans";
import { applyEdit, chunksOf, editsOf, runs } from "../syntax/generate";
import { DOCUMENT_URI } from "./check";

const HALVES = ["<", "</", ">", '"', "<!--", "-->", "x", " ", "\n"];

const shown = (problems) =>
  problems.map(({ code, start, end, message, related = [] }) =>
    [code, start, end, message, ...related.map((place) => `${place.start}-${place.end}`)].join(" "),
  );

/** Edits that keep a document well-formed, and so reach further into a grammar than typing at random does. */
function applyChange(document, { action, node, other }) {
  const { tree, text } = document;
  const nodes = Array.from(tree.kinds.subarray(0, tree.count).keys()).filter((id) => id > tree.root);
  const pick = (index, ...kinds) =>
    nodes.filter((id) => kinds.includes(tree.kind(id))).find((_, at, all) => at === index % all.length);
  const kinds =
    action === "value"
      ? [Kind.Attribute, Kind.Text]
      : action === "remove"
        ? [Kind.Element, Kind.Attribute]
        : [Kind.Element];
  const [target, source] = [pick(node, ...kinds), pick(other, ...kinds)];
  if (target === undefined) return;
  const spanOf = action === "value" ? valueSpan : nodeSpan;
  const [{ start, end }, copied] = [spanOf(tree, target), spanOf(tree, source)];
  document.edit(
    start,
    action === "paste" ? start : end,
    action === "remove" ? "" : text.slice(copied.start, copied.end),
  );
}

/**
 * After any edits, incremental diagnostics equal those of a fresh validation and of a streaming one.
 * `documents` makes texts of a few kilobytes, `pieces` are what is typed into them, and `options` come from `optionsFor`.
 */
export function checkEdits(documents: fc.Arbitrary<string>, pieces: string[], options, numRuns = 60) {
  const change = fc.record({
    action: fc.constantFrom("value", "value", "remove", "paste"),
    node: fc.noBias(fc.nat(999)),
    other: fc.noBias(fc.nat(999)),
  });
  const steps = fc.array(
    fc.oneof(
      change,
      change,
      change,
      editsOf([...pieces, ...HALVES]).map(([edit]) => edit),
    ),
    { minLength: 1, maxLength: 8, size: "max" },
  );
  const source = { uri: DOCUMENT_URI, loader: options.loader };
  const property = fc.property(
    documents,
    steps,
    fc.integer({ min: 1, max: 30 }),
    fc.integer({ min: 1, max: 300 }),
    (text, edits, segmentNodes, chunkBytes) => {
      // The first piece of a stream is never small.
      const document = parse(text.replace(/^(<\?xml.*?\?>)?/, `$&<!--${" ".repeat(4000)}-->`), source);
      const check = new DocumentCheck(document, options);
      const [{ grammar }] = check.result().schemas;
      // A document this small is one segment, unless segments are made small too.
      let small = new IncrementalValidation(document.tree, grammar, {}, segmentNodes);
      small.result();
      document.listeners.add((made) =>
        made ? small.follow(made) : (small = new IncrementalValidation(document.tree, grammar, {}, segmentNodes)),
      );
      for (const edit of edits) {
        if ("action" in edit) applyChange(document, edit);
        else applyEdit(document, edit);
        // Work is cut short when time is up.
        small.catchUp(0);
        // Changes that arrive together share one run.
        if (edit !== edits.at(-1) && (document.text.length + chunkBytes) % 4 === 0) continue;
        const bytes = document.text.content.slice();
        const fresh = parse(bytes, source);
        const expected = shown(checkDocument(fresh, options).problems);
        expect(shown(check.result().problems)).toEqual(expected);
        const all = ({ problems, dangling }) => shown(inOrder([...problems, ...dangling]));
        expect(all(small.result())).toEqual(all(validateOnce(fresh.tree, grammar)));
        const streamed = checkFile(
          { uri: DOCUMENT_URI, read: () => bytes, chunks: () => chunksOf(bytes, chunkBytes) },
          options,
        );
        expect(shown(streamed.problems)).toEqual(expected);
      }
    },
  );
  fc.assert(property, runs(numRuns));
}
