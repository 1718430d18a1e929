import fc from "fast-check";
import { expect, test } from "vitest";
import { editNodes } from "../../server/src/edit/operations/run";
import { OPERATION_NAMES, type OperationName } from "../../server/src/edit/operations/table";
import { parse } from "../../server/src/syntax/document";
import { applyEdits, type TextEdit } from "../../server/src/syntax/text/edits";
import { decodeUtf8 } from "../../server/src/syntax/text/utf8";
import { DOCUMENT, Flag, Kind } from "../../server/src/syntax/tree/node";
import { nodeSpan, startTagSpan } from "../../server/src/syntax/tree/spans";
import type { Tree } from "../../server/src/syntax/tree/tree";
import { canonical, documents, RUNS } from "../format/documents";
import { DomNode, MODELS, readDom, sortByName, writeDom } from "./dom";

interface Value {
  values: string[];
  xml?: boolean;
  make: (parent: DomNode) => DomNode;
}

const element = (value: string, uri: string | undefined, xml = false): Value => ({
  values: [value],
  xml,
  make: (parent) => new DomNode(Kind.Element, uri ?? parent.defaultNamespace, "z"),
});
const TEXTS = ["<a>&amp;</a>", "x]]", ">x", "\nx\r\n\t\"'", "--><?x", "é🍃"].map((text): Value => ({
  values: [text],
  make: () => new DomNode(Kind.Text, "", "", text),
}));
const NAMES = [element("n:z", "urn:n"), element("{urn:d}z", "urn:d"), element("{}z", ""), element("{urn:p}z", "urn:p")];
const MARKUP = [
  element("<z/>", undefined, true),
  element("<n:z/>", "urn:n", true),
  element('<z xmlns="urn:x"></z>', "urn:x", true),
  element('<p:z xmlns:p="urn:x"/>', "urn:x", true),
];

function valuesFor(operation: OperationName): Value[] {
  if (operation === "rename") return NAMES;
  if (operation === "wrap") return [...NAMES, ...MARKUP];
  if (operation === "set-attribute") return TEXTS.map((text) => ({ ...text, values: ["n:k", ...text.values] }));
  if (operation === "sort" || operation === "ensure")
    return [element(operation === "sort" ? "local-name()" : "n:z", "")];
  return [...TEXTS, ...MARKUP];
}

const ALSO_ON_LEAVES = ["wrap", "insert-before", "insert-after", "replace"];
const NOT_ON_ROOT = ["unwrap", "insert-before", "insert-after", "replace"];

/** No edit reaches into a node that is outside the matches, or into the start tag of one around them. */
function expectUntouched(tree: Tree, matches: number[], edits: TextEdit[]) {
  for (let node = 1; node < tree.count; node++) {
    if (tree.kind(node) > Kind.Element && (tree.kind(node) !== Kind.Text || tree.has(node, Flag.Blank))) continue;
    if (matches.some((match) => match <= node && node < tree.after(match))) continue;
    const isAround = matches.some((match) => node < match && match < tree.after(node));
    const { start, end } = isAround ? startTagSpan(tree, node) : nodeSpan(tree, node);
    // A ">" is escaped where it would come to follow "]]".
    const inside = edits.filter((edit) => edit.start < end && edit.end > start && !edit.text.endsWith("&gt;"));
    expect(inside).toEqual([]);
  }
}

function step(source: string, operation: OperationName, picks: number[], choice: number) {
  const { tree } = parse(source);
  const dom = readDom(tree);
  const candidates = [...dom.keys()].filter((node) => {
    if (node === tree.root) return !NOT_ON_ROOT.includes(operation);
    return tree.parent(node) > DOCUMENT && (tree.kind(node) === Kind.Element || ALSO_ON_LEAVES.includes(operation));
  });
  if (candidates.length === 0) return source;
  const matches = [...new Set(picks.map((pick) => candidates[pick % candidates.length]))].sort((a, b) => a - b);
  const { values, xml, make } = valuesFor(operation)[choice % valuesFor(operation).length];
  const edits = editNodes(tree, matches, { operation, values, xml }, { namespaces: new Map([["n", "urn:n"]]) });
  edits.slice(1).forEach((edit, index) => expect(edit.start).toBeGreaterThan(edits[index].end));
  expectUntouched(tree, matches, edits);

  const nodes = matches.map((match) => dom.get(match)!);
  // Values are made first: a name means what it did before any match was changed.
  const made = nodes.map((node) => new Map([node, node.parent].map((place) => [place === node, make(place)])));
  if (operation === "sort") sortByName(nodes);
  else nodes.forEach((node, index) => MODELS[operation](node, (place) => made[index].get(place === node)!));

  // libxml2 judges the result, and hands back what it read.
  const result = decodeUtf8(applyEdits(tree.text, edits));
  const [actual, expected] = [readDom(parse(canonical(result)).tree), dom].map((all) => {
    // These two keep a comment with its element; unwrapping has an exact test of its own.
    const text = writeDom(all.get(DOCUMENT)!, operation === "sort" || operation === "insert-after");
    return operation === "unwrap" ? text.replace(/[ \t\n]/g, "") : text;
  });
  expect(actual, result).toBe(expected);
  return result;
}

test("sequences of operations agree with a plain DOM, and touch nothing else", () => {
  const picks = fc.array(fc.nat(), { minLength: 1, maxLength: 6 });
  const steps = fc.array(fc.tuple(fc.constantFrom(...OPERATION_NAMES), picks, fc.nat()), {
    minLength: 3,
    maxLength: 6,
  });
  fc.assert(
    fc.property(documents, steps, (source, sequence) => {
      sequence.reduce((text, [operation, chosen, choice]) => step(text, operation, chosen, choice), source);
    }),
    RUNS,
  );
});
