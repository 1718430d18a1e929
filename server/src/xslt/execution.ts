import type { Loader } from "../syntax/loader";
import type { Tree } from "../syntax/tree/tree";
import { Run, Session } from "../xpath/model/context";
import type { Sequence } from "../xpath/model/items";
import type { NodeItem } from "../xpath/model/node";
import type { FilePlace, XsltError } from "./errors";
import type { Frame } from "./frame";
import { Documents } from "./documents";
import { ResultNames, TreeBuilder } from "./result/tree-builder";
import { ResultWriter } from "./result/result-writer";

export interface Message {
  /** `message` comes from `xsl:message`; a `warning` tells of an error that XSLT 1.0 lets a processor recover from. */
  readonly kind: "message" | "warning";
  readonly text: string;
  readonly place: FilePlace | undefined;
}

export interface ExecutionOptions {
  /** For `document()`. Without one, it finds only the trees that are `known`. */
  readonly loader?: Loader;
  /** Trees that `document()` returns for their URIs: the source and the modules. The first of a URI wins. */
  readonly known?: readonly Tree[];
  /** Applied to each document before it is used. */
  readonly prepare?: (tree: Tree) => Tree;
  readonly global?: (name: string) => Sequence | undefined;
  readonly onMessage?: (message: Message) => void;
  /** Told when a node fails to match a pattern because a predicate raised an error for it. */
  readonly onMatchError?: (error: XsltError, node: NodeItem) => void;
  /** Called every so often. Whatever it throws ends the work, and comes out unchanged. */
  readonly checkpoint?: () => void;
  readonly maxDepth?: number;
}

/**
 * What is left of an instruction. It yields work that must be finished before it goes on, and never runs that itself,
 * so that neither templates nor documents can exhaust the JavaScript stack.
 */
export type Work = Generator<Work | undefined, void, void>;

/** Does at once what needs no template, and returns the rest. */
export type Instruction = (frame: Frame) => Work | undefined;

/** Does `next` once `work` is done, which may be at once. */
export function andThen(work: Work | undefined, next: () => void): Work | undefined {
  if (work) return followed(work, next);
  next();
  return undefined;
}

function* followed(work: Work, next: () => void): Work {
  yield work;
  next();
}

export function sequenceOf(instructions: readonly Instruction[]): Instruction {
  if (instructions.length === 1) return instructions[0];
  const last = instructions.length - 1;
  function* resume(frame: Frame, work: Work, from: number): Work {
    yield work;
    for (let index = from; index <= last; index++) {
      const more = instructions[index](frame);
      if (more) yield more;
    }
  }
  return (frame) => {
    for (let index = 0; index <= last; index++) {
      const work = instructions[index](frame);
      if (work) return index === last ? work : resume(frame, work, index + 1);
    }
    return undefined;
  };
}

const STEPS_PER_CHECKPOINT = 256;

/** The state of one transformation, or of one document's check. No tree may change while it lasts. */
export class Execution {
  readonly session = new Session();
  readonly documents: Documents;
  /** Shared by the trees that are built. */
  readonly names = new ResultNames();
  /** For conversions outside any expression. */
  readonly run: Run;
  /** Where instructions write. */
  output: ResultWriter;
  private steps = 0;

  constructor(readonly options: ExecutionOptions = {}) {
    this.documents = new Documents(options);
    this.run = new Run({}, { session: this.session, checkpoint: options.checkpoint });
    this.output = new ResultWriter(new TreeBuilder(this.names, undefined));
  }

  tick(): void {
    if (++this.steps % STEPS_PER_CHECKPOINT === 0) this.options.checkpoint?.();
  }

  warn(text: string, place?: FilePlace): void {
    this.options.onMessage?.({ kind: "warning", text, place });
  }

  /** Runs an instruction to its end, from code that cannot yield. */
  finish(start: () => Work | undefined): void {
    const { output } = this;
    const waiting: Work[] = [];
    try {
      for (let active = start(); active;) {
        this.tick();
        const { done, value } = active.next();
        if (done) {
          active = waiting.pop();
        } else if (value) {
          waiting.push(active);
          active = value;
        }
      }
    } finally {
      this.output = output;
    }
  }
}
