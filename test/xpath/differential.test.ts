import fc from "fast-check";
import { XmlDocument } from "libxml2-wasm";
import { expect, test } from "vitest";
import { parse } from "../../server/src/syntax/document";
import { compileXPath, NodeItem, version1String } from "../../server/src/xpath/engine";
import { Query } from "../../server/src/xpath/query/query";
import { documents, expressions, paths } from "./expressions";

const namespaces = new Map([["p", "urn:p"]]);
const statics = { namespaces, xpath1Compatibility: "exact" } as const;
const numRuns = Number(process.env.RUNS ?? 600);

function withoutPredicates(expression: string): string {
  return expression.includes("[") ? withoutPredicates(expression.replace(/\[[^[\]]*\]/g, "")) : expression;
}

test("random XPath 1.0 gives what the xpath package and libxml2 give", () => {
  fc.assert(
    fc.property(documents, expressions, (xml, expression) => {
      const { tree } = parse(xml);
      const items = compileXPath(expression, statics).evaluate({ item: new NodeItem(tree, tree.root) });

      const fromPackage = new Query(expression, { language: "xpath-1.0", namespaces }).run(tree, {
        context: tree.root,
      });
      expect(items.map((item) => (item instanceof NodeItem ? item.id : version1String(item)))).toEqual(
        Array.from(fromPackage, (item) => item.node ?? item.value),
      );

      // libxml2 gives the outermost context no position or size.
      if (/position|last/.test(withoutPredicates(expression))) return;
      using oracle = XmlDocument.fromString(xml);
      const answer = oracle.root.eval(expression, { p: "urn:p" });
      expect(items.map(version1String)).toEqual(
        Array.isArray(answer) ? answer.map((node) => node.content) : [version1String(answer)],
      );
    }),
    { seed: 1999, numRuns },
  );
});

test("stopping early, counting, and the indexes of a long session change no answer", () => {
  fc.assert(
    fc.property(documents, paths, (xml, path) => {
      const { tree } = parse(xml.replace(/(?<=^<r[^>]*>).*(?=<\/r>$)/, "$&$&$&"));
      const item = new NodeItem(tree, tree.root);
      const ids = (text: string) => (compileXPath(text, statics).evaluate({ item }) as NodeItem[]).map(({ id }) => id);
      const all = ids(path);
      expect(ids(`(${path})[1], (${path})[3]`)).toEqual([all[0], all[2]].filter((id) => id !== undefined));
      const compiled = compileXPath(path, statics);
      expect([compiled.test({ item }), compiled.count({ item })]).toEqual([all.length > 0, all.length]);
      const everywhere = ids("//*").flatMap((id) => compiled.evaluate({ item: new NodeItem(tree, id) }) as NodeItem[]);
      expect(ids(`//* ! (${path})`)).toEqual(everywhere.map(({ id }) => id));
    }),
    { seed: 2017, numRuns: numRuns / 6 },
  );
});
