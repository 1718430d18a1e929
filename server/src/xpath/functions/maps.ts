import { fail, quoted } from "../errors";
import { type Atomic, atomicString } from "../model/atomic";
import type { Run } from "../model/context";
import { ArrayItem, concatMap, EMPTY, type FunctionItem, type Sequence } from "../model/items";
import { type MapEntry, MapItem } from "../model/map";
import type { Library } from "./library";
import { Options } from "./options";

const MERGERS = {
  "use-first": (earlier: MapEntry): Sequence => earlier.value,
  "use-any": (earlier: MapEntry): Sequence => earlier.value,
  "use-last": (_: MapEntry, later: MapEntry): Sequence => later.value,
  combine: (earlier: MapEntry, later: MapEntry): Sequence => earlier.value.concat(later.value),
  reject: ({ key }: MapEntry): Sequence =>
    fail("FOJS0003", `The key ${quoted(atomicString(key))} is in two of the maps.`),
};

function find(items: Sequence, key: Atomic, run: Run): Sequence[] {
  run.tick(items.length);
  return concatMap(items, (item) => {
    if (item instanceof ArrayItem) return concatMap(item.members, (member) => find(member, key, run));
    if (!(item instanceof MapItem)) return EMPTY;
    const own = item.get(key);
    return (own ? [own] : []).concat(concatMap(item.entries(), ({ value }) => find(value, key, run)));
  });
}

/** F&O 3.1 §17.1. */
export const MAPS: Library = {
  "map:merge(map(*)* [, map(*)]) as map(*)"(maps: MapItem[], options?: MapItem) {
    const rule = new Options(options, this.run).choice("duplicates", Object.keys(MERGERS) as (keyof typeof MERGERS)[]);
    const entries = concatMap(maps, (map) => map.entries());
    this.run.tick(entries.length);
    return new MapItem(entries, MERGERS[rule ?? "use-first"]);
  },
  "map:size(map(*)) as integer": (map: MapItem) => BigInt(map.size),
  "map:keys(map(*)) as anyAtomicType*": (map: MapItem) => map.entries().map(({ key }) => key),
  "map:contains(map(*), anyAtomicType) as boolean": (map: MapItem, key: Atomic) => map.get(key) !== undefined,
  "map:get(map(*), anyAtomicType) as item()*": (map: MapItem, key: Atomic) => map.get(key),
  "map:find(item()*, anyAtomicType) as array(*)"(items: Sequence, key: Atomic) {
    return new ArrayItem(find(items, key, this.run));
  },
  "map:put(map(*), anyAtomicType, item()*) as map(*)": (map: MapItem, key: Atomic, value: Sequence) =>
    map.put(key, value),
  "map:entry(anyAtomicType, item()*) as map(*)": (key: Atomic, value: Sequence) => new MapItem([{ key, value }]),
  "map:remove(map(*), anyAtomicType*) as map(*)": (map: MapItem, keys: Atomic[]) =>
    keys.reduce((rest, key) => rest.remove(key), map),
  "map:for-each(map(*), function(anyAtomicType, item()*) as item()*) as item()*": (
    map: MapItem,
    action: FunctionItem,
  ) => concatMap(map.entries(), ({ key, value }) => action.call([[key], value])),
};
