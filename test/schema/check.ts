import { checkFile, SchemaStore } from "../../server/src/schema/check";
import { LoadError } from "../../server/src/syntax/loader";

export const DOCUMENT_URI = "file:///doc.xml";

/** Options that read from `files`, by name. A namespace is a name too, as in a catalog. */
export function optionsFor(files: Record<string, string | Uint8Array>, more = {}) {
  const resolve = ({ location, namespace, base }) =>
    location === undefined
      ? Object.hasOwn(files, namespace)
        ? namespace
        : undefined
      : new URL(location, base ?? DOCUMENT_URI).href;
  const load = (request) => {
    const uri = resolve(request);
    const name = uri?.replace("file:///", "");
    if (!Object.hasOwn(files, name)) throw new LoadError("missing", `${name} does not exist.`);
    return { uri, content: files[name] };
  };
  return { loader: { resolve, load }, store: new SchemaStore(), ...more };
}

export const named = (...names: string[]) =>
  names.map((location) => ({ location, base: undefined, purpose: "grammar" }));

export function checkText(text: string | Uint8Array, files = {}, more = {}) {
  const bytes = typeof text === "string" ? new TextEncoder().encode(text) : text;
  return checkFile({ uri: DOCUMENT_URI, read: () => bytes }, optionsFor(files, more));
}

/** One line a problem: `code [the text at fault] message`, after its file and severity where these are not the usual. */
export function findings(text: string | Uint8Array, files = {}, more = {}): string[] {
  const { problems, file: document } = checkText(text, files, more);
  return problems.map(({ file, severity, code, start, end, message }) => {
    const name = file && file.uri !== DOCUMENT_URI ? `${file.uri.replace("file:///", "")}: ` : "";
    return `${name}${severity === "error" ? "" : `${severity} `}${code} [${(file ?? document).text.slice(start, end)}] ${message}`;
  });
}
