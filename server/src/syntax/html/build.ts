/** From parse5's nodes to the flat tree. */
import type { DefaultTreeAdapterTypes as Html, Token } from "parse5";
import { isSpace } from "../text/characters";
import type { Span, TextBuffer } from "../text/text-buffer";
import { sequenceLength } from "../text/utf8";
import { DOCUMENT, Flag, Kind, type NodeId } from "../tree/node";
import { VOID_ELEMENTS } from "./elements";
import { HtmlTree } from "./tree";

const HTML_NAMESPACE = "http://www.w3.org/1999/xhtml";

interface Open {
  readonly node: NodeId;
  readonly children: Iterator<Html.ChildNode, undefined>;
  readonly endTag?: Span;
  /** Where the last of its content so far ends. */
  end: number;
}

export function buildTree(document: Html.Document, characters: string, text: TextBuffer, uri?: string): HtmlTree {
  return new Builder(new HtmlTree(text, uri), byteOffsets(characters, text)).build(document);
}

class Builder {
  private readonly open: Open[] = [];
  /** The parser opens a misnested element again with the same start tag. Only the first one owns it. */
  private readonly usedTags = new Set<number>();
  /** The end of the latest piece of source, in the order of the tree. */
  private reached = 0;

  constructor(
    private readonly tree: HtmlTree,
    private readonly byteOffset: (offset: number) => number,
  ) {}

  build(document: Html.Document): HtmlTree {
    const { tree, open } = this;
    open.push({ node: DOCUMENT, children: document.childNodes.values(), end: 0 });
    while (open.length > 0) {
      const child = open.at(-1)!.children.next().value;
      if (!child) this.close();
      else if ("tagName" in child) this.addElement(child);
      else if ("value" in child) this.addText(child);
      else if ("data" in child) this.addLeaf(Kind.Comment, this.spanOf(child.sourceCodeLocation), child.data, 0);
      else this.addLeaf(Kind.Doctype, this.spanOf(child.sourceCodeLocation), "", 0);
    }
    tree.lengths[DOCUMENT] = tree.text.length;
    return tree;
  }

  private addElement(element: Html.Element | Html.Template): void {
    const { tree, usedTags } = this;
    const location = element.sourceCodeLocation;
    const isTyped = !!location?.startTag && usedTags.size < usedTags.add(location.startOffset).size;
    const tag = this.spanOf(isTyped ? location.startTag : undefined);
    const endTag = isTyped && location.endTag ? this.spanOf(location.endTag) : undefined;
    const isVoid =
      element.namespaceURI === HTML_NAMESPACE
        ? VOID_ELEMENTS.has(element.tagName)
        : element.childNodes.length === 0 && tree.text.slice(tag.end - 2, tag.end) === "/>";
    const flags = !isTyped ? Flag.Derived : endTag ? 0 : isVoid ? Flag.SelfClosed : Flag.Unclosed;
    const node = this.add(Kind.Element, tag, "", flags, element.tagName);
    tree.tagEnds[node] = tag.end;
    const { childNodes } = "content" in element ? element.content : element;
    this.open.push({ node, children: childNodes.values(), endTag, end: tag.end });
    this.pass(tag);
    for (const { prefix, name, value } of element.attrs) {
      const qualified = prefix ? `${prefix}:${name}` : name;
      const key = qualified.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
      const own = isTyped && location.attrs && Object.hasOwn(location.attrs, key) ? location.attrs[key] : undefined;
      const span = own ? this.attributeSpan(own, tag) : { start: tag.start, end: tag.start };
      this.add(Kind.Attribute, span, value, own ? Flag.Escaped : Flag.Derived, qualified);
    }
  }

  /** parse5 ends an attribute at its name if no space follows the closing quote, or if nothing follows the `=`. */
  private attributeSpan(location: Token.Location, tag: Span): Span {
    const { start, end } = this.spanOf(location);
    const { text } = this.tree;
    if (text.bytes[text.afterSpace(end)] !== "=".charCodeAt(0)) return { start, end };
    const rest = /^\s*=\s*("[^"]*"|'[^']*')?/.exec(text.slice(end, tag.end))![0];
    return { start, end: end + new TextEncoder().encode(rest).length };
  }

  /** The parser moves white space that follows `</body>` into the body. It stays outside here. */
  private addText({ value, sourceCodeLocation }: Html.TextNode): void {
    const { start, end } = this.spanOf(sourceCodeLocation);
    const limit = this.open.at(-1)!.endTag?.start ?? end;
    const isBlank = !/[^ \t\r\n]/.test(value);
    if (isBlank && start >= limit) return;
    const outside = end > limit ? this.tree.text.slice(limit, end).replace(/<\/(body|html)\s*>/gi, "") : "";
    const isClipped = end > limit && start < limit && outside.trim() === "";
    const inside = isClipped ? value.slice(0, value.length - outside.replace(/\r\n/g, "\n").length) : value;
    const flags = Flag.Escaped | (isBlank ? Flag.Blank : 0);
    this.addLeaf(Kind.Text, { start, end: isClipped ? limit : end }, inside || value, flags);
  }

  private addLeaf(kind: Kind, span: Span, value: string, flags: number): void {
    this.add(kind, span, value, flags);
    this.pass(span);
  }

  private add(kind: Kind, { start, end }: Span, value: string, flags: number, name = ""): NodeId {
    const { tree } = this;
    if (tree.count === tree.kinds.length) tree.reserve(tree.count * 2);
    const node = tree.count++;
    tree.kinds[node] = kind;
    tree.flags[node] = flags;
    tree.nameIds[node] = name === "" ? 0 : tree.internName(name);
    tree.starts[node] = start;
    tree.lengths[node] = end - start;
    tree.sizes[node] = 1;
    tree.parentDistances[node] = node - this.open.at(-1)!.node;
    tree.values.push(value);
    tree.tagEnds.push(end);
    return node;
  }

  private close(): void {
    const { tree, open } = this;
    const closing = open.at(-1)!;
    const { node, endTag } = closing;
    if (endTag) this.pass(endTag);
    open.pop();
    tree.sizes[node] = tree.count - node;
    if (node === DOCUMENT) return;
    let end = endTag?.end ?? closing.end;
    // Without an end tag, the indentation of what follows is in the element, but is not its to move or remove.
    while (!endTag && end > tree.tagEnds[node] && isSpace(tree.text.bytes[end - 1])) end--;
    tree.lengths[node] = end - tree.starts[node];
    const parent = open.at(-1)!;
    parent.end = Math.max(parent.end, closing.end);
    if (tree.has(node, Flag.Unbalanced) && parent.node !== DOCUMENT) tree.flags[parent.node] |= Flag.Unbalanced;
  }

  /** Notes a piece of source in the innermost open element. */
  private pass({ start, end }: Span): void {
    const innermost = this.open.at(-1)!;
    if (start < this.reached && innermost.node !== DOCUMENT) this.tree.flags[innermost.node] |= Flag.Unbalanced;
    this.reached = end;
    innermost.end = Math.max(innermost.end, end);
  }

  /** What has no source is at the place that was reached. */
  private spanOf(location: Token.Location | null | undefined): Span {
    if (!location) return { start: this.reached, end: this.reached };
    return { start: this.byteOffset(location.startOffset), end: this.byteOffset(location.endOffset) };
  }
}

/** parse5 counts UTF-16 code units. */
function byteOffsets(characters: string, { bytes, length }: TextBuffer): (offset: number) => number {
  if (characters.length === length) return (offset) => Math.min(offset, length);
  const offsets = new Int32Array(characters.length);
  for (let unit = 0, at = 0; unit < characters.length; unit++) {
    const size = sequenceLength(bytes[at]);
    offsets[unit] = at;
    if (size === 4) offsets[++unit] = at;
    at += size;
  }
  return (offset) => offsets[offset] ?? length;
}
