import fc from "fast-check";
import type { XmlDocument } from "../../server/src/syntax/document";
import { nameSpan, nodeSpan, startTagSpan, valueSpan } from "../../server/src/syntax/tree/spans";
import { Kind } from "../../server/src/syntax/tree/node";

/** For a longer search than the usual one: `SEED=7 RUNS=100 npx vitest run properties --test-timeout 0` runs 100 times as many. */
export const runs = (usual: number) => ({
  seed: Number(process.env.SEED ?? 1),
  numRuns: usual * Number(process.env.RUNS ?? 1),
});

/** What people type, whole and in halves. */
export const PIECES = [
  ...["<a>", "</a>", "<b>", "</b>", "<p:c>", "</p:c>", "<b/>", "<a", "</a", "</", "<", ">", "/>", "/", "< b>", "<1>"],
  ...[' x="1"', " y='é'", " x=", '"', "'", "=", " p:x='2'", ' xmlns:p="urn:p"', ' xmlns="urn:d"', " xmlns:p=''"],
  ...[
    "<!--",
    "-->",
    "--",
    "<!-- c -->",
    "<![CDATA[",
    "]]>",
    "<![CDATA[<x>]]>",
    "<?",
    "?>",
    "<?pi d?>",
    "<!",
    "<!DOCTYPE a>",
  ],
  ...[
    "&amp;",
    "&",
    ";",
    "&#65;",
    "&t;",
    "&m;",
    "&no;",
    "text",
    "🙂",
    "“",
    " ",
    "\n",
    "\n  ",
    "\r\n",
    "\u0001",
    "\u0085",
  ],
];

const PROLOGS = [
  "",
  '<?xml version="1.0"?>\n',
  '<?xml version="1.1"?>',
  '<!DOCTYPE r [<!ENTITY t "tea"><!ENTITY m "x<b y=\'1\'>&t;</b>"><!ATTLIST b x NMTOKEN " d " xmlns:p CDATA "urn:q">]>\n',
];

const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      fc.constantFrom("a", "b", "p:c"),
      fc.subarray([' x="1"', " y='é'", ' xmlns:p="urn:inner"', ' xmlns="urn:d"', " p:x='2'"]),
      fc.array(tie("child"), { maxLength: 5 }),
    )
    .map(([name, attributes, children]) => `<${name}${attributes.join("")}>${children.join("")}</${name}>`),
  child: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom("text", "\n  ", "\n    ", "<b/>", "<!-- c -->", "&amp;", "&t;", "&m;", "<![CDATA[<]]>", "<?pi d?>"),
    tie("element"),
    fc.constant("long ".repeat(500)),
    tie("element"),
  ),
}));

export const documents = fc
  .tuple(fc.constantFrom(...PROLOGS), fc.array(element, { minLength: 1, maxLength: 4 }))
  .map(([prolog, children]) => `${prolog}<r xmlns:p="urn:p">\n  ${children.join("\n  ")}\n</r>\n`);

export const soup = fc.array(fc.constantFrom(...PIECES), { maxLength: 30 }).map((pieces) => pieces.join(""));

export function editsOf(pieces: string[]) {
  const edit = fc.record({
    place: fc.noBias(fc.nat(9999)),
    nearMarkup: fc.boolean(),
    length: fc.constantFrom(0, 0, 0, 1, 1, 2, 4, 12, 40),
    text: fc.oneof(fc.constant(""), fc.constantFrom(...pieces), fc.constantFrom(...pieces)),
  });
  return fc.array(edit, { minLength: 1, maxLength: 12, size: "max" });
}

export function applyEdit(document: XmlDocument, { place, nearMarkup, length, text }): void {
  const { bytes, length: size } = document.text;
  const whole = (offset: number) => {
    while ((bytes[offset] & 0xc0) === 0x80) offset++;
    return Math.min(offset, size);
  };
  const { tree } = document;
  const start = whole(nearMarkup ? tree.starts[place % tree.count] + (place % 7) : place % (size + 1));
  document.edit(start, whole(start + length), text);
}

/** Everything that a caller can see of a document. */
export function snapshot({ tree, problems }: XmlDocument) {
  const nodes = Array.from({ length: tree.count }, (_, node) => {
    const isElement = tree.kind(node) <= Kind.Element;
    const { start, end } = nodeSpan(tree, node);
    const inner = tree.kind(node) === Kind.Element ? startTagSpan(tree, node) : valueSpan(tree, node);
    const { qualified, uri } = tree.name(node);
    const value = isElement ? "" : tree.value(node).slice(0, 40);
    const shape = [tree.kind(node), tree.flags[node], tree.parent(node), tree.after(node)];
    return [...shape, start, end, inner.start, inner.end, qualified, uri, value].join("|");
  });
  return { nodes, problems };
}

/** As a file is read: each piece is overwritten by the next. */
export function* chunksOf(bytes: Uint8Array, size: number) {
  const buffer = new Uint8Array(size);
  for (let at = 0; at < bytes.length; at += size) {
    buffer.set(bytes.subarray(at, at + size));
    yield buffer.subarray(0, Math.min(size, bytes.length - at));
  }
}

export const describeNode = (tree, node, locate = (span) => span) =>
  `${tree.name(node).qualified} ${tree.name(node).uri} ${locate(nameSpan(tree, node)).start} ${tree.kind(node) === Kind.Element ? "" : tree.value(node)}`;

export const nodesOf = ({ tree }) =>
  Array.from({ length: tree.count - 1 }, (_, index) => describeNode(tree, index + 1));
