/** An interleave of thirty optional elements has a billion states, and a long document may visit ever more of them. */
const MOST_ENTRIES = 200_000;

/** Bounds the memo tables of one grammar: when together they are full, all are emptied. */
export class MemoBudget {
  private filled: Map<unknown, unknown>[] = [];
  private spent = 0;

  constructor(private readonly limit = MOST_ENTRIES) {}

  /** Puts a result that can be computed again into a table, and returns it. */
  keep<Key, Value>(table: Map<Key, Value>, key: Key, value: Value): Value {
    if (++this.spent > this.limit) {
      for (const full of this.filled) full.clear();
      this.filled = [];
      this.spent = 1;
    }
    if (table.size === 0) this.filled.push(table);
    table.set(key, value);
    return value;
  }
}
