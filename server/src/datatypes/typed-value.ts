import { type AtomicValue, type Primitive, type PrimitiveName, PRIMITIVES } from "./primitives";
import type { TypedValue } from "./simple-type";

// No XML text holds U+0000, so a string can be its own key and still differ from every other key.
const MARK = "\0";

/**
 * The same for two values just when they are equal or identical, which is what enumerations, fixed values and identity
 * constraints compare by. Values of different primitives always differ, and a list of one item equals that item.
 */
export function valueKey({ atoms }: TypedValue): string {
  if (atoms.length === 0) return MARK;
  return atoms.map(({ type, value }) => atomKey(type.builtin.primitive, value)).join(MARK + " ");
}

export function valuesEqual(left: TypedValue, right: TypedValue): boolean {
  return valueKey(left) === valueKey(right);
}

export function atomKey(name: PrimitiveName, value: AtomicValue): string {
  const primitive: Primitive = PRIMITIVES[name];
  return withPrimitive(name, primitive.key(value));
}

/** Makes a key that is distinct within its primitive distinct among all. */
export function withPrimitive(name: PrimitiveName, key: string): string {
  return name === "string" ? key : `${MARK}${name} ${key}`;
}
