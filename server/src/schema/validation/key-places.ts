/** Keys, each with the place where it was first met. */
import type { Place } from "../../syntax/problem";
import { firstSlot, hashText, rehashed } from "../../syntax/text/hashing";

/** Places are many, so one in the document at hand is a number: its start and, below the point, its length. */
export type PackedPlace = number | Place;
const LENGTHS = 2 ** 16;

export function pack(place: Place): PackedPlace {
  const length = place.end - place.start;
  return place.file || length >= LENGTHS ? place : place.start + length / LENGTHS;
}

export function unpack(place: PackedPlace): Place {
  if (typeof place !== "number") return place;
  const start = Math.floor(place);
  return { start, end: start + (place - start) * LENGTHS };
}

export interface KeySet {
  has(key: string): boolean;
  keys(): Iterable<string>;
}

/** Most scopes have a few keys, for which a Map is the cheapest to make. */
const FEW_KEYS = 1024;

export class KeyPlaces implements KeySet {
  private table: Map<string, PackedPlace> | ManyKeys = new Map();

  has(key: string): boolean {
    return this.table.has(key);
  }

  keys(): Iterable<string> {
    return this.table.keys();
  }

  /** Adds a key that is new, or else returns its first place. */
  add(key: string, place: PackedPlace): PackedPlace | undefined {
    const { table } = this;
    if (table instanceof ManyKeys) return table.add(key, place);
    const first = table.get(key);
    if (first === undefined && table.set(key, place).size > FEW_KEYS) this.table = new ManyKeys(table);
    return first;
  }
}

/** A hash table in typed arrays. In a Map, the keys of a large file cost a fifth of its validation, half of it in collecting garbage. */
class ManyKeys implements KeySet {
  private count = 0;
  /** Open addressing: pairs of a hash and an entry. Entries count from 1. */
  private slots = new Int32Array(8 * FEW_KEYS);
  /** The keys, one after the other; an entry's key ends at `ends[entry]`. */
  private units = new Uint16Array(0);
  private ends = new Uint32Array(1);
  private places = new Float64Array(0);
  private readonly unpackedPlaces = new Map<number, Place>();

  constructor(first: ReadonlyMap<string, PackedPlace>) {
    for (const [key, place] of first) this.add(key, place);
  }

  has(key: string): boolean {
    return this.slots[this.slotOf(key, hashText(key)) + 1] !== 0;
  }

  *keys(): Iterable<string> {
    for (let entry = 1; entry <= this.count; entry++) {
      let key = "";
      for (let at = this.ends[entry - 1]; at < this.ends[entry]; at++) key += String.fromCharCode(this.units[at]);
      yield key;
    }
  }

  add(key: string, place: PackedPlace): PackedPlace | undefined {
    const hash = hashText(key);
    const slot = this.slotOf(key, hash);
    const known = this.slots[slot + 1];
    if (known !== 0) return this.unpackedPlaces.get(known) ?? this.places[known];

    const entry = ++this.count;
    const start = this.ends[entry - 1];
    if (entry >= this.places.length) {
      this.places = withRoom(this.places, new Float64Array(2 * entry));
      this.ends = withRoom(this.ends, new Uint32Array(2 * entry));
    }
    if (start + key.length > this.units.length)
      this.units = withRoom(this.units, new Uint16Array(2 * (start + key.length)));
    for (let index = 0; index < key.length; index++) this.units[start + index] = key.charCodeAt(index);
    this.ends[entry] = start + key.length;
    if (typeof place === "number") this.places[entry] = place;
    else this.unpackedPlaces.set(entry, place);
    this.slots[slot] = hash;
    this.slots[slot + 1] = entry;
    if (entry * 3 > this.slots.length) this.slots = rehashed(this.slots, 2);
    return undefined;
  }

  /** The slot that holds the key, or the free one where it belongs. */
  private slotOf(key: string, hash: number): number {
    const { slots, units, ends } = this;
    const mask = slots.length - 2;
    let slot = firstSlot(hash, mask);
    for (let entry; (entry = slots[slot + 1]) !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash || ends[entry] - ends[entry - 1] !== key.length) continue;
      let index = 0;
      while (index < key.length && units[ends[entry - 1] + index] === key.charCodeAt(index)) index++;
      if (index === key.length) break;
    }
    return slot;
  }
}

function withRoom<Values extends Uint16Array | Uint32Array | Float64Array>(old: Values, larger: Values): Values {
  larger.set(old);
  return larger;
}
