import { checkFile } from "../../../server/src/schema/check";
import { findings, named, optionsFor } from "../check";

export const RNG = 'xmlns="http://relaxng.org/ns/structure/1.0"';
export const XSD_TYPES = 'datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes"';

/** What a schema in compact syntax, or the first of several files, finds in a document. */
export function validate(schema: string | Record<string, string>, document: string): string[] {
  const files = typeof schema === "string" ? { "main.rnc": schema } : schema;
  return findings(document, files, { schemas: named(Object.keys(files)[0]) });
}

/** The faults of a schema in either syntax, or of the first of several files. */
export function faults(schema: string | Record<string, string>): string[] {
  const files = typeof schema === "string" ? { [schema.startsWith("<") ? "main.rng" : "main.rnc"]: schema } : schema;
  const [[name, text]] = Object.entries(files);
  const result = checkFile({ uri: `file:///${name}`, read: () => new TextEncoder().encode(text) }, optionsFor(files));
  return result.problems.map(({ file, severity, code, start, end, message }) => {
    const where = file ? `${file.uri.replace("file:///", "")}: ` : "";
    return `${where}${severity === "error" ? "" : `${severity} `}${code} [${(file ?? result.file).text.slice(start, end)}] ${message}`;
  });
}

/** Without the messages. */
export const marks = (found: string[]) => found.map((line) => /^.*?\[[^]*?\](?= )/.exec(line)[0]);
