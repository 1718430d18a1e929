import { fail } from "../errors";
import { ANY_SEQUENCE, type ItemType, type SequenceType, type Signature } from "../grammar/ast";
import { type Atomic, familyOf, isNumeric, isNumericFamily, isUntyped } from "./atomic";
import { cast } from "./cast";
import type { Run } from "./context";
import { ArrayItem, describeItem, describeSequence, EMPTY, FunctionItem, type Item, type Sequence } from "./items";
import { MapItem } from "./map";
import { allowsLength, allowsMany, ARRAY_INDEX, describeType, MAP_KEY, matchesItem } from "./sequence-type";

/** XPath 3.1 §3.1.5.2, the function conversion rules. `role` starts the message of a failure. */
export function coerce(given: Sequence, type: SequenceType, role: string, run: Run): Sequence {
  const wanted = type.item;
  const items = wanted.kind === "atomic" ? run.atomize(given) : given;
  if (!allowsLength(type, items.length)) mismatch(role, type, describeSequence(items));
  if (wanted.kind === "item" || (wanted.kind === "atomic" && wanted.name === "anyAtomicType")) return items;
  run.tick(items.length);
  return items.map((item) => coerceItem(item, wanted, run) ?? mismatch(role, type, describeItem(item)));
}

/** The rules that come first for an argument in XPath 1.0 compatibility mode. */
export function coerceAsVersion1(given: Sequence, type: SequenceType, run: Run): Sequence {
  if (allowsMany(type) || (given.length === 0 && type.occurs === "?" && !run.isExactlyVersion1)) return given;
  const first = given.slice(0, 1);
  const name = type.item.kind === "atomic" ? type.item.name : "";
  if (name === "string") return [first.length === 0 ? "" : run.text(first[0])];
  const isNumber = name === "double" || (name === "numeric" && !isNumeric(first[0]));
  return isNumber ? [run.number(run.atomize(first)[0])] : first;
}

function mismatch(role: string, type: SequenceType, found: string): never {
  return fail("XPTY0004", `${role} must be ${describeType(type)}, but is ${found}.`);
}

function coerceItem(item: Item, type: ItemType, run: Run): Item | undefined {
  if (type.kind === "atomic") return promote(item as Atomic, type);
  if (type.kind !== "function" || !type.signature) return matchesItem(item, type) ? item : undefined;
  const callable = asFunction(item, run);
  if (callable?.arity !== type.signature.parameters.length) return undefined;
  return typedFunction(callable.name, type.signature, callable.call, run);
}

function promote(item: Atomic, type: Extract<ItemType, { kind: "atomic" }>): Atomic | undefined {
  const { name } = type;
  if (isUntyped(item)) return cast(item, name);
  if (matchesItem(item, type)) return item;
  const family = familyOf(item);
  const isPromoted =
    (name === "double" && isNumericFamily(family)) ||
    (name === "float" && (family === "decimal" || family === "integer")) ||
    (name === "string" && family === "anyURI");
  return isPromoted ? cast(item, name) : undefined;
}

/** A function that converts its arguments and its result to its signature. */
export function typedFunction(
  name: FunctionItem["name"],
  signature: Signature,
  body: FunctionItem["call"],
  run: Run,
): FunctionItem {
  const { parameters, result } = signature;
  return new FunctionItem(name, signature, (args) => {
    run.tick();
    const converted = args.map((argument, at) => coerce(argument, parameters[at], "The function's argument", run));
    return coerce(body(converted), result, "The function's result", run);
  });
}

/** Maps and arrays are functions too. */
export function asFunction(item: Item, run: Run): FunctionItem | undefined {
  if (item instanceof MapItem) {
    const signature = { parameters: [MAP_KEY], result: ANY_SEQUENCE };
    return new FunctionItem(
      undefined,
      signature,
      ([key]) => item.get(coerce(key, MAP_KEY, "A key", run)[0] as Atomic) ?? EMPTY,
    );
  }
  if (item instanceof ArrayItem) {
    const signature = { parameters: [ARRAY_INDEX], result: ANY_SEQUENCE };
    return new FunctionItem(undefined, signature, ([position]) => item.get(arrayPosition(position, run)));
  }
  return item instanceof FunctionItem ? item : undefined;
}

export function arrayPosition(position: Sequence, run: Run): bigint {
  return cast(coerce(position, ARRAY_INDEX, "A position in an array", run)[0] as Atomic, "integer") as bigint;
}
