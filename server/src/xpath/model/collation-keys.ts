import type { Collation } from "./collation";
import type { Run } from "./context";

/** Text that is equal under the collation has the very same key. */
export function collationKey(text: string, collation: Collation, { session }: Run): string | Uint8Array {
  return collation.fold?.(text) ?? session.keep(`keys ${collation.uri}`, () => new CollationKeys(collation)).of(text);
}

/**
 * `Intl.Collator` compares strings but gives no sort keys. A key has to hold only for one evaluation, so each new string
 * is given bytes that lie between those of its neighbours among the strings seen so far.
 */
class CollationKeys {
  private readonly known: { readonly text: string; readonly key: Uint8Array }[] = [];

  constructor(private readonly collation: Collation) {}

  /** The same array for strings that are equal. */
  of(text: string): Uint8Array {
    const { known } = this;
    let low = 0;
    for (let high = known.length; low < high;) {
      const middle = (low + high) >> 1;
      const order = this.collation.compare(text, known[middle].text);
      if (order === 0) return known[middle].key;
      if (order < 0) high = middle;
      else low = middle + 1;
    }
    const key = between(known[low - 1]?.key, known[low]?.key);
    known.splice(low, 0, { text, key });
    return key;
  }
}

/** A key is a fraction in base 256 that does not end in zero, so there is always room between two. */
function between(lower: Uint8Array | undefined, upper: Uint8Array | undefined): Uint8Array {
  const digits: number[] = [];
  for (let isBounded = upper !== undefined; ;) {
    const least = lower?.[digits.length] ?? 0;
    const limit = isBounded ? upper![digits.length] : 256;
    if (limit - least > 1) return Uint8Array.from([...digits, (least + limit) >> 1]);
    digits.push(least);
    isBounded &&= limit === least;
  }
}
