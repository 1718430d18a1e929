/**
 * What the doors call to validate. `DocumentCheck` follows a document that is being edited; `checkFile` judges a file
 * once, and streams it if it can. Both give the same problems.
 *
 * A problem that is `incomplete` means that the job could not be done. While a grammar is being downloaded the result
 * is provisional: repeat the call as resources/node/resources.ts describes.
 */
import type { TreeChange, XmlDocument } from "../syntax/document";
import type { Problem } from "../syntax/problem";
import { assess, type CheckOptions, type CheckResult } from "./assess";
import type { Grammar } from "./grammar";
import { Guide } from "./guide";
import { applyRules, hasRules, withRules } from "./rules";
import { OutOfTime, Resumable, type Steps } from "./steps";
import { IncrementalValidation } from "./validation/incremental";
import { validateOnce } from "./validation/validate";

export type { CheckOptions, CheckResult };
export type { BoundSchema } from "./binding/bind";
export { SchemaStore } from "./binding/store";
export { checkFile, type FileResult, type InputFile } from "./check-file";
export { mixedContent } from "./mixed-content";
export { hasCompactName } from "./relaxng/source/files";
export { checkCompactFile, checkDtdFile } from "./schema-file";

/** Make a new one when the options change, a download ends, or a file of the result changes (after `store.forget`). */
export class DocumentCheck {
  private validations = new Map<Grammar, IncrementalValidation>();
  private readonly compilation = new Resumable<Problem[]>();
  private laxRoot: boolean | undefined;
  private current: CheckResult | undefined;

  constructor(
    private readonly document: XmlDocument,
    private readonly options: CheckOptions,
  ) {
    document.listeners.add(this.follow);
  }

  /** For the document as it is now, without its `rules`. It costs about as much as the edits since the last call have changed. */
  result(): CheckResult {
    return (this.current ??= this.assess(Infinity));
  }

  /** Works towards the result until a time by `Date.now()`. Returns whether it is there. */
  prepare(deadline: number): boolean {
    try {
      this.current ??= this.assess(deadline);
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
    }
    return this.current !== undefined;
  }

  /** The work of the Schematron that applies, if any can run. Drop it when the document changes. */
  rules(checkpoint: () => void): Steps<readonly Problem[]> | undefined {
    const { document, options } = this;
    const { schemas } = this.result();
    if (!hasRules(schemas) || !document.isWellFormed) return undefined;
    return (function* () {
      return (yield* applyRules(document, schemas, { ...options, checkpoint })).problems;
    })();
  }

  /** One for each schema that counts and has a grammar. None while the document has no root. */
  guides(): Guide[] {
    return this.result().schemas.flatMap(({ grammar }) =>
      grammar ? [new Guide(this.document.tree, grammar, this.validations.get(grammar)!)] : [],
    );
  }

  dispose(): void {
    this.document.listeners.delete(this.follow);
  }

  private assess(deadline: number): CheckResult {
    const { document } = this;
    const used = new Map<Grammar, IncrementalValidation>();
    const result = assess(
      document,
      { ...this.options, deadline },
      {
        compile: (start) => this.compilation.run([], start, deadline),
        validate: (grammar, walk) => {
          const known = walk.laxRoot === this.laxRoot ? this.validations.get(grammar) : undefined;
          const validation = known ?? new IncrementalValidation(document.tree, grammar, walk);
          this.laxRoot = walk.laxRoot;
          for (const kept of [used, this.validations]) kept.set(grammar, validation);
          if (!validation.catchUp(deadline)) throw new OutOfTime();
          return validation.result();
        },
      },
    );
    this.validations = used;
    return result;
  }

  private readonly follow = (change: TreeChange | undefined): void => {
    this.current = undefined;
    this.compilation.drop();
    if (!change) this.validations.clear();
    else for (const validation of this.validations.values()) validation.follow(change);
  };
}

export function checkDocument(document: XmlDocument, options: CheckOptions): CheckResult {
  const result = assess(document, options, { validate: (grammar, walk) => validateOnce(document.tree, grammar, walk) });
  return withRules(result, document, options);
}
