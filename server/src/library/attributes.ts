import type { ExpandedName } from "../edit/namespaces";
import { Kind } from "../syntax/tree/node";
import { brand } from "./brand";
import { defineHandle, handleOf, INSPECT } from "./handles";
import type { Cell } from "./model/cell";
import {
  findAttribute,
  lookUpPrefix,
  nameAt,
  removeAttribute,
  renameAttribute,
  setAttribute,
  setValue,
} from "./model/naming";
import { locationPath } from "./query/location-path";
import { asText } from "./refusals";
import type { AttributeValues } from "./tag";
import type { TagNode } from "./tag-node";

/** `local`, `prefix:local`, `{uri}local`, or a pair of a namespace and a local name. */
export type AttributeName = string | readonly [namespace: string, localName: string];

/** @internal */
export function clarkName({ name }: Cell): string {
  return name.uri === "" ? name.local : `{${name.uri}}${name.local}`;
}

export class Attribute {
  static {
    brand(this, "Attribute");
    defineHandle(Kind.Attribute, (cell) => new this(cell));
  }

  /** @internal */
  declare readonly cell: Cell;

  /** @internal */
  constructor(cell: Cell) {
    Object.defineProperty(this, "cell", { value: cell });
  }

  get localName(): string {
    return this.cell.name.local;
  }

  set localName(local: string) {
    renameAttribute(this.cell, { ...this.cell.name, local: asText(local, "A name") });
  }

  get namespace(): string | undefined {
    return this.cell.name.uri || undefined;
  }

  set namespace(uri: string | null | undefined) {
    renameAttribute(this.cell, { local: this.localName, uri: uri ?? "" });
  }

  /** In Clark notation: `{uri}local`. */
  get universalName(): string {
    return clarkName(this.cell);
  }

  get value(): string {
    return this.cell.value;
  }

  set value(value: string) {
    setValue(this.cell, asText(value, "The value"));
  }

  /** Nothing, once the attribute is removed. */
  get parent(): TagNode | undefined {
    return handleOf(this.cell.parent);
  }

  get locationPath(): string {
    return locationPath(this.cell);
  }

  detach(): this {
    if (this.cell.parent) removeAttribute(this.cell);
    return this;
  }

  toString(): string {
    return this.value;
  }

  /** @internal */
  [INSPECT](): string {
    return `Attribute ${this.universalName}=${JSON.stringify(this.value)}`;
  }
}

/** The attributes of a tag node, like a `Map` from Clark names to values. Namespace declarations are not among them. */
export class TagAttributes implements Iterable<[string, string]> {
  /** @internal */
  declare private readonly element: Cell;

  /** @internal */
  constructor(element: Cell) {
    Object.defineProperty(this, "element", { value: element });
  }

  get size(): number {
    return this.nodes().length;
  }

  get(name: AttributeName): string | undefined {
    return this.find(name)?.value;
  }

  has(name: AttributeName): boolean {
    return this.find(name) !== undefined;
  }

  /** The attribute as an object, whose name and value can be changed. */
  node(name: AttributeName): Attribute | undefined {
    return handleOf(this.find(name));
  }

  nodes(): Attribute[] {
    return this.element.attributes.filter(({ kind }) => kind === Kind.Attribute).map((cell) => handleOf(cell));
  }

  set(name: AttributeName, value: string | number | boolean): this {
    const text = asText(value, `The value of ${String(name)}`);
    const known = this.find(name);
    if (known) setValue(known, text);
    else setAttribute(this.element, this.expand(name), text);
    return this;
  }

  update(values: AttributeValues | Iterable<readonly [AttributeName, string]>): this {
    for (const [name, value] of Symbol.iterator in values ? values : Object.entries(values)) this.set(name, value);
    return this;
  }

  /** Returns whether it was there. */
  delete(name: AttributeName): boolean {
    return this.pop(name) !== undefined;
  }

  /** Removes it, and returns its value. */
  pop(name: AttributeName): string | undefined {
    return this.node(name)?.detach().value;
  }

  clear(): void {
    for (const attribute of this.nodes()) attribute.detach();
  }

  keys(): string[] {
    return this.nodes().map(({ universalName }) => universalName);
  }

  values(): string[] {
    return this.nodes().map(({ value }) => value);
  }

  entries(): [string, string][] {
    return this.nodes().map(({ universalName, value }) => [universalName, value]);
  }

  [Symbol.iterator](): Iterator<[string, string]> {
    return this.entries().values();
  }

  toObject(): Record<string, string> {
    return Object.fromEntries(this);
  }

  /** @internal */
  [INSPECT](): object {
    return this.toObject();
  }

  /** @internal */
  private expand(name: AttributeName): ExpandedName {
    return typeof name === "string" ? nameAt(this.element, name, "") : { uri: name[0], local: name[1] };
  }

  /** @internal A name in the element's default namespace also finds the attribute that has none. */
  private find(name: AttributeName): Cell | undefined {
    const { element } = this;
    if (element.isHtml)
      return element.attributes.find((cell) => cell.name.qualified.toLowerCase() === String(name).toLowerCase());
    const written = element.attributes.find((cell) => cell.kind === Kind.Attribute && cell.name.qualified === name);
    if (written || (typeof name === "string" && !/[:{]/.test(name))) return written;
    if (typeof name === "string" && !name.includes("{") && !lookUpPrefix(element, name.split(":")[0])) return undefined;
    const { uri, local, prefix } = this.expand(name);
    const isDefault = !prefix && uri === element.scope.get("");
    return (
      findAttribute(element, { uri, local }) ?? (isDefault ? findAttribute(element, { uri: "", local }) : undefined)
    );
  }
}
