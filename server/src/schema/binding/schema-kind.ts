import type { Resource } from "../../syntax/loader";
import { decodeResource } from "../../syntax/encoding/decode";
import { decodeUtf8 } from "../../syntax/text/utf8";

export type SchemaKind = "xsd" | "dtd" | "relaxng" | "schematron";

export const KIND_NAMES: Readonly<Record<SchemaKind, string>> = {
  xsd: "XSD",
  dtd: "DTD",
  relaxng: "RELAX NG",
  schematron: "Schematron",
};

const EXTENSIONS = new Map<string, SchemaKind>([
  ["xsd", "xsd"],
  ["dtd", "dtd"],
  ["rng", "relaxng"],
  ["rnc", "relaxng"],
  ["sch", "schematron"],
]);

/** How RELAX NG's compact syntax begins, after any comments. */
const COMPACT_START =
  /^(?:#.*[\r\n]\s*)*(?:(?:default\s+)?namespace\s|datatypes\s|element\s|include\s|grammar\s*\{|[\w.-]+\s*[|&]?=)/;

export function kindByName(uri: string | undefined): SchemaKind | undefined {
  return EXTENSIONS.get(/\.(\w+)(?:[?#].*)?$/.exec(uri ?? "")?.[1].toLowerCase() ?? "");
}

/** For a file whose name says nothing. What is nothing else is taken for XSD, whose compiler says why it is not. */
export function kindByContent(resource: Resource): SchemaKind {
  const head = decodeUtf8(decodeResource(resource).utf8.subarray(0, 65536));
  const first = head.replace(/^(\s|<\?[^]*?\?>|<!--[^]*?-->)+/, "");
  if (/^(<!(?!DOCTYPE)|%)/i.test(first)) return "dtd";
  if (COMPACT_START.test(first)) return "relaxng";
  const root = /<[^!?][^>]*>/.exec(first)?.[0] ?? "";
  if (/^<([\w.-]+:)?(grammar|element|choice|externalRef)\s[^]*relaxng\.org/.test(root)) return "relaxng";
  return /^<(?:(\w+):)?schema\s[^]*xmlns:?\1\s*=\s*["'][^"']*schematron/.test(root) ? "schematron" : "xsd";
}
