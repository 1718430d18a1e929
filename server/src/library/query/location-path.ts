import { isInTag, Kind } from "../../syntax/tree/node";
import type { Cell } from "../model/cell";
import { countChildren, Key, ownKey, rank } from "../model/sibling-index";
import { namesAt, type QueryNames } from "./names";

/** A path from the top of the tree that selects this node alone. It needs no flat tree, so it is cheap in a loop. */
export function locationPath(cell: Cell): string {
  const { top } = cell;
  const names = namesAt(top);
  let path = "";
  for (let at: Cell | undefined = cell; at && at.kind !== Kind.Document; at = at.parent)
    path = `/${step(at, names)}${path}`;
  return path;
}

function step(cell: Cell, names: QueryNames): string {
  const { kind, name, parent } = cell;
  if (isInTag(kind))
    return `@${name.uri === "" ? name.local : (prefixedName(cell, names) ?? `Q{${name.uri}}${name.local}`)}`;
  let key = ownKey(cell);
  let test = kind === Kind.Instruction ? `processing-instruction('${name.qualified}')` : key;
  if (kind === Kind.Element) {
    const written = prefixedName(cell, names) ?? plainName(cell, names);
    test = written ?? Key.Tag;
    if (written === undefined) key = Key.Tag;
  }
  return parent && countChildren(parent, key) > 1 ? `${test}[${rank(cell, key) + 1}]` : test;
}

function prefixedName({ name }: Cell, { namespaces }: QueryNames): string | undefined {
  return name.prefix === "xml" || (name.prefix && namespaces.get(name.prefix) === name.uri)
    ? name.qualified
    : undefined;
}

/** An unprefixed name matches in every default namespace, so it must not have namesakes in another. */
function plainName(cell: Cell, { defaultNamespaces }: QueryNames): string | undefined {
  const { name, parent } = cell;
  if (name.local.includes(":") || (name.uri !== "" && !defaultNamespaces.includes(name.uri))) return undefined;
  return parent && countChildren(parent, name.local) > countChildren(parent, ownKey(cell)) ? undefined : name.local;
}
