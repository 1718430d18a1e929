/** The Schematron Validation Report Language: ISO/IEC 19757-3, annex D. */
import type { Problem } from "../../syntax/problem";
import { escapeAttribute, escapeText } from "../../syntax/serialize";
import { Run } from "../../xpath/model/context";
import { pathOf } from "../../xpath/functions/nodes";
import type { NodeItem } from "../../xpath/model/node";
import type { SchemaElement } from "./element";
import type { Finding, Firing, NoteText, Outcome } from "./run";

const SVRL = "http://purl.oclc.org/dsdl/svrl";

type Attributes = Readonly<Record<string, string | undefined>>;

/** A problem that no assertion has found. */
export interface OtherProblem extends Pick<Problem, "severity" | "source" | "code" | "message"> {
  readonly location: string;
}

/** Plain data, as it may come from another thread. */
export interface SvrlPart {
  readonly heading?: Attributes;
  readonly prefixes: readonly string[];
  readonly body: readonly string[];
}

/** The outcome must list all firings. */
export function outcomeAsSvrl({ program, firings }: Outcome, document: string | undefined): SvrlPart {
  const { title, schemaVersion, phase, namespaces, patterns } = program;
  const byPattern = new Map(patterns.map((pattern) => [pattern, [] as Firing[]]));
  for (const firing of firings) byPattern.get(firing.rule.pattern)!.push(firing);
  const locate = locator();
  const body = [...byPattern].flatMap(([{ id, title: name, role }, own]) => {
    const documents = [...new Set(own.map(({ node }) => node.tree.uri ?? ""))].join(" ") || document;
    const rules = own.flatMap(({ rule, findings }) => [
      tag("fired-rule", { context: rule.context, ...attributesOf(rule.element, "id", "role", "flag") }),
      ...findings.map((finding) => findingTag(finding, locate(finding.node))),
    ]);
    return [tag("active-pattern", { id, name, role, documents }), ...rules];
  });
  const prefixes = [...namespaces].map(([prefix, uri]) => tag("ns-prefix-in-attribute-values", { prefix, uri }));
  return { heading: { title, schemaVersion, phase }, prefixes, body };
}

/** SVRL has no word for a grammar's findings, but a report without them would pass a document that is not valid. */
export function problemAsSvrl(problem: OtherProblem, document: string | undefined): SvrlPart {
  const { severity, source, code, message, location } = problem;
  const flag = severity === "error" ? "fatal" : severity;
  const body = [
    tag("active-pattern", { name: source, documents: document }),
    tag("fired-rule", { context: "/" }),
    tag("failed-assert", { test: "false()", id: code, role: severity, flag, location }, [textTag(message)]),
  ];
  return { prefixes: [], body };
}

/** One report for any number of documents and schemas, in pieces. */
export function* svrlDocument(parts: readonly SvrlPart[]): Generator<string> {
  const heading = parts.find((part) => part.heading)?.heading;
  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  yield `${startOfTag("schematron-output", { "xmlns:svrl": SVRL, ...heading })}>\n`;
  for (const prefix of new Set(parts.flatMap(({ prefixes }) => prefixes))) yield `${indented(prefix)}\n`;
  for (const { body } of parts) yield body.map((element) => `${indented(element)}\n`).join("");
  yield "</svrl:schematron-output>\n";
}

/** Gives paths that need no prefixes, as `fn:path` does. Valid while no tree changes. */
export function locator(): (node: NodeItem) => string {
  const run = new Run({}, {});
  return (node) => pathOf(node, run);
}

function findingTag({ assertion, text, diagnostics, properties }: Finding, location: string): string {
  const attributes = {
    test: assertion.test.source.text,
    ...attributesOf(assertion.element, "id", "role", "flag"),
    location,
  };
  const reference =
    (kind: string) =>
    ({ element, text }: NoteText): string => {
      const more = kind === "property" ? attributesOf(element, "role", "scheme") : {};
      return tag(`${kind}-reference`, { [kind]: element.token("id"), ...more }, [textTag(text)]);
    };
  const children = [
    ...diagnostics.map(reference("diagnostic")),
    ...properties.map(reference("property")),
    textTag(text),
  ];
  return tag(assertion.isReport ? "successful-report" : "failed-assert", attributes, children);
}

function attributesOf(element: SchemaElement, ...names: string[]): Attributes {
  return Object.fromEntries(names.map((name) => [name, element.token(name)]));
}

function textTag(text: string): string {
  return `<svrl:text>${escapeText(asXml10(text).replace(/[\r\n]+/g, " "))}</svrl:text>`;
}

/** A message may quote a character that XML 1.0 cannot hold. */
function asXml10(text: string): string {
  return text.replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd");
}

function tag(name: string, attributes: Attributes, children: readonly string[] = []): string {
  const start = startOfTag(name, attributes);
  return children.length === 0 ? `${start}/>` : `${start}>\n${indented(children.join("\n"))}\n</svrl:${name}>`;
}

function startOfTag(name: string, attributes: Attributes): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${escapeAttribute(asXml10(value))}"`,
  );
  return `<svrl:${name}${written.join("")}`;
}

function indented(markup: string): string {
  return `  ${markup.replaceAll("\n", "\n  ")}`;
}
