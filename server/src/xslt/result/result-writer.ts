import { XML_NAMESPACE } from "../../syntax/names";
import {
  declaredOn,
  type MarkupAttribute,
  type MarkupName,
  type MarkupSink,
  type NamespaceBinding,
  NOTHING,
} from "../../xpath/serialization/events";
import type { Item } from "../../xpath/model/items";
import type { NodeItem } from "../../xpath/model/node";

export function markupName(prefix: string, local: string, uri: string): MarkupName {
  return { qualified: prefix === "" ? local : `${prefix}:${local}`, prefix, local, uri };
}

/**
 * What instructions write to. It holds a start tag back until its attributes are complete, and gives the sink exactly
 * the namespace declarations that are needed.
 */
export class ResultWriter implements MarkupSink {
  private readonly scope = new Map([
    ["", ""],
    ["xml", XML_NAMESPACE],
  ]);
  /** What each declaration in force has replaced, and for each open element where its own begin. */
  private readonly replaced: [prefix: string, uri: string | undefined][] = [];
  private readonly marks: number[] = [];
  /** For each open element, the one whose namespaces it has all been given. */
  private readonly originals: (NodeItem | undefined)[] = [];
  private hasInheritedNamespaces = false;
  private name: MarkupName | undefined = undefined;
  private namespaces: readonly NamespaceBinding[] = NOTHING;
  private attributes: MarkupAttribute[] = [];
  private declarations: NamespaceBinding[] | undefined = undefined;
  private isAfterValue = false;

  constructor(private readonly sink: MarkupSink) {}

  get isInElement(): boolean {
    return this.marks.length > 0;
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
    this.marks.push(this.replaced.length);
    this.originals.push(undefined);
    this.hasInheritedNamespaces = false;
    this.name = name;
    this.namespaces = namespaces;
    this.attributes = attributes.length === 0 ? [] : [...attributes];
  }

  /** Inside a copy of its parent, an element needs only its own declarations, however many are in scope. */
  startCopy(element: NodeItem, inScope: () => readonly NamespaceBinding[]): void {
    const { tree, id } = element;
    const outer = this.originals.at(-1);
    const inherits = outer?.tree === tree && outer.id === tree.parent(id);
    this.startElement(tree.name(id), inherits ? declaredOn(tree, id) : inScope());
    this.originals[this.originals.length - 1] = element;
    this.hasInheritedNamespaces = inherits;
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
    this.originals[this.originals.length - 1] = undefined;
    this.namespaces = [...this.namespaces.filter(([other]) => other !== prefix), [prefix, uri]];
  }

  endElement(): void {
    this.flush();
    for (const mark = this.marks.pop()!; this.replaced.length > mark;) {
      const [prefix, uri] = this.replaced.pop()!;
      if (uri === undefined) this.scope.delete(prefix);
      else this.scope.set(prefix, uri);
    }
    this.originals.pop();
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
    this.replaced.push([prefix, this.scope.get(prefix)]);
    (this.declarations ??= []).push([prefix, uri]);
    this.scope.set(prefix, uri);
  }

  /** An attribute's name with a prefix that is bound to its namespace: its own, if that is free. */
  private declared(name: MarkupName, index: number): MarkupName {
    const { local, uri } = name;
    if (name.prefix !== "" && this.scope.get(name.prefix) === uri) return name;
    const isTaken = (prefix: string): boolean =>
      prefix === "" ||
      prefix === "xml" ||
      prefix === this.name!.prefix ||
      (this.hasInheritedNamespaces && this.scope.has(prefix)) ||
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
