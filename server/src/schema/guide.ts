/** Asks a grammar about places in a document, with the states that validation has reached there. */
import { Flag, type NodeId } from "../syntax/tree/node";
import type { Tree } from "../syntax/tree/tree";
import type { ElementDescription } from "./description";
import type { Grammar } from "./grammar";
import { Context } from "./validation/context";
import type { IncrementalValidation } from "./validation/incremental";
import { KeyLog } from "./validation/key-log";
import type { KeyFacts } from "./validation/keys";
import type { Level } from "./validation/validator";

/** It holds until the next edit. */
export class Guide {
  constructor(
    readonly tree: Tree,
    readonly grammar: Grammar,
    private readonly validation: IncrementalValidation,
  ) {}

  /**
   * How `parent`, an element or the document, stands when its nodes before `limit` have been seen. `limit` is a child,
   * or `tree.after(parent)` for the end. Nothing for an element that validation passes over.
   */
  levelAt(parent: NodeId, limit: NodeId): Level | undefined {
    return this.validation.levelAt(parent, limit);
  }

  /** Also for a start tag that is half typed. Nothing where the grammar does not know the element. */
  describe(element: NodeId): ElementDescription | undefined {
    const { tree, grammar } = this;
    const opened = tree.has(element, Flag.Broken) ? undefined : this.levelAt(element, element + 1)?.open.describe?.();
    if (opened) return opened;
    const name = tree.name(element);
    const level = this.levelAt(tree.parent(element), element);
    const rule = level?.state.child(grammar.symbolOf(name), name)?.rule ?? grammar.misplaced;
    // Validation passes over a half-typed tag, but the attributes that it has may choose its type.
    const tried = level && rule.open(element, level.open, new Context(grammar.source, tree, new KeyLog(0)));
    return tried?.describe?.() ?? rule.describe?.(name);
  }

  /** Tells the document's IDs, keys and references, in document order. */
  replayKeys(sink: KeyFacts): void {
    this.validation.replayKeys(sink);
  }
}
