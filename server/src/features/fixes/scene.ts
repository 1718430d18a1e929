import { EditContext } from "../../edit/context";
import { indentBefore } from "../../edit/indentation";
import type { DocumentCheck } from "../../schema/check";
import type { XmlDocument } from "../../syntax/document";
import type { Problem } from "../../syntax/problem";
import type { Span, TextBuffer } from "../../syntax/text/text-buffer";
import { encodeUtf8 } from "../../syntax/text/utf8";
import { Kind, type NodeId } from "../../syntax/tree/node";
import { nodeAt } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import type { Fix } from "./fix";

/** By the code of the problem that they mend. */
export type Fixers<Context extends unknown[] = []> = Readonly<
  Record<string, (problem: Problem, scene: Scene, ...context: Context) => Fix[]>
>;

/** How far a fix reads around its problem, in bytes, so that its cost does not grow with the document. */
const REACH = 1024;

/** A document as fixes see it, with what they have worked out about it. It holds until the next edit. */
export class Scene {
  readonly tree: Tree;
  readonly text: TextBuffer;
  readonly editing: EditContext;
  private readonly known = new Map<(scene: Scene) => unknown, unknown>();

  constructor(
    readonly document: XmlDocument,
    readonly check: DocumentCheck,
    /** Every problem will be asked about, for its safe fix alone. A costly search for other fixes is then left out. */
    readonly isFixingAll = false,
  ) {
    this.tree = document.tree;
    this.text = document.text;
    this.editing = new EditContext(this.tree);
  }

  /** Works something out about the whole document once. */
  once<Result>(make: (scene: Scene) => Result): Result {
    if (!this.known.has(make)) this.known.set(make, make(this));
    return this.known.get(make) as Result;
  }

  get newline(): string {
    return this.editing.writer.newline;
  }

  source({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  ahead(offset: number, reach = REACH): string {
    return this.text.slice(offset, Math.min(offset + reach, this.text.length));
  }

  indentAt(offset: number): string | undefined {
    return indentBefore(this.text, offset);
  }

  /** The innermost element that holds `offset`, else the document. */
  elementAt(offset: number): NodeId {
    const node = nodeAt(this.tree, offset);
    return this.tree.kind(node) <= Kind.Element ? node : this.tree.parent(node);
  }
}

/** Where `text` lies if it starts at `start`. */
export function spanOf(start: number, text: string): Span {
  return { start, end: start + encodeUtf8(text).length };
}
