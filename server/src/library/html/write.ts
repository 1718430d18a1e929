/**
 * Writes changed HTML. Its text is not the sum of its nodes: tags are implied, left out, stray or misnested. So a
 * document is written as edits to its source, and then parsed again to see that a browser reads the tree that is meant.
 */
import { outlineOf } from "../../edit/html-check";
import { Writer } from "../../edit/writer";
import { RAW_TEXT_ELEMENTS, VOID_ELEMENTS } from "../../syntax/html/elements";
import { parseHtml } from "../../syntax/html/parse";
import { applyEdits, type TextEdit } from "../../syntax/text/edits";
import { decodeUtf8 } from "../../syntax/text/utf8";
import { DOCUMENT, Flag, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import { endTagSpan, nameSpan, nodeSpan, startTagSpan, valueSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { newlineOf } from "../../edit/indentation";
import { type Cell, Source } from "../model/cell";
import { rootOf } from "../model/change";
import { flatSubtree } from "../model/flat-view";
import { stringValue, visit } from "../model/walk";
import { refuse } from "../refusals";

/** The parser drops a line break right after their start tag. */
const EATS_NEWLINE = new Set(["pre", "textarea", "listing"]);

export function writeHtml(root: Cell, encoding: string): string {
  const markup = new Markup(new Writer({ encoding, newline: newlineOf(root.source.tree.text) }));
  if (root.kind !== Kind.Document) return markup.of(root);
  const meant = outlineOfRoot(rootOf(root));
  const isFaithful = (html: string): boolean => {
    const tree = parseHtml(html);
    return outlineOfRoot(new Source(tree).cell(tree.root)) === meant;
  };
  const patched = new Patch(root, markup).apply();
  if (patched !== undefined && isFaithful(patched)) return patched;
  const explicit = markup.of(root);
  if (isFaithful(explicit)) return explicit;
  return refuse("HTML cannot express this tree: a browser would move or drop a node that is not allowed in its place.");
}

function outlineOfRoot(root: Cell): string {
  const tree = flatSubtree(root);
  return outlineOf([{ tree, node: tree.root }]);
}

/** Whether it has source text in HTML. */
function isTyped({ id, source: { tree } }: Cell): boolean {
  return id !== NONE && tree.dialect.html !== undefined && !tree.has(id, Flag.Derived);
}

function isRenamed({ id, name, source }: Cell): boolean {
  return name !== source.tree.name(id);
}

/** Spells nodes, with every tag that they need. */
class Markup {
  constructor(private readonly writer: Writer) {}

  of(root: Cell): string {
    let html = "";
    visit(
      root,
      (cell) => {
        html += cell.kind === Kind.Element ? this.startTag(cell) : cell.canHoldChildren ? "" : this.leaf(cell, true);
        return cell.canHoldChildren;
      },
      (cell) => (html += cell.kind === Kind.Element ? this.endTag(cell) : ""),
    );
    return html;
  }

  /** `followsTag`: nothing stands between the parent's start tag and its first child. */
  leaf(cell: Cell, followsTag: boolean): string {
    const { kind, parent, source, id } = cell;
    const { start, end } = isTyped(cell) && cell.isClean ? nodeSpan(source.tree, id) : { start: 0, end: 0 };
    const typed = source.tree.text.slice(start, end);
    if (kind === Kind.Instruction) refuse("HTML has no processing instructions.");
    if (kind === Kind.Comment && /^-?>/.test(cell.value)) refuse('A comment in HTML cannot start with ">" or "->".');
    if (kind !== Kind.Text) return kind === Kind.Comment ? typed || `<!--${this.writer.literal(cell.value)}-->` : typed;
    const around = parent?.name.qualified ?? "";
    if (RAW_TEXT_ELEMENTS.has(around)) return this.rawText(cell, around);
    if (EATS_NEWLINE.has(around) && parent!.first === cell) {
      return this.writer.text(followsTag && cell.value.startsWith("\n") ? `\n${cell.value}` : cell.value);
    }
    return typed && cell.moves === 0 && !typed.includes("<") ? typed : this.writer.text(cell.value);
  }

  private rawText(text: Cell, name: string): string {
    if (text.parent!.first === text && stringValue(text.parent!).toLowerCase().includes(`</${name}`)) {
      refuse(`The text of <${name}> cannot hold "</${name}", as that would end it.`);
    }
    return this.writer.literal(text.value);
  }

  startTag(element: Cell): string {
    const { source, id, name, attributes } = element;
    if (VOID_ELEMENTS.has(name.qualified) && element.first) refuse(`<${name.qualified}> cannot have content in HTML.`);
    if (!isTyped(element)) return `<${name.qualified}${attributes.map((each) => this.attribute(each)).join("")}>`;
    const { tree } = source;
    const tag = startTagSpan(tree, id);
    let at = nameSpan(tree, id).end;
    let html = isRenamed(element) ? `<${name.qualified}` : tree.text.slice(tag.start, at);
    for (const node of tree.attributes(id).filter((each) => !tree.has(each, Flag.Derived))) {
      const { start, end } = nodeSpan(tree, node);
      const attribute = attributes.find((each) => each.id === node);
      if (attribute) html += tree.text.slice(at, start) + this.typedAttribute(attribute);
      at = end;
    }
    // One that came from a second <html> or <body> tag is still there.
    for (const attribute of attributes)
      if (!isTyped(attribute) && !attribute.isClean) html += this.attribute(attribute);
    const end = tree.text.slice(at, tag.end);
    return html + (tree.has(id, Flag.SelfClosed) && !this.closesItself(element) ? end.replace(/\s*\/>$/, ">") : end);
  }

  endTag(element: Cell): string {
    if (this.closesItself(element)) return "";
    const { source, id, name } = element;
    const span = isTyped(element) && !isRenamed(element) ? endTagSpan(source.tree, id) : undefined;
    return span ? source.tree.text.slice(span.start, span.end) : `</${name.qualified}>`;
  }

  /** A void element, or one of SVG or MathML that is written `<a/>`. */
  private closesItself(element: Cell): boolean {
    if (VOID_ELEMENTS.has(element.name.qualified)) return true;
    return (
      isTyped(element) && element.source.tree.has(element.id, Flag.SelfClosed) && !isRenamed(element) && !element.first
    );
  }

  private attribute({ name, value }: Cell): string {
    return this.writer.attribute(name.qualified, value);
  }

  private typedAttribute(attribute: Cell): string {
    const { tree } = attribute.source;
    const { start, end } = nodeSpan(tree, attribute.id);
    if (attribute.isClean) return tree.text.slice(start, end);
    const opening = tree.text.slice(start, valueSpan(tree, attribute.id).start);
    const quote = opening.at(-1)!;
    if (isRenamed(attribute) || !`"'`.includes(quote)) return this.attribute(attribute).trimStart();
    return opening + this.writer.attributeValue(attribute.value, quote) + quote;
  }
}

/** The edits that turn a document's source into its changed tree. */
class Patch {
  private readonly edits: TextEdit[] = [];
  private readonly tree: Tree;
  /** By node, whether it is still where it was parsed. */
  private readonly stays: Uint8Array;
  /** Where a node that is new at this point goes, and the end tags that were left out and must then come first. */
  private offset = 0;
  private closers = "";

  constructor(
    private readonly document: Cell,
    private readonly markup: Markup,
  ) {
    this.tree = document.source.tree;
    this.stays = new Uint8Array(this.tree.count);
  }

  /** Nothing if the edits overlap, as they may where tags are misnested. */
  apply(): string | undefined {
    const { tree, edits } = this;
    visit(
      this.document,
      (cell) => this.enter(cell),
      (cell) => this.leave(cell),
    );
    for (let node = DOCUMENT + 1; node < tree.count; node = tree.afterAttributes(node))
      if (!this.stays[node]) this.cut(node);
    edits.sort((left, right) => left.start - right.start || left.end - right.end);
    const overlaps = edits.some(({ start }, index) => index > 0 && start < edits[index - 1].end);
    return overlaps ? undefined : decodeUtf8(applyEdits(tree.text, edits));
  }

  private enter(cell: Cell): boolean {
    const { tree } = this;
    if (cell.kind === Kind.Document) return true;
    const isInPlace = cell.source === this.document.source && cell.id !== NONE && cell.moves === 0;
    if (!isInPlace || !(cell.canHoldChildren || cell.isClean)) {
      this.insert(cell);
      return false;
    }
    this.stays[cell.id] = 1;
    this.closers = "";
    if (!cell.canHoldChildren) this.offset = nodeSpan(tree, cell.id).end;
    else this.startTag(cell);
    return cell.canHoldChildren;
  }

  private insert(cell: Cell): void {
    const { offset, tree } = this;
    const parent = cell.parent!;
    const followsTag = isTyped(parent) && offset === startTagSpan(tree, parent.id).end;
    const text = this.closers + (cell.canHoldChildren ? this.markup.of(cell) : this.markup.leaf(cell, followsTag));
    this.edits.push({ start: offset, end: offset, text });
    this.closers = "";
  }

  private startTag(element: Cell): void {
    const { tree } = this;
    const { id } = element;
    const span = isTyped(element) ? startTagSpan(tree, id) : { start: tree.starts[id], end: tree.starts[id] };
    const isTouched = isRenamed(element) || element.attributes.some((each) => !each.isClean);
    if (isTyped(element) ? !element.isClean : isTouched)
      this.edits.push({ ...span, text: this.markup.startTag(element) });
    this.offset = span.end;
    if (EATS_NEWLINE.has(tree.name(id).qualified)) {
      const first = tree.firstChild(id);
      this.offset = first === NONE ? (endTagSpan(tree, id)?.start ?? span.end) : tree.starts[first];
    }
  }

  private leave(element: Cell): void {
    if (element.kind === Kind.Document) return;
    const { tree, offset } = this;
    const span = endTagSpan(tree, element.id);
    const text = this.markup.endTag(element);
    if (!span && !isRenamed(element) && !tree.has(element.id, Flag.SelfClosed)) {
      this.closers += text;
      return;
    }
    if (!element.isClean) this.edits.push({ ...(span ?? { start: offset, end: offset }), text });
    this.offset = span?.end ?? offset;
    this.closers = "";
  }

  /** Each piece on its own, as those of an element need not be one stretch of the text. */
  private cut(node: NodeId): void {
    const { tree } = this;
    if (tree.has(node, Flag.Derived)) return;
    const isElement = tree.kind(node) === Kind.Element;
    const spans = isElement ? [startTagSpan(tree, node), endTagSpan(tree, node)] : [nodeSpan(tree, node)];
    for (const span of spans) if (span) this.edits.push({ ...span, text: "" });
  }
}
