/** The kinds of value that the attributes of a schema file have. */
import { listAlternatives } from "../../../datatypes/nearest";
import { isAnyUri } from "../../../datatypes/values/any-uri";
import { splitQName } from "../../../datatypes/values/qname";
import { splitList } from "../../../datatypes/values/white-space";
import type { XsdVersion } from "../../../datatypes/version";
import { isNCName } from "../../../syntax/text/characters";

export interface ValueKind {
  /** Whether white space is part of the value. Otherwise it is collapsed first. */
  readonly keepsSpace?: boolean;
  /** The keywords that it may be, for completion. */
  readonly words?: readonly string[];
  readonly isList?: boolean;
  /** What would be right, to follow "must be"; undefined if the text is right. */
  fault(text: string, version: XsdVersion, prefixes: ReadonlyMap<string, string>): string | undefined;
}

const TEXT: ValueKind = { keepsSpace: true, fault: () => undefined };
const TOKEN: ValueKind = { fault: () => undefined };
const COUNT = /^(\+?\d+|-0+)$/;

function where(test: (text: string, version: XsdVersion) => boolean, words: string): ValueKind {
  return { fault: (text, version) => (test(text, version) ? undefined : words) };
}

function oneOf(...choices: string[]): ValueKind {
  return { ...where((text) => choices.includes(text), listAlternatives(choices)), words: choices };
}

function setOf(...choices: string[]): ValueKind {
  const test = (text: string): boolean => text === "#all" || splitList(text).every((word) => choices.includes(word));
  return { ...where(test, `#all, or any of ${listAlternatives(choices)}`), words: [...choices, "#all"], isList: true };
}

const QUALIFIED_NAME: ValueKind = {
  fault(text, _, prefixes) {
    const prefix = splitQName(text)?.prefix;
    if (prefix === undefined) return "a name, with or without a prefix";
    return prefix === "" || prefixes.has(prefix) ? undefined : `a name whose prefix is declared: add xmlns:${prefix}`;
  },
};

function qualifiedNames(...keywords: string[]): ValueKind {
  return {
    words: keywords,
    isList: true,
    fault: (text, version, prefixes) =>
      splitList(text)
        .filter((word) => !keywords.includes(word))
        .map((word) => QUALIFIED_NAME.fault(word, version, prefixes))
        .find((fault) => fault !== undefined)
        ?.replace("a name", "a list, each item a name"),
  };
}

function isNamespaceList(text: string, version: XsdVersion): boolean {
  return splitList(text).every(
    (word) => word === "##targetNamespace" || word === "##local" || (!word.startsWith("##") && isAnyUri(word, version)),
  );
}

const NAMESPACE_LIST = "a list of namespace URIs, ##targetNamespace and ##local";
const FINAL = setOf("extension", "restriction", "list", "union");
const SIMPLE_FINAL_10 = setOf("restriction", "list", "union");

export const VALUE_KINDS: Readonly<Record<string, ValueKind>> = {
  default: TEXT,
  fixed: TEXT,
  value: TEXT,
  test: TEXT,
  xpath: TOKEN,
  public: TOKEN,
  version: TOKEN,
  // People write paths here, which need not be URIs.
  schemaLocation: TOKEN,
  xpathDefaultNamespace: TOKEN,
  uri: where(isAnyUri, "a URI"),
  name: where(isNCName, "a name with no colon or space, that begins with a letter or _"),
  qName: QUALIFIED_NAME,
  qNames: qualifiedNames(),
  notAttributes: qualifiedNames("##defined"),
  notElements: qualifiedNames("##defined", "##definedSibling"),
  boolean: { ...where((text) => /^(true|false|1|0)$/.test(text), "true or false"), words: ["true", "false"] },
  minOccurs: { ...where((text) => COUNT.test(text), "a whole number, 0 or more"), words: ["0", "1"] },
  maxOccurs: {
    ...where((text) => text === "unbounded" || COUNT.test(text), "a whole number, 0 or more, or unbounded"),
    words: ["unbounded", "1"],
  },
  form: oneOf("qualified", "unqualified"),
  use: oneOf("optional", "required", "prohibited"),
  processContents: oneOf("strict", "lax", "skip"),
  mode: oneOf("interleave", "suffix", "none"),
  defaultMode: oneOf("interleave", "suffix"),
  block: setOf("extension", "restriction", "substitution"),
  derivations: setOf("extension", "restriction"),
  finalDefault: FINAL,
  simpleFinal: {
    ...SIMPLE_FINAL_10,
    fault: (text, version, prefixes) => (version === "1.0" ? SIMPLE_FINAL_10 : FINAL).fault(text, version, prefixes),
  },
  namespaces: {
    ...where(
      (text, version) => text === "##any" || text === "##other" || isNamespaceList(text, version),
      `##any, ##other, or ${NAMESPACE_LIST}`,
    ),
    words: ["##any", "##other", "##targetNamespace", "##local"],
    isList: true,
  },
  notNamespace: where((text, version) => text !== "" && isNamespaceList(text, version), NAMESPACE_LIST),
};
