/** Markup that is given as a value. */
import { parseFragment } from "../syntax/document";
import { isSyntaxError } from "../syntax/problem";
import { UNDECLARED_PREFIX } from "../syntax/structure/namespaces";
import { Kind, type NodeId } from "../syntax/tree/node";
import type { Tree } from "../syntax/tree/tree";
import { checkCharacters, refuseValue } from "./checks";
import type { Writer } from "./writer";

/** Parses markup whose prefixes may be declared only where it will stand. @throws EditRefusal */
export function readFragment(xml: string): Tree {
  checkCharacters(xml);
  const { tree, problems } = parseFragment(xml);
  const problem = problems.find((found) => isSyntaxError(found) && found.code !== UNDECLARED_PREFIX);
  if (problem) refuseValue("markup", `The value is not well-formed XML. ${problem.message}`);
  return tree;
}

/** The prefixes in the names of a fragment's subtree that it does not declare itself. */
export function freePrefixes(fragment: Tree, root: NodeId): Set<string> {
  const prefixes = new Set<string>();
  for (let node = root; node < fragment.after(root); node++) {
    const { prefix, uri } = fragment.name(node);
    if (prefix !== "" && uri === "" && fragment.kind(node) !== Kind.NamespaceDeclaration) prefixes.add(prefix);
  }
  return prefixes;
}

const PARTS = /<!\[CDATA\[([^]*?)\]\]>|<!--[^]*?-->|<\?[^]*?\?>|<(?:[^"'>]|"[^"]*"|'[^']*')*>|([^<]+)/g;

/** Well-formed markup with the file's line ends, and references for what its encoding cannot hold. */
export function spellMarkup(xml: string, writer: Writer): string {
  if (!/[^\t\n\r -~]/.test(xml)) return writer.lines(xml);
  return xml.replace(PARTS, (part, cdata?: string, text?: string) => {
    if (cdata !== undefined) return writer.cdata(cdata.replace(/\r\n?/g, "\n"));
    if (text !== undefined) return writer.lines(writer.withReferences(text));
    const isTag = part[1] !== "!" && part[1] !== "?";
    return writer.literal(isTag ? part.replace(/"[^"]*"|'[^']*'/g, (value) => writer.withReferences(value)) : part);
  });
}
