import fc from "fast-check";
import { expect, test } from "vitest";
import { complete } from "../../../server/src/features/completion/complete";
import { hover } from "../../../server/src/features/hover";
import { generateSample } from "../../../server/src/features/sample/sample";
import { deletable, deletionFailure } from "./deletion";
import { SHOP } from "./schemas";
import { open } from "./workspace";

const NAMES = ["a", "b", "c", "d", "e"];
const occurrence = fc.constantFrom("", "?", "*", "+");
const { model } = fc.letrec((tie) => ({
  particle: fc.oneof(
    { maxDepth: 2 },
    fc.tuple(fc.constantFrom(...NAMES.slice(1)), occurrence).map((parts) => parts.join("")),
    tie("model"),
  ),
  model: fc
    .tuple(fc.array(tie("particle"), { minLength: 1, maxLength: 3 }), fc.constantFrom(",", "|"), occurrence)
    .map(([items, separator, occurs]) => `(${items.join(separator)})${occurs}`),
}));
const dtd = fc
  .tuple(model, model, model)
  .map((models) =>
    [...models, "(#PCDATA|e)*", "EMPTY"].map((content, index) => `<!ELEMENT ${NAMES[index]} ${content}>`).join(""),
  );

function sampleOf(files: Record<string, string>, local: string) {
  return generateSample(open("<a/>", files).check.guides()[0].grammar, { local }, { optional: true });
}

function expectEveryElementOffered(text: string, files: Record<string, string>) {
  const guided = open(text, files);
  expect(guided.errors()).toEqual([]);
  const elements = deletable(guided, 40);
  for (const element of elements) {
    expect(deletionFailure(guided, element, "")).toBeUndefined();
    expect(deletionFailure(guided, element, "<")).toBeUndefined();
  }
  return elements.length;
}

test("an element that is deleted from a valid document is offered there", () => {
  const shop = { "schema.xsd": SHOP };
  let deleted = expectEveryElementOffered(sampleOf(shop, "shop").text, shop);
  fc.assert(
    fc.property(dtd, (schema) => {
      const files = { "schema.dtd": schema };
      const { text, errors } = sampleOf(files, "a");
      fc.pre(errors.length === 0);
      deleted += expectEveryElementOffered(text, files);
    }),
    { seed: 5, numRuns: 60 },
  );
  expect(deleted).toBeGreaterThan(200);
}, 60_000);

test("at any point of typing a document, items hold the cursor and lie on one line", () => {
  const files = { "schema.xsd": SHOP };
  const text = sampleOf(files, "shop").text.replace("<note>", "<!-- c --><note>&lt;<![CDATA[<]]>");
  const guided = open("", files);
  for (let offset = 0; offset <= text.length; offset++) {
    for (const rest of ["", text.slice(offset)]) {
      guided.document.edit(0, guided.document.text.length, text.slice(0, offset) + rest);
      hover(guided, offset);
      for (const { span } of complete(guided, offset).items) {
        expect(span.start <= offset && offset <= span.end && span.end <= guided.document.text.length).toBe(true);
        expect(guided.document.text.slice(span.start, span.end)).not.toContain("\n");
      }
    }
  }
}, 60_000);
