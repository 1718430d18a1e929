import fc from "fast-check";
import { XmlDocument } from "libxml2-wasm";

export const RUNS = { seed: 2, numRuns: 400 };

const pick = fc.constantFrom;
const blank = pick("", "", " ", "  ", "\t", "\n", "\n  ", "\r\n\t", "\r", " \n\n\n\n ");
const space = pick(" ", " ", "   ", "\n", "\r\n    ", "\t");
const inTag = pick("", "", "", " ", "\n");
const text = pick(
  "word",
  " é🍃 ",
  "a\r\n b",
  "&amp;",
  "&#32;",
  "<![CDATA[ <x> ]]>",
  "<![CDATA[]]>",
  "]",
  "]>",
  ">",
  "\r",
);
const misc = pick("<!-- c -->", "<!---->", "<!-- <a>\n -->", "<?pi a  b?>");
const switches = pick("<!-- @formatter:off -->", "<!-- @formatter:on -->");

const VALUES = {
  id: ['"1"', "''", `"it's"`, `'say "a/>b"'`],
  "long-name": ['"some longer value"', '" a\n  b "', '"&#10;é"'],
  "p:at": ['"v"'],
  "xml:space": ['"preserve"', '"default"'],
  "xmlns:p": ['"urn:p"', '"urn:other"'],
  xmlns: ['"urn:d"', '""'],
};

const attributes = fc
  .shuffledSubarray(Object.entries(VALUES), { maxLength: 3 })
  .chain((chosen) =>
    fc.tuple(...chosen.map(([name, values]) => fc.tuple(space, pick(name), inTag, pick("="), inTag, pick(...values)))),
  )
  .map((parts) => parts.flat().join(""));

function content(depth: number): fc.Arbitrary<string> {
  const child = fc.oneof(
    { weight: 14, arbitrary: depth === 0 ? blank : element(depth - 1) },
    { weight: 2, arbitrary: text },
    { weight: 3, arbitrary: misc },
    { weight: 1, arbitrary: switches },
  );
  const children = fc.array(fc.tuple(blank, child), { maxLength: 4 });
  return fc.tuple(children, blank).map((parts) =>
    parts
      .flat(2)
      .join("")
      .replaceAll("]]>", (end, at, all) => (/<!\[CDATA\[( <x> )?$/.test(all.slice(0, at)) ? end : "]]&gt;")),
  );
}

function element(depth: number) {
  return fc
    .tuple(
      pick("a", "b", "c", "d", "p:e", "p:f", "é", "g𐀀"),
      attributes,
      inTag,
      fc.option(content(depth), { freq: 4 }),
      inTag,
    )
    .map(([name, list, gap, inside, endGap]) =>
      inside === null ? `<${name}${list}${gap}/>` : `<${name}${list}${gap}>${inside}</${name}${endGap}>`,
    );
}

/** Small, untidy, well-formed documents. */
export const documents = fc
  .tuple(
    pick("", '<?xml version="1.0"?>'),
    blank,
    pick("", "<!-- first -->", "<!DOCTYPE r [\n <!ENTITY e 'x'>  ]>"),
    blank,
    content(3).map((inside) => `<r xmlns:p="urn:p">${inside}</r>`),
    blank,
    pick("", "<!-- last -->"),
    blank,
  )
  .map((parts) => parts.join(""));

/** A document as libxml2 reads it, in canonical form: `<` and `>` then occur only in markup and in attribute values. */
export function canonical(source: string) {
  const document = XmlDocument.fromString(source);
  try {
    return document.canonicalizeToString({ withComments: true });
  } finally {
    document.dispose();
  }
}
