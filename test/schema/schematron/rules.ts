import { Schematron } from "../../../server/src/schema/schematron/schematron";
import { atOnce } from "../../../server/src/schema/steps";
import { parse } from "../../../server/src/syntax/document";
import { DOCUMENT_URI, optionsFor } from "../check";

export const SCH = 'xmlns="http://purl.oclc.org/dsdl/schematron"';
export const XSL = 'xmlns:xsl="http://www.w3.org/1999/XSL/Transform"';

export const schema = (content: string, attributes = 'queryBinding="xslt2"') =>
  `<schema ${SCH} ${XSL} ${attributes}>${content}</schema>`;
export const rule = (context: string, content: string) =>
  `<pattern><rule context="${context}">${content}</rule></pattern>`;
/** A rule's content that shows a value. */
export const show = (select: string) => `<report id="r" test="true()"><value-of select="${select}"/></report>`;

export function read(text: string, files = {}) {
  const { loader } = optionsFor(files);
  return { schematron: Schematron.read({ uri: "file:///rules.sch", content: text }, loader), loader };
}

export function lines(problems, document?): string[] {
  return problems.map(
    ({ file, severity, code, start, end, message }) =>
      `${severity === "error" ? "" : `${severity} `}${code} [${(file ?? document).text.slice(start, end)}] ${message}`,
  );
}

/** One line for each fault of the schema, and then for each problem of the document. */
export function run(text: string, document: string, { files = {}, phase = undefined } = {}): string[] {
  const { schematron, loader } = read(text, files);
  const { tree } = parse(document, { uri: DOCUMENT_URI });
  const { faults, problems } = atOnce(schematron.check(tree, { loader, phase }));
  return lines([...faults, ...problems], tree);
}
