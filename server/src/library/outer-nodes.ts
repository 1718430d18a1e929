import { addContent } from "./content";
import { handleOf } from "./handles";
import type { CommentNode, ProcessingInstructionNode } from "./leaf-nodes";
import { type Cell, sibling } from "./model/cell";
import { rootOf } from "./model/change";
import { row } from "./model/walk";
import { refuse } from "./refusals";

export type OuterNode = CommentNode | ProcessingInstructionNode;

/** The comments and processing instructions before the root, or those after it. Default filters do not apply. */
export class OuterNodes implements Iterable<OuterNode> {
  /** @internal */
  private readonly document: Cell;
  /** @internal */
  private readonly isHead: boolean;

  /** @internal */
  constructor(document: Cell, isHead: boolean) {
    this.document = document;
    this.isHead = isHead;
  }

  get length(): number {
    return this.cells().length;
  }

  at(index: number): OuterNode | undefined {
    return handleOf(this.cells().at(index));
  }

  [Symbol.iterator](): Iterator<OuterNode> {
    return this.cells()
      .map((cell) => handleOf<OuterNode>(cell))
      .values();
  }

  append(...nodes: OuterNode[]): void {
    this.insert(this.length, ...nodes);
  }

  prepend(...nodes: OuterNode[]): void {
    this.insert(0, ...nodes);
  }

  insert(index: number, ...nodes: OuterNode[]): void {
    const { document, isHead } = this;
    const cells = this.cells();
    if (!Number.isInteger(index) || index < 0 || index > cells.length) {
      refuse(`The index must be from 0 to ${cells.length}, not ${index}.`);
    }
    const root = rootOf(document);
    addContent(
      { parent: document, model: root },
      nodes,
      () => cells.at(index) ?? (isHead ? root : (cells.at(-1) ?? root).next),
    );
  }

  /** @internal */
  private cells(): Cell[] {
    const direction = this.isHead ? "previous" : "next";
    const cells = [...row(sibling(rootOf(this.document), direction), direction)];
    return this.isHead ? cells.reverse() : cells;
  }
}
