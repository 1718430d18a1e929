import type { Name } from "../../syntax/names";
import type { Language } from "../compiled";
import { elementNamespaces, lookUpPrefix, type NameOptions } from "../grammar/token-stream";
import type { NamedKind } from "./probe";

/** A prefix by which a query can name this namespace: the document's own, if that will do. */
export function prefixFor({ prefix, uri }: Name, options: NameOptions): string | undefined {
  return [prefix, ...(options.namespaces?.keys() ?? [])].find(
    (each) => each !== "" && lookUpPrefix(options, each) === uri,
  );
}

/** The name test that matches this name, without `@` or brackets. */
export function spell(name: Name, kind: NamedKind, language: Language, options: NameOptions): string {
  const isCss = language === "css";
  const local = isCss ? name.local.replaceAll(".", "\\.") : name.local;
  const needsNoPrefix = kind === "element" ? elementNamespaces(options).includes(name.uri) : name.uri === "";
  const prefix = prefixFor(name, options);
  if (needsNoPrefix && (name.prefix === "" || prefix === undefined)) return local;
  if (isCss) return `${prefix ?? (name.uri === "" ? "" : "*")}|${local}`;
  return prefix === undefined ? `Q{${name.uri}}${local}` : `${prefix}:${local}`;
}
