/** Loops that query and change a document as they go. Each must take time in proportion to its steps. */
import assert from "node:assert/strict";
import { Document, isTagNode, tag, type TagNode } from "../../server/src/library/api";

function catalogue(items: number) {
  const lines = Array.from(
    { length: items },
    (_, n) => `  <item n="${n}"><name>Item ${n}</name><price>${n % 90}</price></item>\n`,
  );
  return `<catalog currency="EUR">\n${lines.join("")}  <title>Stock</title>\n</catalog>\n`;
}

function count(document: Document, path: string) {
  return Document.parse(String(document)).xpath<number>(`count(${path})`).first;
}

type Loop = (document: Document, steps: number) => { path: string; expected: number };

function drain(root: TagNode, next: (root: TagNode) => TagNode | undefined) {
  for (let item = next(root); item; item = next(root)) item.detach();
  return { path: "item", expected: 0 };
}

export const LIBRARY_LOOPS: Record<string, Loop> = {
  "query, then set, insert or detach"(document, steps) {
    let step = 0;
    for (const item of document.xpath("item")) {
      const price = item.xpath("price[. >= 0]").first!;
      if (step % 3 === 0) price.attributes.set("seen", "yes");
      else if (step % 3 === 1) price.addFollowingSiblings(tag("tax", { seen: "yes" }, "0"));
      else price.detach();
      step++;
    }
    return { path: "item[*/@seen or not(price)]", expected: steps };
  },
  "detach item[1] until none is left": ({ root }) => drain(root, () => root.xpath("item[1]").first),
  "detach item[last()] until none is left": ({ root }) => drain(root, () => root.xpath("item[last()]").first),
  "detach the first tag child until none is left": ({ root }) =>
    drain(root, () => root.iterateChildren(isTagNode, ({ localName }) => localName === "item").next().value),
  "look at the parent and the siblings"(document, steps) {
    for (const item of document.xpath("item")) {
      const before = item.xpath<string>("string(preceding-sibling::item[@done][1]/name)").first;
      const label = item.xpath<string>("concat(../@currency, ../title, following-sibling::*[1]/@n)").first;
      item.attributes.set("done", `${label} ${before} ${item.locationPath}`);
    }
    return { path: "item[starts-with(@done, 'EURStock')]", expected: steps };
  },
};

/** Parses a catalogue of `steps` items, runs one loop over it, writes the result and checks it. */
export function libraryWorkload(steps: number, loop = Object.keys(LIBRARY_LOOPS)[0]): void {
  const document = Document.parse(catalogue(steps));
  const { path, expected } = LIBRARY_LOOPS[loop](document, steps);
  assert.equal(count(document, path), expected);
}
