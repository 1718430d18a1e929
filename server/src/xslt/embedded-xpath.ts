import { splitList } from "../datatypes/values/white-space";
import type { Problem } from "../syntax/problem";
import { DOCUMENT, Flag, Kind, type NodeId, NONE } from "../syntax/tree/node";
import type { Tree } from "../syntax/tree/tree";
import { withinLimits, XPathError } from "../xpath/errors";
import { parseTokens } from "../xpath/grammar/parser";
import { TokenStream } from "../xpath/grammar/token-stream";
import { checkPattern } from "./pattern-syntax";
import { partOf, type SourceText, sourceTextOf } from "./source-text";
import { isYes } from "./stylesheet/element";
import { XSLT } from "./stylesheet/vocabulary";
import { isEmptyExpression, splitValueTemplate } from "./value-template";

type Syntax = "expression" | "pattern" | "template";

const SCHEMATRON = ["http://purl.oclc.org/dsdl/schematron", "http://www.ascc.net/xml/schematron"];

/** By `element/@attribute`, or by the attribute alone where it means the same on every element. */
function syntaxTable(lists: Partial<Record<Syntax, string>>): ReadonlyMap<string, Syntax> {
  return new Map(
    Object.entries(lists).flatMap(([syntax, names]) => splitList(names).map((name) => [name, syntax as Syntax])),
  );
}

/** XSLT 3.0, appendix D. */
const IN_XSLT = syntaxTable({
  expression: `select test use use-when group-by group-adjacent initial-value for-each-item for-each-source xpath
    context-item namespace-context with-params number/@value map-entry/@key`,
  pattern: "match count from group-starting-with group-ending-with",
  template: `namespace separator terminate error-code regex flags format lang letter-value ordinal start-at order
    case-order data-type stable element/@name attribute/@name processing-instruction/@name namespace/@name
    number/@grouping-separator number/@grouping-size sort/@collation for-each-group/@collation merge-key/@collation
    result-document/@href source-document/@href evaluate/@base-uri evaluate/@schema-aware`,
});

const IN_SCHEMATRON = syntaxTable({
  expression: "test select subject documents visit-each let/@value name/@path key/@path",
  pattern: "rule/@context key/@match",
});

/** What an element hands down. */
interface Region {
  readonly end: NodeId;
  readonly version: number;
  /** An element outside XSLT's namespace is a literal result element here, and not the stylesheet's own data. */
  readonly isInTemplate: boolean;
  readonly expandsText: boolean;
  /** In an abstract pattern, `$name` stands for any text. */
  readonly isAbstract: boolean;
}

/** The syntax errors in the XPath of a stylesheet or a Schematron schema. Any other document has none. */
export function embeddedXPathProblems(tree: Tree): Problem[] {
  const language = languageOf(tree);
  if (!language) return [];
  const problems: Problem[] = [];
  const version = language === "xslt" ? 1 : schematronVersion(tree);
  const isSimplified = language === "xslt" && tree.name(tree.root).uri !== XSLT;
  const regions: Region[] = [
    { end: tree.count, version, isInTemplate: isSimplified, expandsText: false, isAbstract: false },
  ];
  for (let node = tree.root; node < tree.after(tree.root); node++) {
    while (regions.at(-1)!.end <= node) regions.pop();
    if (tree.kind(node) === Kind.Element) {
      const region = enter(tree, node, regions.at(-1)!);
      if (region) regions.push(region);
      else node = tree.after(node) - 1;
      continue;
    }
    const region = regions.at(-1)!;
    const syntax = tree.has(node, Flag.Broken) ? undefined : syntaxOf(tree, node, region);
    if (syntax) problems.push(...check(sourceTextOf(tree, node), syntax, region));
  }
  return problems;
}

function languageOf(tree: Tree): "xslt" | "schematron" | undefined {
  if (tree.root === NONE) return undefined;
  const { uri } = tree.name(tree.root);
  if (uri === XSLT || tree.attribute(tree.root, "version", XSLT) !== NONE) return "xslt";
  return SCHEMATRON.includes(uri) && schematronVersion(tree) > 0 ? "schematron" : undefined;
}

/** 0 for a query language that is not XPath. A fragment does not say which it is written in, so it gets the widest. */
function schematronVersion(tree: Tree): number {
  const binding = valueOf(tree, tree.root, "queryBinding")?.trim() ?? "xslt";
  if (!/^(e?xslt|xpath)/i.test(binding)) return 0;
  return /[2-9]/.test(binding) ? 3 : 1;
}

function valueOf(tree: Tree, element: NodeId, name: string, uri = ""): string | undefined {
  const attribute = tree.attribute(element, name, uri);
  return attribute === NONE ? undefined : tree.value(attribute);
}

/** Undefined for an element that is not to be looked into. */
function enter(tree: Tree, element: NodeId, outer: Region): Region | undefined {
  const { uri, local } = tree.name(element);
  const isXslt = uri === XSLT;
  if (!isXslt && !outer.isInTemplate && !SCHEMATRON.includes(uri)) return undefined;
  const standard = (name: string): string | undefined => valueOf(tree, element, name, isXslt ? "" : XSLT);
  const version = Number(isXslt && local === "output" ? NaN : standard("version")) || outer.version;
  const expandText = standard("expand-text");
  // A later version may have syntax that XPath 3.1 lacks, and xs:schema has braces in its patterns.
  if (version > 3 || (isXslt && local === "import-schema")) return undefined;
  const isModule = isXslt && tree.parent(element) === DOCUMENT;
  return {
    end: tree.after(element),
    version,
    isInTemplate: outer.isInTemplate || (isXslt && !isModule),
    expandsText: expandText === undefined ? outer.expandsText : isYes(expandText),
    isAbstract: outer.isAbstract || (local === "pattern" && valueOf(tree, element, "abstract") === "true"),
  };
}

function syntaxOf(tree: Tree, node: NodeId, region: Region): Syntax | undefined {
  if (tree.kind(node) === Kind.Text) return region.expandsText && region.isInTemplate ? "template" : undefined;
  if (tree.kind(node) !== Kind.Attribute) return undefined;
  const [element, { uri, local }] = [tree.name(tree.parent(node)), tree.name(node)];
  const lookUp = (table: typeof IN_XSLT): Syntax | undefined =>
    uri === "" ? (table.get(`${element.local}/@${local}`) ?? table.get(local)) : undefined;
  if (element.uri === XSLT) {
    if (uri === "" && local.startsWith("_")) return "template";
    // A shadow attribute replaces the plain one.
    return tree.attribute(tree.parent(node), `_${local}`) === NONE ? lookUp(IN_XSLT) : undefined;
  }
  if (!region.isInTemplate) return lookUp(IN_SCHEMATRON);
  return uri !== XSLT ? "template" : local === "use-when" ? "expression" : undefined;
}

function check(source: SourceText, syntax: Syntax, region: Region): Problem[] {
  const { text } = source;
  try {
    if (syntax === "template") {
      const parts = splitValueTemplate(text).flatMap((part) => (typeof part === "string" ? [] : partOf(source, part)));
      const written = parts.filter((part) => region.version < 3 || !isEmptyExpression(part.text));
      return written.flatMap((part) => check(part, "expression", region));
    }
    if (region.isAbstract && text.includes("$")) return [];
    const tokens = new TokenStream(text, { strict: true, xpath1Compatibility: region.version < 2 });
    const expression = withinLimits({ start: 0, end: text.length }, () => parseTokens(tokens));
    if (syntax === "pattern") checkPattern(expression);
    return [];
  } catch (error) {
    if (!(error instanceof XPathError)) throw error;
    if (error.code === "XPDY0130") return [];
    // What is missing at the end is shown on the last character.
    const last = Math.max(0, text.trimEnd().length - 1);
    const { start, end } = source.place(error.start === error.end ? { start: last, end: last + 1 } : error);
    return [{ severity: "error", source: "xpath", code: `${syntax}-syntax`, message: error.message, start, end }];
  }
}
