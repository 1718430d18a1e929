/** Conditional type assignment: XSD 1.1 part 1 §3.12.4. */
import { parse } from "../../../syntax/document";
import { type NodeId, NONE } from "../../../syntax/tree/node";
import type { Tree } from "../../../syntax/tree/tree";
import { NodeItem } from "../../../xpath/engine";
import type { TypeAlternative } from "../components";
import { type Inherited, writeStartTag } from "./start-tag";

/** A test that only compares attributes with literals. */
const OPERAND = String.raw`(?:not\s*\(|[(\s])*(?:@[\w:.-]+|'[^']*'|"[^"]*"|\d+)[)\s]*`;
const ATTRIBUTE_TEST = new RegExp(
  String.raw`^${OPERAND}(?:(?:[!<>]?=|[<>]|(?<=\s)(?:and|or|eq|ne|[lg][te])\b)${OPERAND})*$`,
);

export class TypeTable {
  /** Such tests cannot tell the element from a copy of its start tag, so no copy is made. */
  private readonly seesOnlyAttributes: boolean;

  constructor(private readonly alternatives: readonly TypeAlternative[]) {
    this.seesOnlyAttributes = alternatives.every(({ test }) => !test || ATTRIBUTE_TEST.test(test.text));
  }

  /** Tests see the element alone, with its own and its inherited attributes, all untyped. */
  select(tree: Tree, element: NodeId, inherited: Inherited | undefined): TypeAlternative | undefined {
    const added = inherited?.attributes.filter(({ uri, local }) => tree.attribute(element, local, uri) === NONE) ?? [];
    let root = new NodeItem(tree, element);
    if (added.length > 0 || !this.seesOnlyAttributes) {
      const copy = parse(`${writeStartTag(tree, element, added)}/>`, { uri: tree.uri }).tree;
      root = new NodeItem(copy, copy.root);
    }
    return this.alternatives.find(({ test }) => !test || test.evaluate({ root }) === true);
  }
}
