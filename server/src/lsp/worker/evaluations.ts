import { elementAtCursor } from "../../features/cursor";
import { querySettings } from "../../features/settings/query";
import { isRefusal } from "../../syntax/scan/refusals";
import { DOCUMENT } from "../../syntax/tree/node";
import * as engine from "../../xpath/query/query";
import { declined } from "../failure";
import type { Query, QueryTarget } from "../protocol";
import type { Markup, Sources } from "./sources";

const LANGUAGES: readonly unknown[] = ["xpath", "xpath-1.0", "css"] satisfies engine.QueryLanguage[];

/** How the main thread learns what the worker is doing, and stops it. */
export interface Supervisor {
  reading(): void;
  evaluating(timeLimitSeconds: number): void;
  /** Throws if the job is to stop. */
  readonly checkpoint: () => void;
}

export interface Setting {
  readonly xml: Markup;
  readonly version: number | undefined;
  readonly options: engine.RunOptions;
}

export interface Evaluation extends Setting {
  readonly result: engine.QueryResult;
}

/** Runs the protocol's queries on the worker's documents, under the time limit. */
export class Evaluations {
  private recent: { readonly key: string; readonly evaluation: WeakRef<Evaluation> } | undefined;

  constructor(
    readonly sources: Sources,
    readonly supervisor: Supervisor,
  ) {}

  /**
   * `undefined` for a file that is not an XML document. With `again`, as for a further page, the last result serves
   * if it is of the same query and the same text.
   */
  run(query: Query, target: QueryTarget, again = false): Evaluation | undefined {
    this.startClock(target);
    const options = this.optionsFor(query, target);
    // A mistake in the expression is reported before a huge file is read for it.
    const compiled = new engine.Query(query.expression, options);
    const setting = this.prepare(target);
    if (!setting) return undefined;

    const { expression, language, namespaces, variables } = query;
    const key = JSON.stringify([expression, language, namespaces, variables, setting.options.context]);
    const kept = again && this.recent?.key === key ? this.recent.evaluation.deref() : undefined;
    if (kept?.xml === setting.xml) return kept;
    const evaluation = { ...setting, result: compiled.run(setting.xml.tree, setting.options) };
    this.recent = { key, evaluation: new WeakRef(evaluation) };
    return evaluation;
  }

  optionsFor({ expression, language, namespaces, variables }: Query, target: QueryTarget): engine.QueryOptions {
    if (typeof expression !== "string") throw declined("The expression must be a string.", { reason: "expression" });
    if (language !== undefined && !LANGUAGES.includes(language)) {
      throw declined(`"${language}" is not a query language. Use ${LANGUAGES.join(", ")}.`, { reason: "expression" });
    }
    const settings = querySettings(this.sources.settingsFor(target.textDocument.uri));
    return {
      language,
      limits: this.sources.limitsFor(target.textDocument.uri),
      namespaces: new Map([...settings.namespaces, ...Object.entries(namespaces ?? {})]),
      variables: new Map(Object.entries(variables ?? {})),
    };
  }

  /** Reads the document, and then starts the clock. */
  prepare(target: QueryTarget): Setting | undefined {
    const { checkpoint } = this.supervisor;
    checkpoint();
    this.supervisor.reading();
    const { xml, loader, version } = this.sources.get(target.textDocument.uri);
    this.startClock(target);
    if (!xml) return undefined;
    const refusal = xml.problems.find(isRefusal);
    if (refusal) throw declined(refusal.message, { reason: "refused" });
    const context = target.context ? elementAtCursor(xml.tree, xml.text.lines.offsetAt(target.context)) : DOCUMENT;
    return { xml, version, options: { context, loader, checkpoint } };
  }

  /** Call when a document or a setting changes. */
  forget(): void {
    this.recent = undefined;
  }

  private startClock({ textDocument }: QueryTarget): void {
    this.supervisor.checkpoint();
    this.supervisor.evaluating(querySettings(this.sources.settingsFor(textDocument.uri)).timeLimitSeconds);
  }
}
