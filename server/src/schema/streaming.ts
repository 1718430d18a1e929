import type { Place, Problem } from "../syntax/problem";
import type { Tree } from "../syntax/tree/tree";
import { readWindows, type Window } from "../syntax/windows";
import { bind, type Binding } from "./binding/bind";
import { hintAttributes } from "./binding/references";
import type { CheckOptions } from "./check";
import type { Grammar } from "./grammar";
import { KeyTables } from "./validation/keys";
import type { Validation } from "./validation/validate";
import { Validator } from "./validation/validator";

export interface Streamed {
  readonly binding: Binding | undefined;
  readonly validations: ReadonlyMap<Grammar, Validation>;
}

/**
 * Validates a document as it is read, in memory that depends only on its keys and its largest record. Returns nothing
 * for one that needs its whole tree: it is malformed or not UTF-8, or its schemas are not all named at its top.
 */
export function validateStream(
  chunks: Iterator<Uint8Array>,
  uri: string | undefined,
  options: CheckOptions,
): Streamed | undefined {
  let binding: Binding | undefined;
  let runs: StreamRun[] | undefined;
  const isRead = readWindows(chunks, { uri, loader: options.loader }, (window) => {
    const { tree } = window;
    if (options.wellFormed) return "go on";
    if (hintAttributes(tree).some((node) => tree.parent(node) !== tree.root)) return "give up";
    if (!runs) {
      binding = bind(tree, options);
      const schemas = binding.entries.flat();
      if (schemas.some(({ laxRoot }) => laxRoot !== undefined)) return "give up";
      runs = [...new Set(schemas.flatMap(({ grammar }) => grammar ?? []))].map(
        (grammar) => new StreamRun(grammar, tree),
      );
    }
    for (const run of runs) run.take(window);
    if (!runs.every(({ validator }) => validator.canPause)) return "keep";
    for (const run of runs) run.isPaused = true;
    return "go on";
  });
  return isRead ? { binding, validations: new Map(runs?.map((run) => [run.grammar, run.finish()])) } : undefined;
}

class StreamRun {
  readonly validator: Validator;
  /** The next window numbers its nodes anew. */
  isPaused = false;
  private readonly keys: KeyTables;

  constructor(
    readonly grammar: Grammar,
    first: Tree,
  ) {
    this.keys = new KeyTables(grammar.source);
    this.validator = new Validator(grammar, first, this.keys);
    this.validator.begin();
  }

  take(window: Window): void {
    const { validator } = this;
    validator.context.tree = window.tree;
    validator.context.locate = ({ start, end }): Place => {
      const offset = window.offsetOf(start);
      return { start: offset, end: offset + end - start };
    };
    if (this.isPaused) validator.resume(window.from, validator.save());
    this.isPaused = false;
    validator.advance(window.to);
  }

  finish(): Validation {
    this.validator.finish();
    const problems: Problem[] = this.validator.context.problems.concat(this.keys.duplicates);
    return { problems, dangling: this.keys.finish() };
  }
}
