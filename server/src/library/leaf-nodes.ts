import { Kind } from "../syntax/tree/node";
import { brand } from "./brand";
import { defineHandle, handleOf } from "./handles";
import type { Cell } from "./model/cell";
import { newLeaf } from "./model/change";
import { setValue } from "./model/naming";
import { NodeBase } from "./node-base";
import { asText } from "./refusals";

/** A node that has content and no children. */
export abstract class LeafNode extends NodeBase {
  /** With references and CDATA sections resolved. */
  get content(): string {
    return this.cell.value;
  }

  set content(content: string) {
    setValue(this.cell, asText(content, "The content"));
  }

  /** Whether the other is of the same kind and has the same content. A text node also equals its string. */
  equals(other: NodeBase | string): boolean {
    const { kind, name, value } = this.cell;
    if (typeof other === "string") return kind === Kind.Text && value === other;
    return kind === other.cell.kind && name.qualified === other.cell.name.qualified && value === other.cell.value;
  }
}

export class TextNode extends LeafNode {
  static {
    brand(this, "TextNode");
    defineHandle(Kind.Text, (cell) => new this(cell));
  }

  constructor(content: string);
  /** @internal */
  constructor(cell: Cell);
  constructor(content: string | Cell) {
    super(typeof content === "string" ? newLeaf(Kind.Text, content) : content);
  }

  /** The content, not escaped. */
  override toString(): string {
    return this.content;
  }
}

export class CommentNode extends LeafNode {
  static {
    brand(this, "CommentNode");
    defineHandle(Kind.Comment, (cell) => new this(cell));
  }
}

export class ProcessingInstructionNode extends LeafNode {
  static {
    brand(this, "ProcessingInstructionNode");
    defineHandle(Kind.Instruction, (cell) => new this(cell));
  }

  get target(): string {
    return this.cell.name.qualified;
  }
}

export function newCommentNode(content: string): CommentNode {
  return handleOf(newLeaf(Kind.Comment, asText(content, "The content")));
}

export function newProcessingInstructionNode(target: string, content: string = ""): ProcessingInstructionNode {
  return handleOf(newLeaf(Kind.Instruction, asText(content, "The content"), asText(target, "The target")));
}
