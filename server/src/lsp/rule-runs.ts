import { schemaProblem } from "../schema/binding/bind";
import { OutOfTime, type Steps } from "../schema/steps";
import type { Problem } from "../syntax/problem";
import type { TextEdit } from "../syntax/text/edits";
import { nameSpan } from "../syntax/tree/spans";
import type { Documents } from "./documents";
import type { OpenDocument } from "./open-document";

/** An expression cannot be put down. One that is still running this long after its slice should have ended is given up. */
const OVERTIME_MILLISECONDS = 25;
/** The same for the second try, which waits until typing has stopped. */
const PATIENCE_MILLISECONDS = 1000;

interface Run {
  readonly steps: Steps<readonly Problem[]>;
  readonly overtime: number;
}

const findings = new WeakMap<OpenDocument, readonly Problem[]>();

/** What a document's Schematron last found. That moves with the text until the rules have run again. */
export function lastFindings(open: OpenDocument): readonly Problem[] {
  return findings.get(open) ?? [];
}

/** Runs the Schematron of open documents, in slices. */
export class RuleRuns {
  private readonly sliced = new Map<OpenDocument, Run>();
  /** The second tries that are still wanted. */
  private readonly postponed = new Map<OpenDocument, Run>();
  private limit = 0;

  /** `wake` asks for `advance` to be called. With `isNews`, a run that has ended has findings to show or to take back. */
  constructor(
    private readonly documents: Documents,
    private readonly wake: () => void,
    private readonly ended: (open: OpenDocument, isNews: boolean) => void,
  ) {
    documents.listen({
      changed: (open, edits = []) => {
        this.drop(open);
        for (const edit of edits)
          findings.set(
            open,
            lastFindings(open).flatMap((each) => afterEdit(each, edit) ?? []),
          );
      },
      outdated: (open) => this.drop(open),
      closed: (open) => this.drop(open),
    });
  }

  get hasWork(): boolean {
    return this.sliced.size > 0;
  }

  /** Call when the grammars' result for the document is there, before it is published. */
  start(open: OpenDocument): void {
    this.drop(open);
    const { validation, check, xml } = open;
    const steps = validation.enabled ? check?.rules(this.checkpoint) : undefined;
    if (steps) this.sliced.set(open, { steps, overtime: OVERTIME_MILLISECONDS });
    else if (!validation.enabled || xml?.isWellFormed !== false) findings.delete(open);
  }

  /** Works on one document until a time by `Date.now()`. The documents take turns. */
  advance(deadline: number): void {
    const [[open, run]] = this.sliced;
    this.sliced.delete(open);
    this.limit = deadline + run.overtime;
    try {
      let step = run.steps.next();
      while (!step.done && Date.now() < deadline) step = run.steps.next();
      if (step.done) this.deliver(open, step.value);
      else this.sliced.set(open, run);
    } catch (error) {
      if (!(error instanceof OutOfTime)) this.fail(open, `That is a fault in Xylem: ${String(error)}`);
      else if (run.overtime === OVERTIME_MILLISECONDS) void this.postpone(open);
      else this.fail(open, "One of their expressions takes too long for the editor. xylem validate has no such limit.");
    }
  }

  private readonly checkpoint = (): void => {
    if (Date.now() > this.limit) throw new OutOfTime();
  };

  private drop(open: OpenDocument): void {
    this.sliced.delete(open);
    this.postponed.delete(open);
  }

  private async postpone(open: OpenDocument): Promise<void> {
    const run = { steps: open.check!.rules(this.checkpoint)!, overtime: PATIENCE_MILLISECONDS };
    this.postponed.set(open, run);
    await this.documents.pause.over();
    if (this.postponed.get(open) !== run) return;
    this.sliced.set(open, run);
    this.wake();
  }

  private deliver(open: OpenDocument, problems: readonly Problem[]): void {
    const isNews = problems.length + lastFindings(open).length > 0;
    findings.set(open, problems);
    this.ended(open, isNews);
  }

  private fail(open: OpenDocument, reason: string): void {
    const { tree } = open.xml!;
    const message = `The Schematron rules are not checked. ${reason}`;
    this.deliver(open, [schemaProblem("error", "rules-unchecked", message, nameSpan(tree, tree.root))]);
  }
}

/** Nothing if its text is deleted. In text that is replaced it stays put, as some clients send the whole text each time. */
function afterEdit(problem: Problem, edit: TextEdit): Problem | undefined {
  if (problem.file || problem.end <= edit.start) return problem;
  const newEnd = edit.start + Buffer.byteLength(edit.text);
  const move = (offset: number): number => (offset >= edit.end ? offset - edit.end + newEnd : Math.min(offset, newEnd));
  const [start, end] = [move(problem.start), move(problem.end)];
  return start < end ? { ...problem, start, end } : undefined;
}
