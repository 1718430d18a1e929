import type { NameTable } from "../../syntax/names";
import type { NodeTest } from "../grammar/ast";
import { NODE_KINDS } from "../model/node";
import { matchesName } from "../model/sequence-type";
import { ANY_KIND } from "./axes";

/** Tests that are alike share their answers, so a thousand rules cost a document no more than their distinct names. */
const answers = new WeakMap<NameTable, Map<string, Uint8Array>>();

/** Editing a document can ask about ever more names. */
const MAX_TESTS_KEPT = 4096;

/** A node test as a set of kinds and a table over name ids. */
export class NameTest {
  readonly kindSet: number;
  private readonly key: string;
  private table: NameTable | undefined;
  private passes: Uint8Array = new Uint8Array(0);

  constructor(private readonly test: NodeTest) {
    const kind = test.nodeKind && NODE_KINDS.indexOf(test.nodeKind);
    this.kindSet = kind === undefined ? ANY_KIND : kind < 0 ? 0 : 1 << kind;
    this.key = JSON.stringify([test.local, test.uris]);
  }

  namesIn(table: NameTable): Uint8Array {
    if (table === this.table && this.passes.length === table.all.length) return this.passes;
    let known = answers.get(table);
    if (!known || known.size > MAX_TESTS_KEPT) answers.set(table, (known = new Map<string, Uint8Array>()));
    let passes = known.get(this.key);
    if (passes?.length !== table.all.length) {
      passes = new Uint8Array(table.all.length);
      for (const { id, uri, local } of table.all) if (matchesName(this.test, uri, local)) passes[id] = 1;
      known.set(this.key, passes);
    }
    this.table = table;
    return (this.passes = passes);
  }
}
