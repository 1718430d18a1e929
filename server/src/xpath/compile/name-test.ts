import type { Name, NameTable } from "../../syntax/names";
import type { NodeTest } from "../grammar/ast";
import { NODE_KINDS } from "../model/node";
import { matchesName } from "../model/sequence-type";
import { ANY_KIND } from "./axes";

/** Tests that are alike share their answers, so a thousand rules cost a document no more than their distinct names. */
class Answers {
  readonly byTest = new Map<string, Uint8Array>();
  /** For every test that no name passes. */
  readonly none: Uint8Array;
  /** Its middle byte alone is set. The answer of a test that one name passes is a window on it, and costs no memory. */
  private readonly single: Uint8Array;
  private readonly byLocal = new Map<string, Name[]>();

  constructor(private readonly table: NameTable) {
    this.none = new Uint8Array(table.all.length);
    this.single = new Uint8Array(2 * table.all.length);
    for (const name of table.all) if (!this.byLocal.get(name.local)?.push(name)) this.byLocal.set(name.local, [name]);
  }

  of(test: NodeTest, key: string): Uint8Array {
    const candidates = test.local === undefined ? this.table.all : this.byLocal.get(test.local);
    if (!candidates) return this.none;
    let passes = this.byTest.get(key);
    if (passes) return passes;
    const ids = candidates.filter(({ uri, local }) => matchesName(test, uri, local)).map(({ id }) => id);
    const { length } = this.none;
    passes = ids.length === 1 ? this.single.subarray(length - ids[0], 2 * length - ids[0]) : new Uint8Array(length);
    for (const id of ids) passes[id] = 1;
    this.byTest.set(key, passes);
    return passes;
  }
}

const answers = new WeakMap<NameTable, Answers>();

/** Editing a document can ask about ever more names. */
const MAX_TESTS_KEPT = 4096;

/** A node test as a set of kinds and a table over name ids. */
export class NameTest {
  readonly kindSet: number;
  private readonly key: string;
  private table: NameTable | undefined;
  private passes: Uint8Array = new Uint8Array(0);
  private isAbsent = false;

  constructor(private readonly test: NodeTest) {
    const kind = test.nodeKind && NODE_KINDS.indexOf(test.nodeKind);
    this.kindSet = kind === undefined ? ANY_KIND : kind < 0 ? 0 : 1 << kind;
    this.key = JSON.stringify([test.local, test.uris]);
  }

  namesIn(table: NameTable): Uint8Array {
    if (table === this.table && this.passes.length === table.all.length) return this.passes;
    let known = answers.get(table);
    if (known?.none.length !== table.all.length || known.byTest.size > MAX_TESTS_KEPT) {
      answers.set(table, (known = new Answers(table)));
    }
    this.table = table;
    this.passes = known.of(this.test, this.key);
    this.isAbsent = this.passes === known.none;
    return this.passes;
  }

  /** If so, no node of the table's trees can pass. */
  isAbsentFrom(table: NameTable): boolean {
    this.namesIn(table);
    return this.isAbsent;
  }
}
