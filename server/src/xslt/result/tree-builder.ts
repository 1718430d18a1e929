import { plainDialect } from "../../syntax/dialect";
import { NameTable, NO_NAME } from "../../syntax/names";
import { Builder } from "../../syntax/scan/builder";
import { TextBuffer } from "../../syntax/text/text-buffer";
import { DOCUMENT, Flag, Kind, type NodeId } from "../../syntax/tree/node";
import { Tree } from "../../syntax/tree/tree";
import { madeTrees } from "../../xpath/functions/new-nodes";
import { NodeItem } from "../../xpath/model/node";
import {
  type MarkupAttribute,
  type MarkupName,
  type MarkupSink,
  type NamespaceBinding,
  rawTextRuns,
  type TextRun,
} from "../../xpath/serialization/events";

const NO_TEXT = new TextBuffer("");
const DIALECT = plainDialect();

/** Most fragments are one text node. Arrays this small live on the heap, and are quick to make. */
const FIRST_CAPACITY = 4;

export class ResultNames {
  readonly table = new NameTable();
  private readonly spellings = new Map<string, number>();

  idOf(qualified: string, uri = ""): number {
    let spelling = this.spellings.get(qualified);
    if (spelling === undefined) this.spellings.set(qualified, (spelling = this.table.intern(qualified)));
    return this.table.withNamespace(spelling, uri);
  }
}

/** Builds a tree that has no source text: all its nodes are derived. */
export class TreeBuilder implements MarkupSink {
  private readonly tree: Tree;
  private readonly builder: Builder;
  private runs: TextRun[] = [];

  constructor(
    private readonly names: ResultNames,
    baseUri: string | undefined,
  ) {
    this.tree = new Tree(NO_TEXT, names.table, DIALECT, baseUri, FIRST_CAPACITY);
    this.builder = new Builder(this.tree);
  }

  startElement(
    name: MarkupName,
    namespaces: readonly NamespaceBinding[],
    attributes: readonly MarkupAttribute[],
  ): void {
    const { names } = this;
    this.endText();
    const element = this.add(Kind.Element, names.idOf(name.qualified, name.uri), undefined);
    for (const [prefix, uri] of namespaces) {
      this.add(Kind.NamespaceDeclaration, names.idOf(prefix === "" ? "xmlns" : `xmlns:${prefix}`), uri, element);
    }
    for (const each of attributes)
      this.add(Kind.Attribute, names.idOf(each.name.qualified, each.name.uri), each.value, element);
    this.builder.endStartTag(element, 0, namespaces.length > 0 ? Flag.Declares : 0);
  }

  endElement(): void {
    this.endText();
    this.builder.closeElement(0);
  }

  text(value: string, isRaw = false): void {
    this.runs.push([value, isRaw]);
  }

  comment(value: string): void {
    this.endText();
    this.add(Kind.Comment, NO_NAME, value);
  }

  instruction(target: string, value: string): void {
    this.endText();
    this.add(Kind.Instruction, this.names.idOf(target), value);
  }

  /** The document node. */
  finish(): NodeItem {
    this.endText();
    this.tree.sizes[DOCUMENT] = this.tree.count;
    madeTrees.add(this.tree);
    return new NodeItem(this.tree, DOCUMENT);
  }

  private endText(): void {
    const { runs, tree } = this;
    if (runs.length === 0) return;
    this.runs = [];
    const node = this.add(
      Kind.Text,
      NO_NAME,
      runs.reduce((text, [value]) => text + value, ""),
    );
    if (!runs.some(([, isRaw]) => isRaw)) return;
    rawTextRuns.set(tree, (rawTextRuns.get(tree) ?? new Map<NodeId, readonly TextRun[]>()).set(node, runs));
  }

  private add(kind: Kind, nameId: number, value: string | undefined, parent = this.builder.parent): NodeId {
    return this.builder.add(
      kind,
      Flag.Derived,
      nameId,
      0,
      value === undefined ? 0 : this.tree.derived.add(value),
      parent,
    );
  }
}
