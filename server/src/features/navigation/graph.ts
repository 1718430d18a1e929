/** Walks over what refers to what. */

/** The first ones and all that they lead to, nearest first. `next` is asked only as the walk gets there. */
export function* walk<T>(first: Iterable<T>, next: (item: T) => Iterable<T>): Generator<T> {
  const reached = new Set(first);
  for (const item of reached) {
    yield item;
    for (const other of next(item)) reached.add(other);
  }
}

export function reachable<T>(first: Iterable<T>, next: (item: T) => Iterable<T>): T[] {
  return [...walk(first, next)];
}

export function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  remembered(lists, key, () => []).push(value);
}

/** What the map has for the key, made on first use. */
export function remembered<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!map.has(key)) map.set(key, make());
  return map.get(key)!;
}
