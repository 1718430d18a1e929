import { formatDateTime } from "../../datatypes/values/date-time";
import { hashStep } from "../../syntax/text/hashing";
import { encodeUtf8 } from "../../syntax/text/utf8";
import { ANY_SEQUENCE } from "../grammar/ast";
import { type Atomic, atomicString } from "../model/atomic";
import type { Run } from "../model/context";
import { FunctionItem, type Sequence } from "../model/items";
import { MapItem } from "../model/map";
import { one } from "../model/sequence-type";

/** The golden ratio in 32 bits: adding it again and again visits every state. */
const STRIDE = 0x9e3779b9;

/** F&O 3.1 §4.9.1. With no seed it follows from the clock, which stands still during an evaluation. */
export function randomNumberGenerator(seed: Atomic | undefined, run: Run): MapItem {
  const text = seed === undefined ? formatDateTime(run.session.now) : atomicString(seed);
  return generatorAt(encodeUtf8(text).reduce(hashStep, STRIDE));
}

/** A number in [0, 1) in which every bit of the state has a part. */
function scramble(state: number): number {
  let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}

function shuffled(items: Sequence, state: number): Sequence {
  const result = [...items];
  for (let last = result.length - 1; last > 0; last--) {
    const chosen = Math.floor(scramble(hashStep(state, last)) * (last + 1));
    [result[last], result[chosen]] = [result[chosen], result[last]];
  }
  return result;
}

function generatorAt(state: number): MapItem {
  const result = one({ kind: "map", key: "string", value: one({ kind: "item" }) });
  const next = new FunctionItem(undefined, { parameters: [], result }, () => [generatorAt((state + STRIDE) | 0)]);
  const signature = { parameters: [ANY_SEQUENCE], result: ANY_SEQUENCE };
  const permute = new FunctionItem(undefined, signature, ([items]) => shuffled(items, state));
  return new MapItem([
    { key: "number", value: [scramble(state)] },
    { key: "next", value: [next] },
    { key: "permute", value: [permute] },
  ]);
}
