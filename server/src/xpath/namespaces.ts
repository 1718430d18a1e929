import { XSD_NAMESPACE } from "../datatypes/builtins";
import { XML_NAMESPACE } from "../syntax/names";

export const FN = "http://www.w3.org/2005/xpath-functions";
export const XS = XSD_NAMESPACE;
export const ERR = "http://www.w3.org/2005/xqt-errors";

/** The prefixes that every expression knows, unless the caller binds them otherwise. */
export const STANDARD_PREFIXES: ReadonlyMap<string, string> = new Map([
  ["xml", XML_NAMESPACE],
  ["xs", XS],
  ["xsi", `${XS}-instance`],
  ["fn", FN],
  ["map", `${FN}/map`],
  ["array", `${FN}/array`],
  ["math", `${FN}/math`],
  ["err", ERR],
]);

/** The key of a variable or function: its local name, with `Q{uri}` in front if it has a namespace. */
export function expandedName(uri: string, local: string): string {
  return uri === "" ? local : `Q{${uri}}${local}`;
}
