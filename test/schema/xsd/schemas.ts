import { atOnce } from "../../../server/src/schema/steps";
import { compileXsd } from "../../../server/src/schema/xsd/compile";
import { LoadError } from "../../../server/src/syntax/loader";

export const schema = (body, attributes = "") =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>${body}</xs:schema>`;

export const inNamespace = (uri, body) =>
  schema(body, `xmlns="${uri}" targetNamespace="${uri}" elementFormDefault="qualified"`);

/** Takes the body of one schema, or files by name with the root first. A namespace is a name too, as in a catalog. */
export function compile(given, options = {}) {
  const files = new Map(Object.entries(typeof given === "string" ? { "main.xsd": schema(given) } : given));
  const requests = [];
  const load = ({ location, namespace }) => {
    const name = location ?? namespace;
    requests.push(name);
    if (!files.has(name)) throw new LoadError("missing", `${name} does not exist.`);
    return { uri: `file:///${name}`, content: files.get(name) };
  };
  const [[name, content]] = files;
  return { ...atOnce(compileXsd([{ uri: `file:///${name}`, content }], { loader: { load }, ...options })), requests };
}

/** `code [the text at fault] message`, after the file's name and the severity where these are not the usual ones. */
export function show(problem, text = problem.file.text) {
  const { file, severity, code, start, end, message } = problem;
  const name = file && !file.uri.endsWith("/main.xsd") ? `${file.uri.slice("file:///".length)}: ` : "";
  return `${name}${severity === "error" ? "" : `${severity} `}${code} [${text.slice(start, end)}] ${message}`;
}

export const faults = (given, options) =>
  compile(given, options)
    .problems.map((problem) => show(problem))
    .join("\n");

export const complexType = (name, body, attributes = "") =>
  `<xs:complexType name="${name}" ${attributes}>${body}</xs:complexType>`;

export const derived = (name, how, base, body) =>
  complexType(name, `<xs:complexContent><xs:${how} base="${base}">${body}</xs:${how}></xs:complexContent>`);

export const sequence = (...parts) => `<xs:sequence>${parts.join("")}</xs:sequence>`;

export const element = (name, attributes = "") => `<xs:element name="${name}" ${attributes}/>`;

/** An element with an anonymous type, and then perhaps its identity constraints. */
export const parent = (name, body, after = "", attributes = "") =>
  `<xs:element name="${name}" ${attributes}><xs:complexType>${body}</xs:complexType>${after}</xs:element>`;
