import { readFileSync } from "node:fs";
import { join } from "node:path";
import { collapseWhiteSpace } from "../../../server/src/datatypes/values/white-space";
import { parseFragment } from "../../../server/src/syntax/document";
import { DOCUMENT, Kind } from "../../../server/src/syntax/tree/node";
import { compileXPath, display, type Sequence, XPathError } from "../../../server/src/xpath/engine";

/** One of the assertions of QT3's catalog schema. */
export interface Assertion {
  kind: string;
  value?: string;
  file?: string;
  code?: string;
  of?: Assertion[];
  "normalize-space"?: string;
  "ignore-prefixes"?: string;
}

export type Outcome = Sequence | XPathError;

export function holds(
  assertion: Assertion,
  outcome: Outcome,
  namespaces: Map<string, string>,
  folder: string,
): boolean {
  const { kind, value = "", code, of = [] } = assertion;
  const inner = (part: Assertion) => holds(part, outcome, namespaces, folder);
  if (kind === "any-of") return of.some(inner);
  if (kind === "all-of") return of.every(inner);
  if (outcome instanceof XPathError)
    return kind === "error" && (code === "*" || outcome.code === code?.replace(/^Q\{.*xqt-errors\}/, ""));
  const run = (expression: string) => compileXPath(expression, { namespaces, variables: ["result"] });
  const dynamics = { variables: new Map([["result", outcome]]) };
  const test = (expression: string) => run(expression).test(dynamics);
  switch (kind) {
    case "not":
      return !of.some(inner);
    case "error":
      return false;
    case "assert-true":
    case "assert-false":
      return outcome.length === 1 && outcome[0] === (kind === "assert-true");
    case "assert-empty":
      return outcome.length === 0;
    case "assert-count":
      return outcome.length === Number(value);
    case "assert":
      return test(value);
    case "assert-type":
      return test(`$result instance of ${value}`);
    case "assert-eq":
      return (
        outcome.length === 1 &&
        test(
          `deep-equal(data($result), (${value})) or (data($result) instance of xs:untypedAtomic and $result = (${value}))`,
        )
      );
    case "assert-deep-eq":
      return test(`deep-equal($result, (${value}))`);
    case "assert-permutation":
      return test(`let $wanted := (${value}) return count($wanted) = count($result) and
        (every $item in $wanted satisfies count($wanted[deep-equal(., $item)]) = count($result[deep-equal(., $item)]))`);
    case "assert-string-value": {
      const normal = assertion["normalize-space"] === "true" ? collapseWhiteSpace : String;
      return normal(outcome.map(display).join(" ")) === normal(value);
    }
    case "assert-xml": {
      const expected = assertion.file ? readFileSync(join(folder, assertion.file), "utf8") : value;
      const [actual] = run("serialize($result)").evaluate(dynamics) as string[];
      const keepsPrefixes = assertion["ignore-prefixes"] !== "true";
      // Some cases end the expected document with the line break and indentation of the catalog.
      const markup = expected.replace(/^<\?xml .*?\?>\s*/, "");
      const forms = [markup, markup.replace(/>\n\s*$/, ">")];
      return forms.some((form) => canonical(actual, keepsPrefixes) === canonical(form, keepsPrefixes));
    }
    default:
      throw new Error(`Unknown assertion ${kind}`);
  }
}

function canonical(xml: string, keepsPrefixes: boolean): string {
  const { tree } = parseFragment(xml);
  const name = (node: number) => `{${tree.name(node).uri}}${tree.name(node)[keepsPrefixes ? "qualified" : "local"]}`;
  const write = (node: number): unknown =>
    tree.kind(node) > Kind.Element
      ? [tree.kind(node), name(node), tree.value(node)]
      : [name(node), tree.attributes(node).map(write).sort(), tree.children(node).map(write)];
  return JSON.stringify(write(DOCUMENT));
}
