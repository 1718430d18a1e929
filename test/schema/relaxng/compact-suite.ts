/** Runs jing-trang's compacttest.xml, whose cases are about syntax alone: each must be refused, or read as its XML is. */
import { readFileSync } from "node:fs";
import path from "node:path";
import { Faults } from "../../../server/src/schema/relaxng/faults";
import { GrammarFiles } from "../../../server/src/schema/relaxng/source/files";
import { parse } from "../../../server/src/syntax/document";
import { serializeNode } from "../../../server/src/syntax/serialize";
import { Kind } from "../../../server/src/syntax/tree/node";
import type { Outcome } from "../../conformance/validation";

export function runCompactSuite(folder: string, wanted: (id: string) => boolean): Outcome[] {
  const { tree } = parse(readFileSync(path.join(folder, "compacttest.xml")));
  const elements = (node, name?) =>
    tree
      .children(node)
      .filter((child) => tree.kind(child) === Kind.Element && (!name || tree.name(child).local === name));
  const filesOf = (side, extension, textOf) =>
    elements(side).map((node) => {
      const name =
        tree.name(node).local === "resource" ? tree.value(tree.attribute(node, "name")) : `main.${extension}`;
      return { name, content: textOf(node) };
    });
  const cases = elements(tree.root, "testCase").map((testCase, index) => ({ testCase, id: `compact-${index}` }));
  return cases
    .filter(({ id }) => wanted(id))
    .map(({ testCase, id }) => {
      const [compact] = elements(testCase, "compact");
      const sources = filesOf(compact, "rnc", (node) => tree.value(node));
      const found = read(sources, "main.rnc");
      let detail = found.problems[0]?.message;
      if (elements(compact, "incorrect").length > 0) detail = detail ? undefined : "it is not refused";
      else if (!detail) {
        const xml = filesOf(elements(testCase, "xml")[0], "rng", (node) => serializeNode(tree, elements(node)[0]));
        const { outline } = read([...xml, ...sources], "main.rng");
        if (outline !== found.outline) detail = `expected ${outline}, found ${found.outline}`;
      }
      return { id, passed: detail === undefined, detail, groups: ["compact"] };
    });
}

/** A file that a case gives in only one syntax serves for both. */
function read(files, main: string) {
  const load = ({ location }) => {
    const { name, content } = files.find((file) => file.name.slice(0, -1) === location.slice(0, -1));
    return { uri: `file:///${name}`, content };
  };
  const faults = new Faults();
  const root = new GrammarFiles({ load }, faults).read(load({ location: main }), "");
  const outline = JSON.stringify(root, (key, value) => {
    if (key === "place") return undefined;
    if (key === "type") return [value.name ?? value.builtin.name, facetsOf(value)];
    return value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort(byKey)) : value;
  });
  return { outline, problems: faults.list };
}

function facetsOf({ facets }) {
  return Object.values(facets)
    .flat(2)
    .map((setting) => setting && `${setting.facet.name} ${setting.facet.value}`);
}

function byKey([first], [second]) {
  return first.localeCompare(second);
}
