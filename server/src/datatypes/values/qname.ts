import { XML_NAMESPACE } from "../../syntax/names";
import { isNCName } from "../../syntax/text/characters";

/** No prefix and no namespace are both the empty string. */
export interface QName {
  readonly prefix: string;
  readonly namespace: string;
  readonly local: string;
}

/** The namespace of a prefix, or undefined if it is not declared. The prefix "" asks for the default namespace. */
export type PrefixResolver = (prefix: string) => string | undefined;

export const NO_PREFIXES: PrefixResolver = () => undefined;

export function splitQName(text: string): { prefix: string; local: string } | undefined {
  const colon = text.indexOf(":");
  const prefix = colon < 0 ? "" : text.slice(0, colon);
  const local = text.slice(colon + 1);
  return isNCName(local) && (colon < 0 || isNCName(prefix)) ? { prefix, local } : undefined;
}

/** Undefined for a malformed name and for an undeclared prefix; `splitQName` tells the two apart. */
export function parseQName(text: string, resolvePrefix: PrefixResolver): QName | undefined {
  const parts = splitQName(text);
  if (!parts) return undefined;
  const { prefix, local } = parts;
  const namespace = prefix === "xml" ? XML_NAMESPACE : (resolvePrefix(prefix) ?? "");
  return prefix !== "" && namespace === "" ? undefined : { prefix, namespace, local };
}

export function formatQName({ prefix, local }: QName): string {
  return prefix === "" ? local : `${prefix}:${local}`;
}

export function qNameKey({ namespace, local }: QName): string {
  return `{${namespace}}${local}`;
}
