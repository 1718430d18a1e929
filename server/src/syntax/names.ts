import { isNCName } from "./text/characters";
import { firstSlot, HASH_SEED, hashStep, rehashed } from "./text/hashing";
import { decodeUtf8, encodeUtf8 } from "./text/utf8";

export const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";
export const XMLNS_NAMESPACE = "http://www.w3.org/2000/xmlns/";

/** A name as it is written, together with the namespace that it has in some place. */
export interface Name {
  /** The index in {@link NameTable.all}. */
  readonly id: number;
  /** The id of the same spelling in no namespace; equal for a start tag and its end tag. */
  readonly spelling: number;
  readonly qualified: string;
  /** Empty when there is none, and so is `uri`. */
  readonly prefix: string;
  readonly local: string;
  readonly uri: string;
  readonly bytes: Uint8Array;
  /** False when the colons break Namespaces in XML [7] QName; the whole name is then `local`. */
  readonly isQName: boolean;
  /** For `xmlns:p` the prefix `p`, for `xmlns` the empty string. */
  readonly declares: string | undefined;
}

/** The id of the empty name, which nodes without a name carry. */
export const NO_NAME = 0;

/** Interns names, so that a node holds one integer and names are compared as integers. Ids never change. */
export class NameTable {
  readonly all: Name[] = [];
  /** Open addressing: pairs of a hash and an id, where id 0 marks a free slot. */
  private slots = new Int32Array(2 * 64);
  private spellings = 0;
  private readonly inNamespace = new Map<string, Map<number, number>>();

  constructor() {
    this.addSpelling(new Uint8Array(0));
  }

  /** The id of a spelling, given its bytes and their hash by {@link hashStep}. Makes no string for a known name. */
  internBytes(bytes: Uint8Array, start: number, end: number, hash: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = firstSlot(hash, mask);
    for (; slots[slot + 1] !== NO_NAME; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const known = this.all[slots[slot + 1]].bytes;
      if (known.length !== end - start) continue;
      let index = 0;
      while (index < known.length && known[index] === bytes[start + index]) index++;
      if (index === known.length) return slots[slot + 1];
    }
    const id = this.addSpelling(bytes.slice(start, end));
    slots[slot] = hash;
    slots[slot + 1] = id;
    if (++this.spellings * 4 > slots.length) this.slots = rehashed(slots, 4);
    return id;
  }

  intern(qualified: string): number {
    const bytes = encodeUtf8(qualified);
    return this.internBytes(bytes, 0, bytes.length, bytes.reduce(hashStep, HASH_SEED));
  }

  /** The id of a spelling in a namespace. */
  withNamespace(spelling: number, uri: string): number {
    if (uri === "") return spelling;
    let ids = this.inNamespace.get(uri);
    if (!ids) this.inNamespace.set(uri, (ids = new Map<number, number>()));
    let id = ids.get(spelling);
    if (id === undefined) {
      const { qualified, prefix, local, bytes, isQName, declares } = this.all[spelling];
      ids.set(spelling, (id = this.all.length));
      this.all.push({ id, spelling, qualified, prefix, local, uri, bytes, isQName, declares });
    }
    return id;
  }

  private addSpelling(bytes: Uint8Array): number {
    const id = this.all.length;
    const qualified = decodeUtf8(bytes);
    const colon = qualified.indexOf(":");
    const isQName = colon < 0 || (colon > 0 && isNCName(qualified.slice(colon + 1)));
    const prefix = colon > 0 && isQName ? qualified.slice(0, colon) : "";
    const local = prefix === "" ? qualified : qualified.slice(colon + 1);
    const declares = prefix === "xmlns" ? local : qualified === "xmlns" ? "" : undefined;
    this.all.push({ id, spelling: id, qualified, prefix, local, uri: "", bytes, isQName, declares });
    return id;
  }
}
