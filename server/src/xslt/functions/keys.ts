import { nearMiss } from "../../datatypes/nearest";
import { DOCUMENT, Kind } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { fail, quoted } from "../../xpath/errors";
import { nameIn } from "../../xpath/functions/formatting";
import { isNumeric, toDouble } from "../../xpath/model/atomic";
import type { Context, ExternalFunction, Run } from "../../xpath/model/context";
import { concatMap, EMPTY, type Sequence } from "../../xpath/model/items";
import { keyOf } from "../../xpath/model/map";
import { inDocumentOrder, NodeItem } from "../../xpath/model/node";
import type { Expression } from "../expression";
import { Frame } from "../frame";
import type { Pattern } from "../pattern";
import { PatternIndex } from "../pattern-index";
import { defineFunctions } from "./define";

/** What gives a node's values: the attribute `use`, or the content of `xsl:key`. */
export type KeyUse = Pick<Expression, "isVersion1" | "map">;

interface Key {
  readonly patterns: PatternIndex<KeyUse>;
  readonly isVersion1: boolean;
}

type Table = Map<unknown, NodeItem[]>;

/** `null` while the table is being made. */
const newTables = (): WeakMap<Tree, Table | null> => new WeakMap();

/** XSLT 1.0 §12.2. A key's table for a document is made when it is first asked for. */
export class Keys {
  private readonly keys = new Map<string, Key>();

  readonly function = keyFunction(this.keys);

  add(name: string, match: Pattern, use: KeyUse): void {
    const key = this.keys.get(name) ?? { patterns: new PatternIndex(), isVersion1: use.isVersion1 };
    for (const branch of match.branches) key.patterns.add(branch, use);
    this.keys.set(name, key);
  }
}

function keyFunction(keys: ReadonlyMap<string, Key>): ExternalFunction {
  function find(this: Context, name: string, wanted: Sequence, top?: NodeItem): Sequence {
    const key = keys.get(name) ?? keys.get(nameIn(name, this.run.statics) ?? "") ?? unknown(name, keys);
    const table = tableOf(key, (top ?? this.requireNode()).tree, Frame.of(this));
    const lists = valuesOf(wanted, key, this.run).map((value) => table.get(value) ?? EMPTY);
    const nodes = lists.length === 1 ? lists[0] : inDocumentOrder(concatMap(lists, (list) => list));
    return top && top.id !== DOCUMENT ? nodes.filter(({ id }) => id >= top.id && id < top.tree.after(top.id)) : nodes;
  }
  return defineFunctions(undefined, { "key(string any [node])": find })()[0];
}

function unknown(name: string, keys: ReadonlyMap<string, Key>): never {
  const near = nearMiss(name, keys.keys());
  return fail("XTDE1260", `There is no key named ${quoted(name)}.${near ? ` Did you mean "${near}"?` : ""}`);
}

/** XSLT 1.0 compares strings, and later versions compare typed values. */
function valuesOf(items: Sequence, { isVersion1 }: Key, run: Run): unknown[] {
  if (isVersion1) return items.map((item) => run.text(item));
  return run.atomize(items).map((atom) => (isNumeric(atom) ? toDouble(atom) : keyOf(atom, run.session.timezone)));
}

function tableOf(key: Key, tree: Tree, { execution, session }: Frame): Table {
  const tables = session.keep(key, newTables);
  const known = tables.get(tree);
  if (known === null) fail("XTDE0640", "The key is defined in terms of itself.");
  if (known) return known;
  tables.set(tree, null);
  try {
    const table = makeTable(key, tree, new Frame(execution, undefined));
    tables.set(tree, table);
    return table;
  } catch (error) {
    tables.delete(tree);
    throw error;
  }
}

function makeTable(key: Key, tree: Tree, frame: Frame): Table {
  const table: Table = new Map();
  for (let id = DOCUMENT; id < tree.count; id++) {
    if (tree.kind(id) > Kind.Attribute) continue;
    frame.execution.tick();
    const node = (frame.item = new NodeItem(tree, id));
    for (const { branch, value: use } of key.patterns.candidates(node)) {
      if (!branch.matches(node, frame)) continue;
      for (const value of use.map(frame, (items, run) => valuesOf(items, key, run))) {
        const nodes = table.get(value);
        if (!nodes) table.set(value, [node]);
        else if (nodes.at(-1) !== node) nodes.push(node);
      }
    }
  }
  return table;
}
