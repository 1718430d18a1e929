import { formatHexBinary } from "../../datatypes/values/binary";
import { type DateTime, dateTimeKey } from "../../datatypes/values/date-time";
import { Decimal } from "../../datatypes/values/decimal";
import { type Duration, durationKey } from "../../datatypes/values/duration";
import { type QName, qNameKey } from "../../datatypes/values/qname";
import { type Atomic, familyOf, isDurationFamily, valueOf } from "./atomic";
import type { Sequence } from "./items";

export type Key = string | number | boolean;

/** No XML text holds a NUL, so the keys of other types cannot collide with a string's. */
const NOT_TEXT = "\0";

/** Equal just when op:same-key holds. With a time zone, dates that lack one are taken to be in it. */
export function keyOf(item: Atomic, timezone?: number): Key {
  const value = valueOf(item);
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : keyOf(Decimal.of(value));
  if (typeof value !== "object") return value;
  if (value instanceof Decimal) {
    const double = value.toNumber();
    const isExact = Number.isFinite(double) && Decimal.fromNumberExactly(double).equals(value);
    return isExact ? double : NOT_TEXT + value.toString();
  }
  const family = familyOf(item);
  if (value instanceof Uint8Array) return NOT_TEXT + family + formatHexBinary(value);
  if (isDurationFamily(family)) return NOT_TEXT + durationKey(value as Duration);
  return (
    NOT_TEXT + family + ("local" in value ? qNameKey(value satisfies QName) : dateTimeKey(value as DateTime, timezone))
  );
}

export interface MapEntry {
  readonly key: Atomic;
  readonly value: Sequence;
}

interface Slot extends MapEntry {
  readonly order: number;
}

/** How a map differs from `next`. */
interface Difference {
  readonly next: MapItem;
  readonly key: Key;
  readonly slot: Slot | undefined;
}

let slotCount = 0;

/**
 * An immutable map that keeps its keys in the order of their arrival. Maps made from one another share one table: the
 * one used last owns it and the others hold their differences, so a loop of `map:put` is linear.
 */
export class MapItem {
  private state: Map<Key, Slot> | Difference;

  /** Of two entries with one key, `merge` decides the value; by default the later wins. */
  constructor(entries: Iterable<MapEntry> = [], merge?: (earlier: MapEntry, later: MapEntry) => Sequence) {
    const table = (this.state = new Map<Key, Slot>());
    for (const entry of entries) {
      const key = keyOf(entry.key);
      const earlier = table.get(key);
      const value = earlier && merge ? merge(earlier, entry) : entry.value;
      table.set(key, { key: entry.key, value, order: earlier?.order ?? slotCount++ });
    }
  }

  get size(): number {
    return this.table().size;
  }

  get(key: Atomic): Sequence | undefined {
    return this.table().get(keyOf(key))?.value;
  }

  entries(): MapEntry[] {
    return [...this.table().values()].sort((left, right) => left.order - right.order);
  }

  put(key: Atomic, value: Sequence): MapItem {
    const hashed = keyOf(key);
    return this.with(hashed, { key, value, order: this.table().get(hashed)?.order ?? slotCount++ });
  }

  remove(key: Atomic): MapItem {
    return this.with(keyOf(key), undefined);
  }

  private with(key: Key, slot: Slot | undefined): MapItem {
    const changed = new MapItem();
    changed.state = { next: this, key, slot };
    return changed;
  }

  private table(): Map<Key, Slot> {
    if (this.state instanceof Map) return this.state;
    const chain: MapItem[] = [this];
    let state: MapItem["state"] = this.state;
    for (; !(state instanceof Map); state = state.next.state) chain.push(state.next);
    const table = state;
    for (let at = chain.length - 2; at >= 0; at--) {
      const { next, key, slot } = chain[at].state as Difference;
      next.state = { next: chain[at], key, slot: table.get(key) };
      if (slot) table.set(key, slot);
      else table.delete(key);
    }
    return (this.state = table);
  }
}
