import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import iconv from "iconv-lite";
import { parse, readDocument, type XmlDocument } from "../../../server/src/syntax/document";
import { isSyntaxError } from "../../../server/src/syntax/problem";
import { readWindows } from "../../../server/src/syntax/windows";
import { chunksOf, describeNode, nodesOf, PIECES, snapshot } from "../../syntax/generate";
import { requireAgreement } from "../libxml2";
import { requireInside, requirePlaced, requireSame, type Target } from "../target";

const declared = (name: string, word: string, addBOM = false) =>
  iconv.encode(`<?xml version="1.0" encoding="${name}"?>\n<a b="${word}">${word}<c/></a>`, name, { addBOM });

export const xml: Target = {
  readsBytes: true,
  samples: [
    ...["feed.xml", "mistakes.xml", "order.xml", "rules/drawing.svg"].map((name) => readFileSync(`examples/${name}`)),
    "<a><b x='1'>one</b><b/>two<c><d>é</d></c></a>",
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\r\n<!-- c --><?pi d?>\r\n<a>\r\n <b/>\r\n</a><!--e-->\n',
    '<?xml version="1.1"?><a xmlns:p="urn:p">\u0085&#1;<b xmlns:p="">\u2028</b></a>',
    '<p:a xmlns:p="urn:p" xmlns="urn:d" xmlns:q="urn:q" p:x="1" q:x="2" xml:lang="en"><b xmlns=""><q:c/></b></p:a>',
    "<a b='&lt;&#x41;&quot;'>&amp;&#128578;<![CDATA[<b>]]]]><![CDATA[>]]><?p ?><!-- - --><é·表/></a>",
    `<!DOCTYPE a [<!ENTITY t "tea"><!ENTITY m "x<b y='&t;'>&t;</b>"><!ATTLIST b x NMTOKEN " d ">]><a c="&t;">&m;<b/></a>`,
    '<!DOCTYPE a PUBLIC "-//A//B" "a.dtd"><a>&far;<b c="&far;"/></a>',
    `<?xml version="1.0"?><!-- <b>x</b> <c> --><?pi <d> <e>?><!DOCTYPE a [<!ENTITY e "<b>x</b><c/>">]><a><![CDATA[<b><c>]]></a>`,
    declared("UTF-8", "é🙂", true),
    declared("UTF-16", "é🙂", true),
    declared("UTF-16BE", "é🙂"),
    declared("UTF-32LE", "é🙂", true),
    declared("ISO-8859-1", "é"),
    declared("US-ASCII", "e"),
    declared("windows-1252", "€"),
    declared("Shift_JIS", "表示"),
    declared("GB18030", "表🙂"),
  ],
  words: [
    ...PIECES,
    ...[
      "xml",
      "xmlns",
      ":",
      "&#x",
      "&#0;",
      "&#xFFFE;",
      "]]",
      "<?xml ?>",
      '<?xml version="1.0"?>',
      "UTF-16",
      "__proto__",
    ],
    ...["http://www.w3.org/XML/1998/namespace", "http://www.w3.org/2000/xmlns/", ' standalone="no"', "urn:p"],
  ],
  check({ bytes, parent, variant }) {
    const document = read(bytes);
    requirePlaced(document.problems, document.text);
    checkEdit(parent, document);
    if (variant % 2 === 0) checkStreaming(variant % 4 === 0 ? bytes : padded(bytes, variant), 1 + (variant % 97));
    requireAgreement(document, bytes);
    return document.isWellFormed;
  },
};

const read = (content: Uint8Array) => readDocument({ uri: "file:///doc.xml", content });

/** The mutation as an edit of its parent, and that edit undone, each give what a fresh parse does. */
function checkEdit(parent: Buffer, mutant: XmlDocument): void {
  const [before, after] = [read(parent), mutant].map(({ text }) => Buffer.from(text.content));
  // Half a surrogate pair does not survive as a string.
  if (!isUtf8(before) || !isUtf8(after)) return;
  const document = parse(Uint8Array.from(before));
  for (const [from, to] of [
    [before, after],
    [after, before],
  ]) {
    const shorter = Math.min(from.length, to.length);
    let [head, tail] = [0, 0];
    while (head < shorter && from[head] === to[head]) head++;
    while ((from[head] & 0xc0) === 0x80) head--;
    while (head + tail < shorter && from.at(-1 - tail) === to.at(-1 - tail)) tail++;
    while ((from[from.length - tail] & 0xc0) === 0x80) tail--;
    document.edit(head, from.length - tail, to.toString("utf8", head, to.length - tail));
    requireSame("an edit differs from a fresh parse", snapshot(document), snapshot(parse(Uint8Array.from(to))));
  }
}

/** The first window takes 4096 bytes. White space after one of the first ">" moves that edge into the input. */
function padded(bytes: Buffer, variant: number): Buffer {
  let at = 0;
  for (let count = 1 + (variant % 5); count > 0; count--) at = bytes.indexOf(">", at) + 1 || at;
  const isWide = at > 0 && bytes.subarray(0, 4).includes(0);
  const space = isWide ? bytes.subarray(at - 1, at + 3).map((byte) => (byte ? 0x20 : 0)) : " ";
  return Buffer.concat([bytes.subarray(0, at), Buffer.alloc(4096 - (variant % 128), space), bytes.subarray(at)]);
}

function checkStreaming(bytes: Buffer, chunkSize: number): void {
  const whole = read(bytes);
  const [nodes, errors] = [[], []];
  const isRead = readWindows(chunksOf(bytes, chunkSize), {}, ({ tree, from, to, problems, locate }) => {
    errors.push(...problems.filter(isSyntaxError));
    for (let node = from; node < to; node++) nodes.push(describeNode(tree, node, locate));
    return "go on";
  });
  for (const error of errors) requireInside(`streamed ${error.code}`, error, whole.text.length);
  requireSame("streaming differs on well-formedness", isRead && errors.length === 0, whole.isWellFormed);
  if (whole.isWellFormed) requireSame("streaming gives other nodes", nodes, nodesOf(whole));
}
