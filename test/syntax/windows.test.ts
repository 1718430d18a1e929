import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { parse, readDocument } from "../../server/src/syntax/document";
import { isSyntaxError } from "../../server/src/syntax/problem";
import { readWindows } from "../../server/src/syntax/windows";
import { applyEdit, chunksOf, describeNode, documents, editsOf, nodesOf, PIECES, runs } from "./generate";

function streamed(bytes: Uint8Array, size: number) {
  const [nodes, errors] = [[], []];
  const isRead = readWindows(chunksOf(bytes, size), {}, ({ tree, from, to, problems, locate }) => {
    errors.push(...problems.filter(isSyntaxError));
    for (let node = from; node < to; node++) nodes.push(describeNode(tree, node, locate));
    return "go on";
  });
  return { nodes, errors, isRead };
}

test("windows show the nodes of a whole parse, or one error if it has any", () => {
  const property = fc.property(documents, editsOf(PIECES), fc.integer({ min: 1, max: 600 }), (text, [edit], size) => {
    // The first window is never small.
    const document = parse(text.replace("\n  ", `<!--${" ".repeat(4000)}-->`));
    if (size % 3) applyEdit(document, edit);
    const { nodes, errors, isRead } = streamed(document.text.content, size);
    fc.pre(isRead);
    expect(errors.length).toBe(document.isWellFormed ? 0 : 1);
    if (document.isWellFormed) expect(nodes).toEqual(nodesOf(document));
  });
  fc.assert(property, runs(300));
});

test.each(["UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "Shift_JIS", "GB18030", "KOI8-R"])(
  "reads %s in pieces",
  (name) => {
    const word = { Shift_JIS: "表示", "KOI8-R": "река" }[name] ?? "é表🙂";
    const text = `<?xml version="1.0" encoding="${name}"?><a>${`<b c="${word}">${word.repeat(9)}</b>`.repeat(300)}</a>`;
    const content = iconv.encode(text, name, { addBOM: true });
    expect(streamed(content, 101)).toEqual({
      nodes: nodesOf(readDocument({ uri: "a:", content })),
      errors: [],
      isRead: true,
    });
  },
);

test.each([
  `<?xml version="1.0"?>\n<!--${"<old>text</old>\n".repeat(600)}--><a/>`,
  `<!-- c --><?note ${"<old>text</old>\n".repeat(600)}?><a/>`,
  `<!DOCTYPE a [<!ENTITY e "${"<b>text</b>\n".repeat(600)}">]><a/>`,
  `<!DOCTYPE a [<!--${"<b>text</b>\n".repeat(600)}-->]><a/>`,
])("reads a prolog whose markup is longer than a window (%#)", (text) => {
  expect(streamed(Buffer.from(text), 500)).toEqual({ nodes: nodesOf(parse(text)), errors: [], isRead: true });
});

test.each([
  ["<c>&</c>", "bare-ampersand"],
  ["<c><d></c>", "unclosed-element"],
  ["<p:c/>", "undeclared-prefix"],
  ["<c>\xe9</c>", "undecodable-bytes"],
  ["</a><a>", "second-root"],
])("finds the error of %s far into a file", (fault, code) => {
  const records = "  <b>text</b>\n".repeat(1000);
  const content = Buffer.from(`<a>\n${records}  ${fault}\n${records}</a>`, "latin1");
  const [expected] = readDocument({ uri: "a:", content }).problems;
  expect(expected.code).toBe(code);
  expect(streamed(content, 500).errors).toEqual([expected]);
});
