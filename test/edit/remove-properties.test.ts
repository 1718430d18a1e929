import fc from "fast-check";
import { expect, test } from "vitest";
import { removeNodes } from "../../server/src/edit/remove";
import { XML_NAMESPACE } from "../../server/src/syntax/names";
import { parse } from "../../server/src/syntax/document";
import { applyEdits } from "../../server/src/syntax/text/edits";
import { decodeUtf8 } from "../../server/src/syntax/text/utf8";
import { DOCUMENT, Kind, NONE } from "../../server/src/syntax/tree/node";
import type { Tree } from "../../server/src/syntax/tree/tree";
import { canonical, documents, RUNS } from "../format/documents";

/** Stands for white space that is layout in the old document, and so may shrink. */
const LAYOUT = "~";
/** Stands for removed markup, which takes its line with it if it has the line to itself. */
const REMOVED = "¬";

/** The plain model: a document written out with expanded names, less the chosen nodes. */
function model(tree: Tree, chosen: Set<number>, keepChildren: boolean, marksLayout: boolean) {
  const isSpace = (node: number) => tree.name(node).uri === XML_NAMESPACE;
  const name = (node: number) => `{${tree.name(node).uri}}${tree.name(node).qualified}`;
  function content(parent: number, space: string): string {
    const children = tree.children(parent);
    const texts = children.filter((child) => tree.kind(child) === Kind.Text);
    const isLayout =
      marksLayout &&
      space === "default" &&
      texts.every((text) => tree.text.slice(tree.starts[text], tree.starts[text] + tree.lengths[text]).trim() === "");
    return children.map((child) => write(child, space, isLayout)).join("");
  }
  function write(node: number, outerSpace: string, isLayout: boolean) {
    const kind = tree.kind(node);
    if (chosen.has(node) && !(keepChildren && kind === Kind.Element)) {
      return kind !== Kind.Text && outerSpace === "default" ? REMOVED : "";
    }
    if (kind === Kind.Text) return isLayout ? LAYOUT : tree.value(node);
    if (kind !== Kind.Element) return `«${kind} ${tree.value(node)}»`;
    const own = tree.attribute(node, "space", XML_NAMESPACE);
    const space = own === NONE ? outerSpace : tree.value(own);
    if (chosen.has(node)) return content(node, space);
    const attributes = tree.attributes(node).filter((attribute) => !chosen.has(attribute) && !isSpace(attribute));
    return `«${name(node)} ${space} ${attributes.map((at) => `${name(at)}=${tree.value(at)}`).sort()}»${content(node, space)}«/»`;
  }
  return content(DOCUMENT, "default");
}

test("removal agrees with a plain model", () => {
  const choices = fc.array(fc.nat(), { minLength: 1, maxLength: 12 });
  fc.assert(
    fc.property(documents, choices, fc.boolean(), (source, picks, keepChildren) => {
      const { tree } = parse(source);
      const isCandidate = (node: number) =>
        node !== DOCUMENT &&
        node !== tree.root &&
        tree.kind(node) <= Kind.Attribute &&
        tree.name(node).uri !== XML_NAMESPACE;
      const chosen = new Set(picks.map((pick) => pick % tree.count).filter(isCandidate));
      const edits = removeNodes(tree, chosen, { keepChildren });
      edits.slice(1).forEach((edit, index) => expect(edit.start).toBeGreaterThan(edits[index].end));

      // libxml2 judges the result, and hands back what it read.
      const result = parse(canonical(decodeUtf8(applyEdits(tree.text, edits)))).tree;
      const expected = model(tree, chosen, keepChildren, true)
        .replace(/(?<=[\n~])[ \t]*¬[ \t¬]*[\n~]/g, LAYOUT)
        .replaceAll(REMOVED, "");
      const pattern = expected.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replace(/~+/g, "[ \\t\\n]*");
      expect(model(result, new Set(), false, false)).toMatch(new RegExp(`^${pattern}$`));
    }),
    RUNS,
  );
});
