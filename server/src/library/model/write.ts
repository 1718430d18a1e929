/** Writes cells as XML. Whatever has not changed is copied from its source, down to the spaces in a changed tag. */
import { checkComment, checkNCName } from "../../edit/checks";
import { newlineOf } from "../../edit/indentation";
import { usesPrefix } from "../../edit/inheritance";
import { Writer } from "../../edit/writer";
import { unicodeWidth } from "../../syntax/encoding/detect";
import { type Scope, withDeclarations } from "../../syntax/scope";
import type { Span } from "../../syntax/text/text-buffer";
import { Flag, isChildKind, Kind, NONE } from "../../syntax/tree/node";
import { endTagSpan, nameSpan, nodeSpan, startTagSpan, valueSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { writeHtml } from "../html/write";
import { checked } from "../refusals";
import type { Cell } from "./cell";
import { flatSubtree } from "./flat-view";
import { BASE_SCOPE } from "./scope";
import { visit } from "./walk";

const ENTITY_REFERENCE = /&(?!#|(lt|gt|amp|quot|apos);)/;

/** A document with its prolog; any other node so that it stands alone. */
export function writeCell(root: Cell, encoding = "UTF-8"): string {
  return checked(() => (root.isHtml ? writeHtml(root, encoding) : new XmlOutput(root, encoding).write()));
}

function slice(tree: Tree, { start, end }: Span): string {
  return tree.text.slice(start, end);
}

class XmlOutput {
  private readonly parts: string[] = [];
  private readonly writer: Writer;
  /** The tree whose prolog is written, so that its entities and defaults hold. */
  private readonly home: Tree | undefined;
  private readonly isUnicode: boolean;
  /** What the written declarations bind, for each open element. */
  private readonly scopes: Scope[] = [BASE_SCOPE];
  /** The last two characters of the text that has just been written. */
  private textEnd = "";
  /** How many more nodes the entity reference that was written stands for. */
  private covered = 0;

  constructor(
    private readonly root: Cell,
    encoding: string,
  ) {
    const { tree } = root.source;
    this.home = root.kind === Kind.Document ? tree : undefined;
    this.isUnicode = unicodeWidth(encoding) > 0;
    this.writer = new Writer({ xml11: tree.dialect.xml11, encoding, newline: newlineOf(tree.text) });
  }

  write(): string {
    visit(
      this.root,
      (cell) => this.enter(cell),
      (cell) => this.leave(cell),
    );
    return this.parts.join("");
  }

  private enter(cell: Cell): boolean {
    if (this.covered > 0) this.covered--;
    else if (cell.kind === Kind.Document) return true;
    else if (cell.kind === Kind.Element) return this.element(cell);
    else if (cell.kind === Kind.Text) for (const piece of cell.pieces ?? [cell]) this.addText(this.text(piece));
    else if (cell.kind === Kind.EmptyText) this.entityRun(cell);
    else this.add(isChildKind(cell.kind) ? this.remark(cell) : this.spelling(cell));
    return false;
  }

  private leave(cell: Cell): void {
    if (cell.kind === Kind.Document) return;
    this.scopes.pop();
    const { tree } = cell.source;
    const span = cell.isWritten ? endTagSpan(tree, cell.id) : undefined;
    if (!span && !cell.first) return;
    const rest = span ? slice(tree, span).slice("</".length + tree.name(cell.id).qualified.length) : ">";
    this.add(`</${cell.name.qualified}${rest}`);
  }

  private add(markup: string): void {
    this.parts.push(markup);
    this.textEnd = "";
  }

  /** Two texts that meet must not form `]]>`, nor one line end out of two. */
  private addText(spelling: string): void {
    const { textEnd } = this;
    let text = spelling;
    if (textEnd.endsWith("\r") && /^[\n\u0085]/.test(text)) this.parts.push("\n");
    else if ((textEnd + text.slice(0, 2)).includes("]]>")) text = text.replace(">", "&gt;");
    this.parts.push(text);
    this.textEnd = (textEnd + text.slice(-2)).slice(-2);
  }

  private spelling({ source, id }: Cell): string {
    return slice(source.tree, nodeSpan(source.tree, id));
  }

  /** Whether the characters of another tree can be written here as they are. */
  private isCompatible(tree: Tree): boolean {
    return this.isUnicode && tree.dialect.xml11 === this.writer.xml11;
  }

  /** Whether all of a tree's text means here what it means there. */
  private readsAlike(tree: Tree): boolean {
    return tree === this.home || (!tree.dialect.dtd && this.isCompatible(tree));
  }

  /** The source of a value, if it can stand. */
  private kept(cell: Cell, span: (tree: Tree, node: number) => Span): string | undefined {
    if (!cell.isWritten || cell.newValue !== undefined) return undefined;
    const { tree } = cell.source;
    const text = slice(tree, span(tree, cell.id));
    if (this.readsAlike(tree)) return text;
    const isTokenized = cell.kind === Kind.Attribute && tree.attributeType(cell.id) !== "CDATA";
    return this.isCompatible(tree) && !isTokenized && !ENTITY_REFERENCE.test(text) ? text : undefined;
  }

  private text(cell: Cell): string {
    return this.kept(cell, nodeSpan) ?? this.writer.text(cell.value);
  }

  private remark(cell: Cell): string {
    const { kind, name, value } = cell;
    if (cell.isHtml && kind === Kind.Comment) checkComment(value);
    const markup = kind === Kind.Comment ? `<!--${value}-->` : `<?${name.qualified}${value && ` ${value}`}?>`;
    return this.kept(cell, nodeSpan) ?? this.writer.literal(markup);
  }

  /** References to entities that hold markup stay, as long as all the nodes that they stand for still follow. */
  private entityRun(run: Cell): void {
    const { tree } = run.source;
    if (!run.isWritten || !this.readsAlike(tree)) return;
    const end = tree.after(tree.parent(run.id));
    let count = 0;
    let { next } = run;
    for (let node = run.id + 1; node < end && tree.has(node, Flag.Derived); node = tree.after(node), count++) {
      if (next?.id !== node || next.source !== run.source || !next.isClean || next.isDisplaced) return;
      next = next.next;
    }
    this.covered = count;
    this.addText(this.spelling(run));
  }

  /** Returns whether its content and its end tag are still to be written. */
  private element(cell: Cell): boolean {
    const { tree } = cell.source;
    const outer = this.scopes.at(-1)!;
    const missing = cell === this.root || cell.isDisplaced ? missingDeclarations(cell, outer) : [];
    const declarations = missing.map(([prefix, uri]) => this.writer.declaration(prefix, uri)).join("");
    const opening = `<${this.name(cell)}${declarations}`;
    if (cell.isClean && cell.isWritten && this.readsAlike(tree)) {
      this.add(opening + tree.text.slice(nameSpan(tree, cell.id).end, nodeSpan(tree, cell.id).end));
      return false;
    }
    const own = cell.attributes.filter(({ kind }) => kind === Kind.NamespaceDeclaration);
    const bound = [...missing, ...own.map(({ name, value }) => [name.declares!, value] as const)];
    this.scopes.push(bound.length === 0 ? outer : withDeclarations(outer, bound));
    this.add(opening + this.attributes(cell) + this.tagEnd(cell));
    return true;
  }

  private name({ name, source, id, isHtml }: Cell): string {
    if (isHtml) checkNCName(name.local);
    const isKnown = source.tree === this.home && id !== NONE && source.tree.name(id) === name;
    return isKnown ? name.qualified : this.writer.literal(name.qualified);
  }

  private attributes(element: Cell): string {
    const { source, id, name } = element;
    const { tree } = source;
    const keepsDefaults = tree === this.home && element.isWritten && tree.name(id).qualified === name.qualified;
    let text = "";
    let quote = '"';
    for (const attribute of element.attributes) {
      if (attribute.isWritten) {
        text += this.writtenAttribute(attribute);
        quote = text.at(-1)!;
      } else if (!keepsDefaults || !attribute.isClean) {
        text += this.writer.attribute(this.name(attribute), attribute.value, quote);
      }
    }
    return text;
  }

  private writtenAttribute(attribute: Cell): string {
    const { source, id } = attribute;
    const { tree } = source;
    const name = nameSpan(tree, id);
    const space = tree.text.slice(endInTag(tree, id - 1), name.start);
    const equals = tree.text.slice(name.end, valueSpan(tree, id).start);
    const quote = equals.at(-1)!;
    const value = this.kept(attribute, valueSpan) ?? this.writer.attributeValue(attribute.value, quote);
    return space + this.name(attribute) + equals + value + quote;
  }

  private tagEnd(element: Cell): string {
    if (!element.isWritten) return element.first ? ">" : "/>";
    const { source, id } = element;
    const { tree } = source;
    let last = tree.afterAttributes(id) - 1;
    while (tree.has(last, Flag.Derived)) last--;
    const end = tree.text.slice(endInTag(tree, last), startTagSpan(tree, id).end);
    return tree.has(id, Flag.SelfClosed) && element.first ? `${end.slice(0, -2).trimEnd()}>` : end;
  }
}

/** Where an attribute ends, or an element's name. */
function endInTag(tree: Tree, node: number): number {
  return (tree.kind(node) === Kind.Element ? nameSpan : nodeSpan)(tree, node).end;
}

/** What an element must declare to keep its meaning where `outer` is in force. */
function missingDeclarations(element: Cell, outer: Scope): (readonly [string, string])[] {
  let flat: Tree | undefined;
  return [...element.context].filter(([prefix, uri]) => {
    if ((outer.get(prefix) ?? "") === uri || (prefix !== "" && uri === "")) return false;
    if (element.attributes.some(({ name }) => name.declares === prefix)) return false;
    // Any word in a parsed value may be a name in the default namespace.
    if (prefix === element.name.prefix || (prefix === "" && element.id !== NONE)) return true;
    if (element.isClean) return usesPrefix(element.source.tree, element.id, prefix, () => false);
    flat ??= flatSubtree(element);
    return usesPrefix(flat, flat.root, prefix, () => false);
  });
}
