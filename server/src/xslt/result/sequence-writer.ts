import { DOCUMENT } from "../../syntax/tree/node";
import { parentlessTrees } from "../../xpath/model/context";
import type { Item } from "../../xpath/model/items";
import { NodeItem } from "../../xpath/model/node";
import type { MarkupAttribute, MarkupName, MarkupSink, NamespaceBinding } from "../../xpath/serialization/events";
import { ResultWriter } from "./result-writer";
import { type ResultNames, TreeBuilder } from "./tree-builder";

/** Makes an item of each outermost node. */
class ItemSink implements MarkupSink {
  readonly items: Item[] = [];
  private builder: TreeBuilder | undefined;
  private depth = 0;

  constructor(
    private readonly names: ResultNames,
    private readonly baseUri: string | undefined,
  ) {}

  startElement(
    name: MarkupName,
    namespaces: readonly NamespaceBinding[],
    attributes: readonly MarkupAttribute[],
  ): void {
    this.depth++;
    this.write((builder) => builder.startElement(name, namespaces, attributes));
  }

  endElement(): void {
    this.depth--;
    this.write((builder) => builder.endElement());
  }

  text(value: string, isRaw?: boolean): void {
    this.write((builder) => builder.text(value, isRaw));
  }

  comment(value: string): void {
    this.write((builder) => builder.comment(value));
  }

  instruction(target: string, value: string): void {
    this.write((builder) => builder.instruction(target, value));
  }

  private write(add: (builder: TreeBuilder) => void): void {
    add((this.builder ??= new TreeBuilder(this.names, this.baseUri)));
    if (this.depth > 0) return;
    const { tree } = this.builder.finish();
    if (tree.root > DOCUMENT) parentlessTrees.add(tree);
    this.items.push(new NodeItem(tree, DOCUMENT + 1));
    this.builder = undefined;
  }
}

/** The result of a function, or of a variable with `as`: a sequence, and not a tree. */
export class SequenceWriter extends ResultWriter {
  private readonly itemSink: ItemSink;

  constructor(names: ResultNames, baseUri: string | undefined) {
    const sink = new ItemSink(names, baseUri);
    super(sink);
    this.itemSink = sink;
  }

  override get sequence(): Item[] | undefined {
    return this.isInElement ? undefined : this.itemSink.items;
  }

  /** Outside an element, even empty text is an item. */
  override text(value: string, isRaw?: boolean): void {
    if (this.isInElement) super.text(value, isRaw);
    else this.itemSink.text(value, isRaw);
  }
}
