import type { Input, Target } from "./target";

/** Gives a whole number from 0 up to, but not including, `limit`. */
type Random = (limit: number) => number;

const MAX_BYTES = 6000;
const POOL_SIZE = 300;

const ODD_CHARACTERS = [..."\0\t\n\r \x7f\x85\xa0é·\u0300\u2028表\ufeff\ufffd\ufffe🙂\u{10ffff}"];
const NUMBERS = ["0", "1", "2", "9", "64", "255", "1000", "55296", "65536", "1114112", "4294967296", "9".repeat(25)];

/** A linear congruential generator, of which only the high bits are used. */
function seeded(seed: number): Random {
  let state = Math.imul(seed, 0x9e3779b1);
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

/** Mutates the samples, and those of its own inputs that the parser accepted. */
export class Mutator {
  private readonly random: Random;
  private readonly samples: Buffer[];
  private readonly pool: Buffer[] = [];

  constructor(
    private readonly target: Target,
    seed: number,
  ) {
    this.random = seeded(seed);
    this.samples = target.samples.map((sample) => Buffer.from(sample));
  }

  next(): Input {
    const parent = this.pick(this.pool.length > 0 && this.random(3) > 0 ? this.pool : this.samples);
    let bytes = parent;
    for (let count = this.pick([1, 1, 1, 1, 2, 2, 3, 6]); count > 0; count--) bytes = this.mutate(bytes);
    return { bytes: bytes.subarray(0, MAX_BYTES), parent, variant: this.random(2 ** 16) };
  }

  keep(bytes: Buffer): void {
    this.pool[this.pool.length < POOL_SIZE ? this.pool.length : this.random(POOL_SIZE)] = bytes;
  }

  private mutate(bytes: Buffer): Buffer {
    const [start, end] = this.range(bytes);
    const put = (from: number, to: number, piece: string | Buffer) =>
      Buffer.concat([bytes.subarray(0, from), Buffer.from(piece), bytes.subarray(to)]);
    const insertOrReplace = (piece: string | Buffer) => put(start, this.pick([start, end]), piece);
    const partOf = (source: Buffer) => source.subarray(...this.range(source));
    const word = () => insertOrReplace(this.pick(this.target.words));
    const mutations = [
      word,
      word,
      word,
      () => put(start, end, ""),
      () => put(start, start + 1, ""),
      () => insertOrReplace(partOf(bytes)),
      () => insertOrReplace(partOf(this.pick(this.samples))),
      () => insertOrReplace(this.pick(ODD_CHARACTERS)),
      () => insertOrReplace(String.fromCharCode(0x20 + this.random(0x5f))),
      () => put(start, start, Buffer.concat(Array(this.pick([1, 1, 2, 30])).fill(bytes.subarray(start, end)))),
      () => (this.random(4) > 0 ? this.withOtherNumber(bytes, start) : bytes.subarray(0, start)),
    ];
    if (this.target.readsBytes) {
      mutations.push(() => put(start, start + this.random(2), Buffer.of(this.random(256))));
    }
    return this.pick(mutations)();
  }

  private withOtherNumber(bytes: Buffer, from: number): Buffer {
    const rest = bytes.toString("latin1", from).replace(/\d+/, this.pick(NUMBERS));
    return Buffer.concat([bytes.subarray(0, from), Buffer.from(rest, "latin1")]);
  }

  /** Most ranges hold whole words, as those leave more inputs that get past the parser's first checks. */
  private range(bytes: Buffer): [number, number] {
    let start = this.random(bytes.length + 1);
    let end = Math.min(bytes.length, start + this.pick([1, 1, 2, 4, 8, 20, 60]));
    const isInWord = (at: number) => /^[\w\x80-\xff]{2}$/.test(bytes.toString("latin1", at - 1, at + 1));
    if (this.random(4) > 0) {
      while (start > 0 && isInWord(start)) start--;
      while (end > 0 && isInWord(end)) end++;
    }
    return [start, end];
  }

  private pick<Item>(items: readonly Item[]): Item {
    return items[this.random(items.length)];
  }
}

/** Drops ever smaller pieces for as long as the input still fails. */
export function reduce(bytes: Buffer, stillFails: (smaller: Buffer) => boolean): Buffer {
  for (let size = bytes.length >> 1; size > 0; size = size > 16 ? size >> 1 : size - 1) {
    for (let at = 0; at + size <= bytes.length;) {
      const smaller = Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + size)]);
      if (stillFails(smaller)) bytes = smaller;
      else at += size > 16 ? size : 1;
    }
  }
  return bytes;
}
