/** What `query`, `remove` and `edit` share: an expression, compiled for each project and run on each document. */
import { ValueError } from "../edit/operations/values";
import { querySettings } from "../features/settings/query";
import { asFolder } from "../resources/locations";
import { pathToUri } from "../resources/node/paths";
import type { Loader } from "../syntax/loader";
import type { Tree } from "../syntax/tree/tree";
import { XPathError } from "../xpath/errors";
import { Query, type QueryResult, type RunOptions } from "../xpath/query/query";
import { ColumnError } from "../xpath/query/table";
import { excerptOf, showExcerpt } from "./excerpt";
import type { ExpressionOptions } from "./options";
import type { Project } from "./project";
import { CommandError, raiseStatus, Status } from "./status";
import { stderr, tellLine } from "./streams";

export class Expression {
  private readonly queries = new Map<Project, Query>();
  private lastExcerpt = "";

  constructor(
    private readonly text: string,
    private readonly options: ExpressionOptions,
  ) {}

  queryFor(project: Project): Query {
    let query = this.queries.get(project);
    if (!query) {
      const { css, xpathVersion, strict, ns = [], var: variables = [] } = this.options;
      query = new Query(this.text, {
        language: css ? "css" : xpathVersion === "1.0" ? "xpath-1.0" : "xpath",
        namespaces: new Map([...querySettings(project.settings).namespaces, ...ns]),
        variables: new Map(variables.map(([name, value]) => [name.replace(/^\$/, ""), value])),
        strict,
        limits: project.resources.limits,
        baseUri: asFolder(pathToUri("")),
      });
      this.queries.set(project, query);
    }
    return query;
  }

  run(project: Project, tree: Tree | undefined, loader: Loader): QueryResult {
    return this.queryFor(project).run(tree, this.environment(loader));
  }

  /** For one document: its time starts now. */
  environment(loader: Loader): RunOptions {
    const { timeout = Infinity } = this.options;
    const deadline = Date.now() + timeout * 1000;
    const checkpoint = (): void => {
      if (Date.now() > deadline)
        throw new XPathError("XPDY0130", `The query was stopped after ${timeout} s (--timeout).`);
    };
    return { loader, checkpoint, trace: tellLine };
  }

  /** Runs `job`, and turns a fault of the expression, a column or a value into an error that shows its place. */
  showingFaults<Result>(file: string | undefined, job: () => Result): Result {
    try {
      return job();
    } catch (error) {
      if (!(error instanceof XPathError)) throw error;
      const text =
        error instanceof ColumnError
          ? error.column.expression
          : error instanceof ValueError
            ? error.expression
            : this.text;
      const hint = error.code === "XPST0081" ? " To bind a prefix, add --ns PREFIX=URI." : "";
      const excerpt = showExcerpt(excerptOf(text, error.start, error.end), "", "red", stderr.paint);
      const isRepeat = excerpt === this.lastExcerpt;
      this.lastExcerpt = excerpt;
      throw new CommandError(
        `${file === undefined ? "" : `${file}: `}${error.code}: ${error.message}${hint}`,
        isRepeat ? "" : excerpt,
      );
    }
  }
}

/** An explanation costs several runs of the query. */
const MOST_EXPLAINED = 20;

/** Says on standard error why nothing matched. Of many documents, the one where the expression got furthest speaks. */
export class Misses {
  private best = { start: -1, message: "" };
  private documents = 0;
  private hasMatch = false;

  note(result: QueryResult, file: string | undefined): void {
    this.hasMatch ||= result.count > 0;
    if (++this.documents > MOST_EXPLAINED || this.hasMatch) return;
    const why = result.explanation();
    if (!why || why.start <= this.best.start) return;
    this.best = { start: why.start, message: file === undefined ? why.message : `In ${file}: ${why.message}` };
  }

  finish(): void {
    if (this.hasMatch || this.documents === 0) return;
    raiseStatus(Status.No);
    tellLine(`Nothing matched. ${this.best.message}`.trimEnd());
  }
}
