import type { Span, TextBuffer } from "../../syntax/text/text-buffer";
import { encodeUtf8 } from "../../syntax/text/utf8";
import { Flag, type NodeId, NONE } from "../../syntax/tree/node";
import { valueSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { PREDEFINED_ENTITIES } from "../../syntax/values";

/** A piece of text with its range in the file. */
export interface Word extends Span {
  readonly text: string;
  /** It comes from an entity or a default, and the range is that of the whole value. */
  readonly isIndirect?: boolean;
}

/** A range of a file as a string, which knows the offsets of its parts. */
export class Passage {
  /** The last index that was converted, and its offset: parts are mostly asked for in order. */
  private index = 0;
  private offset: number;

  constructor(readonly whole: Word) {
    this.offset = whole.start;
  }

  static of(buffer: TextBuffer, { start, end }: Span): Passage {
    return new Passage({ text: buffer.slice(start, end), start, end });
  }

  /** The value of an attribute, or of a text node. */
  static ofValue(tree: Tree, node: NodeId): Passage {
    const span = valueSpan(tree, node);
    // Padding keeps every later character in its place.
    const text = tree.text
      .slice(span.start, span.end)
      .replace(/&(\w+);/g, (reference, name: string) => PREDEFINED_ENTITIES.get(name)?.padEnd(reference.length) ?? "\0")
      .replace(/&#(9|10|13|32|x0*[9ADad]|x20);/g, (reference) => " ".repeat(reference.length));
    const isIndirect = tree.has(node, Flag.Derived) || /\0|&\S|<!\[CDATA\[/.test(text);
    return new Passage(isIndirect ? { ...span, text: tree.value(node), isIndirect } : { ...span, text });
  }

  get text(): string {
    return this.whole.text;
  }

  /** By indexes into `text`. */
  part(from: number, to: number): Word {
    const text = this.text.slice(from, to);
    if (this.whole.isIndirect) return { ...this.whole, text };
    return { text, start: this.offsetOf(from), end: this.offsetOf(to) };
  }

  /** What stands between white space, or each match of a global pattern. */
  words(pattern = /[^ \t\r\n]+/g): Word[] {
    return [...this.text.matchAll(pattern)].map(({ 0: text, index }) => this.part(index, index + text.length));
  }

  private offsetOf(index: number): number {
    const between = this.text.slice(Math.min(index, this.index), Math.max(index, this.index));
    const size = /[^\0-\x7f]/.test(between) ? encodeUtf8(between).length : between.length;
    this.offset += index < this.index ? -size : size;
    this.index = index;
    return this.offset;
  }
}

/** The parts of a qualified name. */
export function splitName(word: Word): { prefix: Word | undefined; local: Word } {
  const colon = word.text.indexOf(":");
  if (colon < 0) return { prefix: undefined, local: word };
  const passage = new Passage(word);
  return { prefix: passage.part(0, colon), local: passage.part(colon + 1, word.text.length) };
}

/** The value of an attribute in no namespace, without the white space around it. */
export function attributeText(tree: Tree, element: NodeId, name: string): string | undefined {
  const attribute = tree.attribute(element, name);
  return attribute === NONE ? undefined : tree.value(attribute).trim();
}
