import fc from "fast-check";
import { XmlDocument as Oracle } from "libxml2-wasm";
import { expect, test } from "vitest";
import { parse } from "../../server/src/syntax/document";
import { DEFAULT_LIMITS } from "../../server/src/syntax/limits";
import { DOCUMENT } from "../../server/src/syntax/tree/node";
import { nodeSpan } from "../../server/src/syntax/tree/spans";
import { applyEdit, documents, editsOf, PIECES, runs, snapshot, soup } from "./generate";

const texts = fc.oneof(documents, documents, soup);

test("after any edits, the tree and the problems are those of a fresh parse", () => {
  const property = fc.property(texts, editsOf(PIECES), (text, edits) => {
    const document = parse(text);
    for (const edit of edits) {
      applyEdit(document, edit);
      expect(snapshot(document)).toEqual(snapshot(parse(document.text.content)));
    }
  });
  fc.assert(property, runs(400));
});

test("edits pass the depth limit just where a fresh parse does", () => {
  const nesting = ["<a>", "<a><b><c>", "</a>", "</c></b></a>", "<a><b/></a>", "<a><b><c><d/></c></b></a>"];
  const property = fc.property(documents, editsOf(nesting), fc.integer({ min: 2, max: 16 }), (text, edits, depth) => {
    const options = { limits: { ...DEFAULT_LIMITS, depth } };
    const document = parse(text, options);
    for (const edit of edits) {
      applyEdit(document, edit);
      expect(snapshot(document)).toEqual(snapshot(parse(document.text.content, options)));
    }
  });
  fc.assert(property, runs(300));
});

test("any text gives a tree whose nodes nest, and problems inside the text", () => {
  const property = fc.property(soup, (text) => {
    const { tree, problems } = parse(text);
    for (let node = DOCUMENT + 1; node < tree.count; node++) {
      const [own, outer] = [nodeSpan(tree, node), nodeSpan(tree, tree.parent(node))];
      expect(outer.start <= own.start && own.start <= own.end && own.end <= outer.end).toBe(true);
      expect(tree.after(node)).toBeLessThanOrEqual(tree.after(tree.parent(node)));
    }
    for (const { start, end } of problems) expect(0 <= start && start <= end && end <= tree.text.length).toBe(true);
  });
  fc.assert(property, runs(1200));
});

test("libxml2 agrees on what is well-formed", () => {
  const accepts = (text: string) => {
    try {
      const parsed = Oracle.fromString(text);
      const clean = parsed.warnings.every((warning) => warning.level < 2 || /URI/.test(warning.message));
      parsed.dispose();
      return clean;
    } catch {
      return false;
    }
  };
  const property = fc.property(documents, editsOf(PIECES), (text, edits) => {
    const document = parse(text);
    applyEdit(document, edits[0]);
    // libxml2 reads XML 1.1 as 1.0, and is lax about versions, DOCTYPEs and the URIs of namespaces.
    const edited = document.text.toString();
    fc.pre(!edited.includes('version="1.1"') && edited.startsWith(text.slice(0, text.indexOf("<r "))));
    fc.pre([...edited.matchAll(/xmlns(?::p)?=(["'])(.*?)\1/gs)].every((found) => /^[\w:]*$/.test(found[2])));
    expect(document.isWellFormed).toBe(accepts(edited));
  });
  fc.assert(property, runs(400));
});
