import type { NodeId } from "./node";

/**
 * Nodes as parallel arrays, in document order: an element, its attributes, then its children.
 * Only `starts` is absolute, so it is the one column that an edit has to shift.
 * The arrays are longer than `count`, and are replaced when they fill up.
 */
export class Columns {
  count = 0;
  kinds: Uint8Array;
  flags: Uint8Array;
  /** Ids in the name table. */
  nameIds: Int32Array;
  /** Offsets into the text; they never decrease. */
  starts: Int32Array;
  /** Lengths in bytes. A derived node that has a value keeps an index into the derived values here instead. */
  lengths: Int32Array;
  /** Nodes in the subtree, the node and its attributes included: `node + sizes[node]` is the node after it. */
  sizes: Int32Array;
  /** `node - parentDistances[node]` is the parent. */
  parentDistances: Int32Array;

  constructor(capacity: number) {
    this.kinds = new Uint8Array(capacity);
    this.flags = new Uint8Array(capacity);
    this.nameIds = new Int32Array(capacity);
    this.starts = new Int32Array(capacity);
    this.lengths = new Int32Array(capacity);
    this.sizes = new Int32Array(capacity);
    this.parentDistances = new Int32Array(capacity);
  }

  reserve(capacity: number): void {
    if (capacity <= this.kinds.length) return;
    const old = this.arrays();
    Object.assign(this, new Columns(capacity), { count: this.count });
    this.arrays().forEach((array, index) => array.set(old[index].subarray(0, this.count)));
  }

  /** Takes over the arrays of columns that are done with, keeping the nodes that are here. */
  reuse({ kinds, flags, nameIds, starts, lengths, sizes, parentDistances }: Columns): void {
    const own = this.arrays();
    Object.assign(this, { kinds, flags, nameIds, starts, lengths, sizes, parentDistances });
    this.arrays().forEach((array, index) => array.set(own[index].subarray(0, this.count)));
  }

  /** Puts `nodes` in place of those in `[from, to)`, and moves the later ones by `shift` bytes. */
  splice(from: NodeId, to: NodeId, nodes: Columns, shift: number): void {
    const count = this.count - (to - from) + nodes.count;
    if (count > this.kinds.length) this.reserve(count + (count >> 3));
    const inserted = nodes.arrays();
    this.arrays().forEach((array, index) => {
      if (count !== this.count) array.copyWithin(from + nodes.count, to, this.count);
      array.set(inserted[index].subarray(0, nodes.count), from);
    });
    this.count = count;
    if (shift !== 0) addToEach(this.starts, from + nodes.count, count, shift);
  }

  private arrays(): (Uint8Array | Int32Array)[] {
    return [this.kinds, this.flags, this.nameIds, this.starts, this.lengths, this.sizes, this.parentDistances];
  }
}

/** Four at a time, which takes a quarter less. */
function addToEach(values: Int32Array, from: number, to: number, amount: number): void {
  let index = from;
  for (; index + 4 <= to; index += 4) {
    values[index] += amount;
    values[index + 1] += amount;
    values[index + 2] += amount;
    values[index + 3] += amount;
  }
  for (; index < to; index++) values[index] += amount;
}
