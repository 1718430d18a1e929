/** The attributes that every schema knows, so that their schemas are never downloaded. */
import { XSD_NAMESPACE } from "../../../datatypes/builtins";
import type { Resource } from "../../../syntax/loader";
import { XML_NAMESPACE } from "../../../syntax/names";
import { XSI_NAMESPACE } from "../names";

/** The scheme of the built-in files, which no editor can open. */
export const BUILT_IN_SCHEME = "xylem-built-in:";

function attribute(name: string, about: string, type: string): string {
  const annotation = `<annotation><documentation>${about}</documentation></annotation>`;
  return type.startsWith("<")
    ? `<attribute name="${name}">${annotation}<simpleType>${type}</simpleType></attribute>`
    : `<attribute name="${name}" type="${type}">${annotation}</attribute>`;
}

function oneOf(base: string, ...values: string[]): string {
  return `<restriction base="${base}">${values.map((value) => `<enumeration value="${value}"/>`).join("")}</restriction>`;
}

function schema(name: string, namespace: string, parts: string[]): [string, Resource] {
  const content = `<schema xmlns="${XSD_NAMESPACE}" targetNamespace="${namespace}">\n${parts.join("\n")}\n</schema>`;
  return [namespace, { uri: BUILT_IN_SCHEME + name, content }];
}

const LANGUAGE = `<union memberTypes="language"><simpleType>${oneOf("string", "")}</simpleType></union>`;
const XML_REFERENCES = ["base", "lang", "space", "id"].map((name) => `<attribute ref="xml:${name}"/>`);

/** By namespace. */
export const BUILT_IN_SCHEMAS: ReadonlyMap<string, Resource> = new Map([
  schema("xml.xsd", XML_NAMESPACE, [
    attribute("lang", "The language of the content, such as en or de-CH.", LANGUAGE),
    attribute("space", "Whether white space in the content matters.", oneOf("NCName", "default", "preserve")),
    attribute("base", "The URI against which relative references are resolved.", "anyURI"),
    attribute("id", "A name for the element, unique in the document.", "ID"),
    `<attributeGroup name="specialAttrs">${XML_REFERENCES.join("")}</attributeGroup>`,
  ]),
  schema("xsi.xsd", XSI_NAMESPACE, [
    attribute("type", "The type of the element, in place of the one that it is declared with.", "QName"),
    attribute("nil", "Whether the element has no value.", "boolean"),
    attribute("schemaLocation", "Pairs of a namespace and the place of its schema.", `<list itemType="anyURI"/>`),
    attribute("noNamespaceSchemaLocation", "The place of the schema for names in no namespace.", "anyURI"),
  ]),
]);
