/** For hash tables in an Int32Array: open addressing, with pairs of a hash and a value, where 0 marks a free slot. */

/** Chosen anew in each process, so that no document can be written to make its names or keys collide. */
export const HASH_SEED = (Math.random() * 0x40000000) | 0;

export function hashStep(hash: number, unit: number): number {
  return Math.imul(hash ^ unit, 0x01000193);
}

export function hashText(text: string): number {
  let hash = HASH_SEED;
  for (let index = 0; index < text.length; index++) hash = hashStep(hash, text.charCodeAt(index));
  return hash;
}

/** `mask` is the table's length less 2. */
export function firstSlot(hash: number, mask: number): number {
  return (hash ^ (hash >>> 15)) & mask;
}

/** The same pairs in a table that is `factor` times as long. */
export function rehashed(old: Int32Array, factor: number): Int32Array<ArrayBuffer> {
  const slots = new Int32Array(old.length * factor);
  const mask = slots.length - 2;
  for (let from = 0; from < old.length; from += 2) {
    if (old[from + 1] === 0) continue;
    let slot = firstSlot(old[from], mask);
    while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
    slots[slot] = old[from];
    slots[slot + 1] = old[from + 1];
  }
  return slots;
}
