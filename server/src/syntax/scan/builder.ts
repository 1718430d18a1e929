import type { Columns } from "../tree/columns";
import { DOCUMENT, Flag, type Kind, type NodeId, NONE } from "../tree/node";

/** A tag that has not found its partner. An end tag has no node. */
export interface LooseTag {
  readonly node: NodeId;
  readonly spelling: number;
  readonly start: number;
  readonly end: number;
  /** It is unfinished, and has been reported as such. */
  readonly broken: boolean;
}

/**
 * Appends the scanner's tokens to columns, and pairs the tags that plainly belong together: those of one name with
 * nothing loose between them. It leaves the others to structure/, which makes the result independent of where
 * scanning began.
 */
export class Builder {
  /** Elements that await their end tag. */
  readonly open: NodeId[] = [];
  readonly loose: LooseTag[] = [];
  /** The innermost of them, or the document. */
  parent: NodeId = DOCUMENT;

  constructor(readonly nodes: Columns) {}

  add(kind: Kind, flags: number, nameId: number, start: number, length: number, parent: NodeId): NodeId {
    const { nodes } = this;
    const node = nodes.count;
    if (node === nodes.kinds.length) nodes.reserve(node + (node >> 1) + 16);
    nodes.count = node + 1;
    nodes.kinds[node] = kind;
    nodes.flags[node] = flags;
    nodes.nameIds[node] = nameId;
    nodes.starts[node] = start;
    nodes.lengths[node] = length;
    nodes.sizes[node] = 1;
    nodes.parentDistances[node] = node - parent;
    return node;
  }

  endStartTag(element: NodeId, end: number, flags: number): void {
    this.nodes.flags[element] |= flags;
    this.extend(element, end);
    if (flags & Flag.SelfClosed) return;
    this.open.push(element);
    this.parent = element;
  }

  /** The spelling that would close the innermost element, or `NONE`. */
  get awaited(): number {
    const { nodes, parent } = this;
    return this.open.length === 0 || nodes.flags[parent] & Flag.Broken ? NONE : nodes.nameIds[parent];
  }

  closeElement(end: number): void {
    const { open } = this;
    this.extend(open.pop()!, end);
    this.parent = open.length > 0 ? open[open.length - 1] : DOCUMENT;
  }

  addLooseEndTag(spelling: number, start: number, end: number, broken: boolean): void {
    this.loosenOpenElements();
    this.loose.push({ node: NONE, spelling, start, end, broken });
  }

  loosenOpenElements(): void {
    const { nameIds, starts, lengths, flags } = this.nodes;
    for (const node of this.open.splice(0)) {
      const broken = (flags[node] & Flag.Broken) !== 0;
      this.loose.push({
        node,
        spelling: nameIds[node],
        start: starts[node],
        end: starts[node] + lengths[node],
        broken,
      });
    }
    this.parent = DOCUMENT;
  }

  private extend(element: NodeId, end: number): void {
    const { nodes } = this;
    nodes.lengths[element] = end - nodes.starts[element];
    nodes.sizes[element] = nodes.count - element;
  }
}
