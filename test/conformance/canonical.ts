import { DOCUMENT, isInTag, Kind } from "../../server/src/syntax/tree/node";
import type { Tree } from "../../server/src/syntax/tree/tree";

const NAMED = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** The form in which the XML suite gives its expected output: its "second canonical form". */
export function canonicalForm(tree: Tree): string {
  const special = tree.dialect.xml11 ? /[&<>"\p{Cc}\u2028]/gu : /[&<>"\t\n\r]/g;
  const escape = (text: string) => text.replace(special, (c) => NAMED[c] ?? `&#${c.charCodeAt(0)};`);
  const write = (node: number): string => {
    const { qualified } = tree.name(node);
    if (tree.kind(node) === Kind.Text) return escape(tree.value(node));
    if (tree.kind(node) === Kind.Instruction) return `<?${qualified} ${tree.value(node)}?>`;
    if (tree.kind(node) !== Kind.Element) return "";
    const attributes = [];
    for (let inner = node + 1; inner < tree.after(node) && isInTag(tree.kind(inner)); inner++) attributes.push(inner);
    attributes.sort((a, b) => (tree.name(a).qualified < tree.name(b).qualified ? -1 : 1));
    const written = attributes.map((a) => ` ${tree.name(a).qualified}="${escape(tree.value(a))}"`).join("");
    const doctype = node === tree.root ? notations(tree) : "";
    return `${doctype}<${qualified}${written}>${tree.children(node).map(write).join("")}</${qualified}>`;
  };
  return (tree.dialect.xml11 ? '<?xml version="1.1"?>' : "") + tree.children(DOCUMENT).map(write).join("");
}

function notations({ dialect: { dtd } }: Tree): string {
  if (!dtd?.notations.size) return "";
  const lines = [...dtd.notations.keys()].sort().map((name) => {
    const { publicId, location } = dtd.notations.get(name);
    const quoted = [publicId, location].filter((id) => id !== undefined).map((id) => `'${id}'`);
    return `<!NOTATION ${name} ${publicId === undefined ? "SYSTEM" : "PUBLIC"} ${quoted.join(" ")}>\n`;
  });
  return `<!DOCTYPE ${dtd.rootName} [\n${lines.join("")}]>\n`;
}
