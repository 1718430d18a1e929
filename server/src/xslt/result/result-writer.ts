import { XML_NAMESPACE } from "../../syntax/names";
import {
  type MarkupAttribute,
  type MarkupName,
  type MarkupSink,
  type NamespaceBinding,
  NOTHING,
} from "../../xpath/serialization/events";
import type { Item } from "../../xpath/model/items";

type Scope = ReadonlyMap<string, string>;

const OUTERMOST: Scope = new Map([
  ["", ""],
  ["xml", XML_NAMESPACE],
]);

export function markupName(prefix: string, local: string, uri: string): MarkupName {
  return { qualified: prefix === "" ? local : `${prefix}:${local}`, prefix, local, uri };
}

/**
 * What instructions write to. It holds a start tag back until its attributes are complete, and gives the sink exactly
 * the namespace declarations that are needed.
 */
export class ResultWriter implements MarkupSink {
  private readonly scopes: Scope[] = [];
  private scope = OUTERMOST;
  private name: MarkupName | undefined = undefined;
  private namespaces: readonly NamespaceBinding[] = NOTHING;
  private attributes: MarkupAttribute[] = [];
  private declarations: NamespaceBinding[] | undefined = undefined;
  private isAfterValue = false;

  constructor(private readonly sink: MarkupSink) {}

  get isInElement(): boolean {
    return this.scopes.length > 0;
  }

  /** Whether attributes and namespaces can still be added. */
  get isInStartTag(): boolean {
    return this.name !== undefined;
  }

  /** Where the items of a sequence go as they are, if this is such a place. */
  get sequence(): Item[] | undefined {
    return undefined;
  }

  startElement(
    name: MarkupName,
    namespaces: readonly NamespaceBinding[],
    attributes: readonly MarkupAttribute[] = NOTHING,
  ): void {
    this.flush();
    this.scopes.push(this.scope);
    this.name = name;
    this.namespaces = namespaces;
    this.attributes = attributes.length === 0 ? [] : [...attributes];
  }

  /** Replaces an attribute of the same name. */
  attribute(name: MarkupName, value: string): void {
    const { attributes } = this;
    let index = 0;
    while (
      index < attributes.length &&
      (attributes[index].name.local !== name.local || attributes[index].name.uri !== name.uri)
    )
      index++;
    attributes[index] = { name, value };
  }

  namespace(prefix: string, uri: string): void {
    this.namespaces = [...this.namespaces.filter(([other]) => other !== prefix), [prefix, uri]];
  }

  endElement(): void {
    this.flush();
    this.scope = this.scopes.pop()!;
    this.sink.endElement();
  }

  text(value: string, isRaw?: boolean): void {
    this.isAfterValue = false;
    if (value === "") return;
    this.flush();
    this.sink.text(value, isRaw);
  }

  /** An atomic value as text. A space stands between two of them. */
  value(text: string): void {
    this.text(this.isAfterValue ? ` ${text}` : text);
    this.isAfterValue = true;
  }

  comment(value: string): void {
    this.flush();
    this.sink.comment(value);
  }

  instruction(target: string, value: string): void {
    this.flush();
    this.sink.instruction(target, value);
  }

  private flush(): void {
    this.isAfterValue = false;
    const { name, attributes } = this;
    if (!name) return;
    this.declarations = undefined;
    for (const [prefix, uri] of this.namespaces) {
      const givesWay = prefix === name.prefix ? uri !== name.uri : uri === "" && prefix !== "";
      if (!givesWay) this.declare(prefix, uri);
    }
    this.declare(name.prefix, name.uri);
    for (let index = 0; index < attributes.length; index++) {
      const attribute = attributes[index];
      if (attribute.name.uri !== "") attributes[index] = { ...attribute, name: this.declared(attribute.name, index) };
    }
    this.name = undefined;
    this.sink.startElement(name, this.declarations ?? NOTHING, attributes);
  }

  private declare(prefix: string, uri: string): void {
    if (this.scope.get(prefix) === uri) return;
    if (!this.declarations) this.scope = new Map(this.scope);
    (this.declarations ??= []).push([prefix, uri]);
    (this.scope as Map<string, string>).set(prefix, uri);
  }

  /** An attribute's name with a prefix that is bound to its namespace: its own, if that is free. */
  private declared(name: MarkupName, index: number): MarkupName {
    const { local, uri } = name;
    if (name.prefix !== "" && this.scope.get(name.prefix) === uri) return name;
    const isTaken = (prefix: string): boolean =>
      prefix === "" ||
      prefix === "xml" ||
      prefix === this.name!.prefix ||
      this.namespaces.some(([other]) => other === prefix) ||
      this.attributes.slice(0, index).some((other) => other.name.prefix === prefix);
    let { prefix } = name;
    if (isTaken(prefix)) {
      prefix = [...this.scope].find(([other, bound]) => other !== "" && bound === uri)?.[0] ?? "";
      for (let count = 1; prefix === ""; count++) if (!this.scope.has(`ns_${count}`)) prefix = `ns_${count}`;
    }
    this.declare(prefix, uri);
    return markupName(prefix, local, uri);
  }
}

/** Keeps only the text. */
export class TextSink implements MarkupSink {
  value = "";

  text(value: string): void {
    this.value += value;
  }

  startElement(): void {}
  endElement(): void {}
  comment(): void {}
  instruction(): void {}
}
