/** The Schematron that a grammar carries as annotations. */
import type { Place } from "../../../syntax/problem";
import { Kind, type NodeId } from "../../../syntax/tree/node";
import { nameSpan } from "../../../syntax/tree/spans";
import type { Tree } from "../../../syntax/tree/tree";

const SCHEMATRON_NAMESPACES = ["http://purl.oclc.org/dsdl/schematron", "http://www.ascc.net/xml/schematron"];

/** A Schematron element that lies in no other: `pattern`, `rule`, `ns`, `let`. */
export interface EmbeddedSchematron {
  /** That of the grammar's file; for the compact syntax, the annotation as XML, with the file's URI and prefixes. */
  readonly tree: Tree;
  readonly element: NodeId;
  /** Where the element, or a node in it, is written in the grammar's file. */
  placeOf(node: NodeId): Place;
}

export function isSchematronNamespace(uri: string): boolean {
  return SCHEMATRON_NAMESPACES.includes(uri);
}

export function schematronIn(
  tree: Tree,
  placeOf = (node: NodeId): Place => ({ ...nameSpan(tree, node), file: tree }),
): EmbeddedSchematron[] {
  const found: EmbeddedSchematron[] = [];
  for (let node = 0; node < tree.count;) {
    const isSchematron = tree.kind(node) === Kind.Element && isSchematronNamespace(tree.name(node).uri);
    if (isSchematron) found.push({ tree, element: node, placeOf });
    node = isSchematron ? tree.after(node) : node + 1;
  }
  return found;
}
