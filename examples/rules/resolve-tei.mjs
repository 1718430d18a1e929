/**
 * Makes a reading text of a TEI edition: fills each `copyOf`, and keeps one side of each `choice`.
 *
 *     xylem transform resolve-tei.mjs letter.xml
 *     xylem transform --param reading=original resolve-tei.mjs letter.xml
 */
import { alteredDefaultFilters, isTagNode, Rule, SkipToNextNode, Transformation } from "xylem-xml";

const READINGS = new Map([
  ["edited", ["corr", "reg", "expan"]],
  ["original", ["sic", "orig", "abbr"]],
]);

function remember({ node, byId }) {
  byId.set(node.id, node);
}

/** The element keeps its own name and attributes, and takes the content of the one that it points to. */
function fill(node, byId, chain = []) {
  const pointer = node.attributes.get("copyOf");
  // A pointer into another file is left for a tool that has that file.
  if (!pointer?.startsWith("#")) return;
  if (chain.includes(node)) throw new Error(`copyOf="${pointer}" leads in a circle.`);
  const source = byId.get(pointer.slice(1));
  if (!source) throw new Error(`copyOf="${pointer}" at ${node.locationPath} points to nothing.`);
  for (const inner of source.xpath("descendant-or-self::*[@copyOf]")) fill(inner, byId, [...chain, node]);

  alteredDefaultFilters([], () => {
    for (const child of node.children) child.detach();
    node.appendChildren(source.children, { clone: true });
  });
  // An ID must stay unique.
  for (const copy of node.iterateDescendants(isTagNode)) copy.id = null;
  node.attributes.delete("copyOf");
}

function choose({ node, reading }) {
  const wanted = READINGS.get(reading);
  if (!wanted) throw new Error(`The parameter "reading" is edited or original, not ${reading}.`);
  const [kept] = node.iterateChildren(isTagNode, ({ localName }) => wanted.includes(localName));
  if (!kept) throw new SkipToNextNode();
  node.replaceWith(kept.detach());
  kept.detach({ retainChildNodes: true });
}

export default new Transformation(
  [
    new Rule({ "xml:id": null }, remember),
    new Rule({ copyOf: /^#/ }, ({ node, byId }) => fill(node, byId)),
    new Rule("choice", choose),
  ],
  { commonRuleConditions: "http://www.tei-c.org/ns/1.0", context: { reading: "edited", byId: new Map() } },
);
