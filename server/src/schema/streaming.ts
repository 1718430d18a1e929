import { isSyntaxError, type Problem } from "../syntax/problem";
import type { Span } from "../syntax/text/text-buffer";
import { nameSpan } from "../syntax/tree/spans";
import type { Tree } from "../syntax/tree/tree";
import { readWindows, type Window, type WindowOptions } from "../syntax/windows";
import { bind, type Binding, schemaProblem } from "./binding/bind";
import { hintAttributes } from "./binding/references";
import type { CheckOptions } from "./assess";
import type { Grammar } from "./grammar";
import { KeyTables } from "./validation/keys";
import type { Validation } from "./validation/validate";
import { Validator } from "./validation/validator";

export interface Streamed {
  /** The parser's, and a note if the document was not read to its end. */
  readonly problems: readonly Problem[];
  /** Left out when only the syntax was checked. */
  readonly bound: { readonly binding: Binding; readonly root: Span } | undefined;
  readonly validations: ReadonlyMap<Grammar, Validation>;
  readonly isWhole: boolean;
}

/** More would take more memory than the keys do, and nobody reads them. */
const MOST_PROBLEMS = 50_000;

/**
 * Validates a document as it is read, in memory that depends only on its keys and its largest record. Returns nothing
 * for one that needs its whole tree, as its schemas are not all named at its top, or have Schematron rules.
 */
export function validateStream(
  chunks: Iterator<Uint8Array>,
  { uri, encoding }: WindowOptions,
  options: CheckOptions,
): Streamed | undefined {
  const problems: Problem[] = [];
  let bound: Streamed["bound"];
  let runs: StreamRun[] = [];
  let isWhole = true;
  const stop = (reason: string, place: Span): "give up" => {
    problems.push(
      schemaProblem("info", "stopped-early", `The rest of this large file was not checked: ${reason}.`, place),
    );
    isWhole = false;
    return "give up";
  };
  const isRead = readWindows(chunks, { uri, encoding, loader: options.loader }, (window) => {
    const { tree } = window;
    for (const problem of window.problems) problems.push(problem);
    const error = window.problems.find(isSyntaxError);
    if (error) return stop("it is not well-formed", error.file ? { start: 0, end: 0 } : error);
    if (runs.reduce((count, run) => count + run.problemCount, problems.length) > MOST_PROBLEMS) {
      const place = window.locate(nameSpan(tree, window.from));
      return stop(`it has more than ${MOST_PROBLEMS.toLocaleString("en")} problems`, place);
    }
    if (options.wellFormed) return "go on";
    if (hintAttributes(tree).some((node) => tree.parent(node) !== tree.root)) return "give up";
    if (!bound) {
      bound = { binding: bind(tree, options), root: nameSpan(tree, tree.root) };
      const schemas = bound.binding.entries.flat();
      if (schemas.some(({ laxRoot, rules }) => laxRoot !== undefined || rules)) return "give up";
      const grammars = new Set(schemas.flatMap(({ grammar }) => grammar ?? []));
      runs = [...grammars].map((grammar) => new StreamRun(grammar, tree));
    }
    for (const run of runs) run.take(window);
    if (!runs.every(({ validator }) => validator.canPause)) return "keep";
    for (const run of runs) run.isPaused = true;
    return "go on";
  });
  if (!isRead && isWhole) return undefined;
  return { problems, bound, isWhole, validations: new Map(runs.map((run) => [run.grammar, run.finish(isWhole)])) };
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

  get problemCount(): number {
    return this.validator.context.problems.length + this.keys.duplicates.length;
  }

  take({ tree, from, to, locate }: Window): void {
    const { validator } = this;
    Object.assign(validator.context, { tree, locate });
    if (this.isPaused) validator.resume(from, validator.save());
    this.isPaused = false;
    validator.advance(to);
  }

  finish(isWhole: boolean): Validation {
    if (isWhole) this.validator.finish();
    const problems = this.validator.context.problems.concat(this.keys.duplicates);
    return { problems, dangling: isWhole ? this.keys.finish() : [] };
  }
}
