import { splitList } from "../../datatypes/values/white-space";
import { XML_NAMESPACE } from "../../syntax/names";
import { DOCUMENT, Flag, Kind, NONE } from "../../syntax/tree/node";
import { Tree } from "../../syntax/tree/tree";
import type { NodeTest } from "../../xpath/grammar/ast";
import { matchesName } from "../../xpath/model/sequence-type";
import { isBlank, type StyleElement } from "./element";
import type { TopLevel } from "./modules";

/** XSLT 1.0 §3.4: what `xsl:strip-space` and `xsl:preserve-space` make of a document. The tree itself is not changed. */
export function compileStripping(declarations: readonly TopLevel[]): (tree: Tree) => Tree {
  const rules = declarations.flatMap(({ element, precedence }) =>
    splitList(element.required("elements").text).map((word) => {
      const test = nameTest(element, word);
      const priority = (test.local === undefined ? 0 : 1) + (test.uris === undefined ? 0 : 1);
      return { test, precedence, priority, strips: element.xslName === "strip-space" };
    }),
  );
  if (!rules.some(({ strips }) => strips)) return (tree) => tree;
  rules.sort((left, right) => left.precedence - right.precedence || left.priority - right.priority);
  return (tree) => {
    const strips = tree.names.all.map(
      ({ uri, local }) => rules.findLast(({ test }) => matchesName(test, uri, local))?.strips,
    );
    return stripped(tree, strips);
  };
}

function nameTest(element: StyleElement, word: string): NodeTest {
  if (word === "*") return { kind: "node" };
  if (word.startsWith("*:")) return { kind: "node", local: word.slice(2) };
  if (word.endsWith(":*")) return { kind: "node", uris: [element.namespaceOf(word.slice(0, -2), "elements")] };
  const { uri, local } = element.resolve("elements", word, element.surroundings.defaultElementNamespace);
  return { kind: "node", uris: [uri], local };
}

/** Shares all columns but the kinds, in which stripped text is of a kind that XPath does not see. */
function stripped(tree: Tree, strips: readonly (boolean | undefined)[]): Tree {
  const kinds = tree.kinds.slice(0, tree.count);
  const preserves = new Uint8Array(tree.count);
  for (let node = DOCUMENT + 1; node < tree.count; node++) {
    const parent = tree.parent(node);
    if (kinds[node] === Kind.Element) {
      const space = tree.attribute(node, "space", XML_NAMESPACE);
      preserves[node] = space === NONE ? preserves[parent] : Number(tree.value(space) === "preserve");
    } else if (kinds[node] === Kind.Text && strips[tree.nameIds[parent]] && !preserves[parent]) {
      const mayBeBlank = tree.has(node, Flag.Derived | Flag.Escaped);
      if (tree.has(node, Flag.Blank) || (mayBeBlank && isBlank(tree.value(node)))) kinds[node] = Kind.EmptyText;
    }
  }
  return Object.assign(new Tree(tree.text, tree.names, tree.dialect, tree.uri, 1), tree, { kinds });
}
