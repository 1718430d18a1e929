import { Kind } from "../syntax/tree/node";
import { STANDARD_PREFIXES } from "../xpath/namespaces";
import { clarkName } from "./attributes";
import type { Cell } from "./model/cell";
import { findAttribute } from "./model/naming";
import { visit } from "./model/walk";

export type PlainValue = string | number | boolean | null | PlainValue[] | { [key: string]: PlainValue };

export interface ObjectOptions {
  /** The keys that hold an array even when there is one such child; `true` for all. */
  readonly arrays?: readonly string[] | boolean;
  /** False leaves all text as strings. */
  readonly types?: boolean;
}

interface Content {
  text: string;
  readonly children: Map<string, PlainValue[]>;
}

const XSI = STANDARD_PREFIXES.get("xsi")!;
/** A leading zero marks a code, and more than 15 digits would be rounded. */
const EXACT_NUMBER = /^-?(?=(?:\.?\d){1,15}$)(0|[1-9]\d*)(\.\d+)?$/;

/** @internal */
export function toObject(root: Cell, options: ObjectOptions): PlainValue {
  const open: Content[] = [];
  let result: PlainValue = null;
  visit(
    root,
    (cell) => {
      if (cell.kind === Kind.Text) open.at(-1)!.text += cell.value;
      if (cell.kind === Kind.Element) open.push({ text: "", children: new Map() });
      return cell.kind === Kind.Element;
    },
    (cell) => {
      result = valueOf(cell, open.pop()!, options);
      if (cell === root) return;
      const { children } = open.at(-1)!;
      const key = cell.name.uri === cell.parent!.name.uri ? cell.name.local : `{${cell.name.uri}}${cell.name.local}`;
      if (!children.get(key)?.push(result)) children.set(key, [result]);
    },
  );
  return result;
}

function valueOf(
  element: Cell,
  { text, children }: Content,
  { arrays = false, types = true }: ObjectOptions,
): PlainValue {
  const attributes = element.attributes.filter(
    ({ kind, name }) =>
      kind === Kind.Attribute && !(name.uri === XSI && ["nil", "type"].includes(name.local) && children.size === 0),
  );
  const value = children.size === 0 && types ? typed(element, text) : text;
  if (attributes.length + children.size === 0) return value;
  const entries = attributes.map((attribute): [string, PlainValue] => [`@${clarkName(attribute)}`, attribute.value]);
  for (const [key, values] of children) {
    const isList = values.length > 1 || (typeof arrays === "boolean" ? arrays : arrays.includes(key));
    entries.push([key, isList ? values : values[0]]);
  }
  if (value === null || (children.size === 0 ? text !== "" : /[^ \t\r\n]/.test(text))) entries.push(["#text", value]);
  return Object.fromEntries(entries);
}

function typed(element: Cell, text: string): PlainValue {
  const hint = (local: string): string => findAttribute(element, { uri: XSI, local })?.value.trim() ?? "";
  if (["true", "1"].includes(hint("nil"))) return null;
  if (/(^|:)(string|normalizedString|token)$/.test(hint("type"))) return text;
  const word = text.trim();
  return word === "true" || word === "false" ? word === "true" : EXACT_NUMBER.test(word) ? Number(word) : text;
}
