import type { NameTable } from "../syntax/names";
import { NODE_KINDS, type NodeItem } from "../xpath/model/node";
import { matchesName } from "../xpath/model/sequence-type";
import type { Frame } from "./frame";
import type { Branch } from "./pattern";

export interface Entry<Value> {
  readonly branch: Branch;
  readonly value: Value;
}

/** Many patterns by the kind and name of the nodes that they can match, so that one walk serves them all. */
export class PatternIndex<Value> {
  private readonly entries: Entry<Value>[] = [];
  /** The entries that ask for a local name, each list with those that ask for none; and those alone. */
  private readonly byLocal = new Map<string, Entry<Value>[]>();
  private readonly unnamed: Entry<Value>[] = [];
  private known = new WeakMap<NameTable, Map<number, readonly Entry<Value>[]>>();

  add(branch: Branch, value: Value): void {
    const { byLocal, unnamed } = this;
    const { local } = branch.test;
    if (local !== undefined && !byLocal.has(local)) byLocal.set(local, [...unnamed]);
    const lists = local === undefined ? [unnamed, ...byLocal.values()] : [byLocal.get(local)!];
    const entry = { branch, value };
    for (const list of [this.entries, ...lists]) list.push(entry);
    this.known = new WeakMap();
  }

  /** The entries that the node may match, in the order in which they were added. */
  candidates(node: NodeItem): readonly Entry<Value>[] {
    if (node.rank > 0) return this.entries;
    const { tree, id } = node;
    let byName = this.known.get(tree.names);
    if (!byName) this.known.set(tree.names, (byName = new Map<number, readonly Entry<Value>[]>()));
    const key = tree.nameIds[id] * NODE_KINDS.length + tree.kinds[id];
    let entries = byName.get(key);
    if (!entries) {
      const { uri, local } = tree.name(id);
      entries = (this.byLocal.get(local) ?? this.unnamed).filter(
        ({ branch: { test } }) => (test.nodeKind ?? node.kind) === node.kind && matchesName(test, uri, local),
      );
      byName.set(key, entries);
    }
    return entries;
  }

  /** The value of the first entry that the node matches, among those that `admits` lets in. */
  first(node: NodeItem, frame: Frame, admits?: (value: Value) => boolean): Value | undefined {
    for (const { branch, value } of this.candidates(node)) {
      if ((!admits || admits(value)) && branch.matches(node, frame)) return value;
    }
    return undefined;
  }
}
