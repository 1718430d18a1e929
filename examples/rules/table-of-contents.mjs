/**
 * Gives each heading of an XHTML page an ID, and lists the headings in `<nav id="contents">`. A second run changes
 * nothing.
 *
 *     xylem transform --param depth=2 table-of-contents.mjs guide.xhtml
 */
import { AbortTransformation, Once, Rule, tag, Transformation } from "xylem-xml";

function reserveId({ node, ids }) {
  ids.add(node.attributes.get("id"));
}

function collect({ node, ids, headings, depth }) {
  if (Number(node.localName.slice(1)) > Number(depth)) return;
  const title = node.fullText.replace(/\s+/g, " ").trim();
  if (!node.attributes.has("id")) {
    const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["section"];
    let id = words.join("-");
    for (let number = 2; ids.has(id); number++) id = `${words.join("-")}-${number}`;
    ids.add(id);
    node.attributes.set("id", id);
  }
  headings.push({ title, id: node.attributes.get("id"), level: node.localName });
}

function writeList({ node, headings }) {
  if (headings.length === 0) throw new AbortTransformation();
  const nav = node.cssSelect("nav#contents").first ?? node.prependChildren(tag("nav", { id: "contents" }))[0];
  const entries = headings.map(({ title, id, level }) =>
    tag("li", { class: level }, tag("a", { href: `#${id}` }, title)),
  );
  nav.fetchOrCreateByXPath("ol").replaceWith(tag("ol", entries));
}

export default new Transformation(
  [new Rule({ id: null }, reserveId), new Rule("h2, h3, h4, h5, h6", collect), new Once("body", writeList)],
  { context: { depth: 3, ids: new Set(["contents"]), headings: [] } },
);
