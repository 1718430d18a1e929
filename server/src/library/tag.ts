import { brand } from "./brand";
import type { NodeBase } from "./node-base";

/** By `local`, `prefix:local` or `{uri}local`. */
export type AttributeValues = Readonly<Record<string, string | number | boolean>>;

/** What can be added to a tree. A string is always text, never markup. */
export type Content = string | NodeBase | TagDefinition;

/** A tag node to be. It takes the namespace of the place where it is added, and can be added any number of times. */
export class TagDefinition {
  static {
    brand(this, "TagDefinition");
  }

  constructor(
    readonly name: string,
    readonly attributes: AttributeValues,
    readonly children: readonly Content[],
  ) {}
}

export function tag(name: string, ...children: (Content | readonly Content[])[]): TagDefinition;
export function tag(
  name: string,
  attributes: AttributeValues,
  ...children: (Content | readonly Content[])[]
): TagDefinition;
export function tag(name: string, ...rest: unknown[]): TagDefinition {
  const attributes = isPlainObject(rest[0]) ? (rest.shift() as AttributeValues) : {};
  return new TagDefinition(name, { ...attributes }, rest.flat() as Content[]);
}

/** @internal Also one from another realm, or with no prototype. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}
