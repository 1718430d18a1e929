/**
 * Takes out of an SVG drawing what only its editor needs, and the groups that do nothing.
 *
 *     xylem transform clean-svg.mjs drawing.svg
 */
import { Any, isTextNode, Rule, Transformation } from "xylem-xml";

const EDITORS = ["http://www.inkscape.org/namespaces/inkscape", "http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd"];

/** The library removes just the node that it is told to, so its line is removed here. */
function removeWithLine({ node }) {
  const before = node.fetchPrecedingSibling();
  if (before && isTextNode(before)) before.content = before.content.replace(/\n[ \t]*$/, "");
  node.detach();
}

function dropEditorAttributes({ node }) {
  for (const attribute of node.attributes.nodes()) if (EDITORS.includes(attribute.namespace)) attribute.detach();
}

/** Editors number everything. Such an ID goes unless something refers to it. */
function dropUnusedId({ node, references }) {
  if (!references.has(node.attributes.get("id"))) node.attributes.delete("id");
}

function findReferences({ root, references }) {
  // `#id` in links, paint and style sheets; `id.end` in animations; bare IDs in ARIA attributes.
  for (const text of root.xpath("(.//@*[name() != 'id'] | .//style | .//script) ! string()")) {
    for (const [word] of text.matchAll(/[\w-]+/g)) references.add(word);
  }
}

const isEmpty = (node) => node.xpath("*").size === 0 && node.attributes.size === 0;

export default new Transformation(
  [
    new Rule(Any(...EDITORS), removeWithLine),
    new Rule("*", dropEditorAttributes),
    findReferences,
    new Rule({ id: /^[a-z]+\d+$/i }, dropUnusedId),
    // Children first, so that a group of empty groups goes too.
    new Rule([Any("g", "defs", "metadata"), isEmpty], removeWithLine, { traversalOrder: { fromTop: false } }),
    ({ root }) => root.document?.cleanupNamespaces(),
  ],
  { context: { references: new Set() } },
);
