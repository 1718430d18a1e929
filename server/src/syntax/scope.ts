/** Namespaces by prefix, with `""` for the default one. A prefix that is missing or has `""` is not bound. */
export type Scope = ReadonlyMap<string, string>;

/** Up to here, a copy is cheaper than a link. */
const MOST_COPIED = 32;

/** The scope inside an element. It costs what the element declares, however much is in force around it. */
export function withDeclarations(outer: Scope, own: Iterable<readonly [prefix: string, uri: string]>): Scope {
  const isSmall = !(outer instanceof InnerScope) && outer.size <= MOST_COPIED;
  return isSmall ? new Map([...outer, ...own]) : new InnerScope(outer, new Map(own));
}

class InnerScope implements Scope {
  /** Earlier answers, so that a deep scope asks no further than its parent. */
  private readonly known: Map<string, string | undefined>;

  constructor(
    private readonly outer: Scope,
    private readonly own: Scope,
  ) {
    this.known = new Map(own);
  }

  get(prefix: string): string | undefined {
    if (!this.known.has(prefix)) {
      let { outer } = this;
      while (outer instanceof InnerScope && !outer.known.has(prefix)) outer = outer.outer;
      this.known.set(prefix, outer.get(prefix));
    }
    return this.known.get(prefix);
  }

  has(prefix: string): boolean {
    return this.get(prefix) !== undefined;
  }

  get size(): number {
    return this.flattened().size;
  }

  entries(): MapIterator<[string, string]> {
    return this.flattened().entries();
  }

  keys(): MapIterator<string> {
    return this.flattened().keys();
  }

  values(): MapIterator<string> {
    return this.flattened().values();
  }

  forEach(visit: (uri: string, prefix: string, scope: Scope) => void): void {
    this.flattened().forEach(visit);
  }

  [Symbol.iterator](): MapIterator<[string, string]> {
    return this.entries();
  }

  private flattened(): Map<string, string> {
    const layers = [this.own];
    let { outer } = this;
    for (; outer instanceof InnerScope; outer = outer.outer) layers.push(outer.own);
    const all = new Map(outer);
    for (const layer of layers.reverse()) for (const [prefix, uri] of layer) all.set(prefix, uri);
    return all;
  }
}
