import { type CancellationToken, Disposable, type TextEditor, type Uri, window } from "vscode";
import type * as protocol from "vscode-languageclient";
import type { QueryItem, QueryResult, Suggestion } from "../../../server/src/lsp/protocol";
import { command, setContext } from "../command";
import { fromPosition, identify } from "../documents";
import { LatestRun } from "../latest-run";
import type { Server } from "../server";
import { type Action, ACTION_BUTTONS, type Button, contextButton, languageButtons } from "./buttons";
import { Highlights } from "./highlights";
import { errorRows, matchRows, noteRows, type Row, savedRows, sizeOf, submitRow, suggestionRows } from "./rows";
import {
  defaultLanguage,
  type History,
  LANGUAGE_NAMES,
  namedQueries,
  QUERY_LANGUAGES,
  type UserQuery,
} from "./saved-queries";

const LISTED_MATCHES = 200;
const HIGHLIGHTED_MATCHES = 2000;
const LISTED_SUGGESTIONS = 100;
/** Few enough that the first matches stay in view below them. */
const SUGGESTIONS_ABOVE_MATCHES = 3;

export interface SearchServices {
  readonly server: Server;
  readonly history: History;
  readonly extension: Uri;
}

export interface SearchBoxOptions {
  readonly title: string;
  readonly purpose: "find" | "remove" | "edit" | "workspace";
  /** The document whose matches are shown while typing. A workspace search may have none. */
  readonly uri?: Uri;
  readonly editor?: TextEditor;
  readonly initial?: UserQuery;
}

export interface Choice {
  readonly action: Action;
  readonly query: UserQuery;
  readonly context?: protocol.Position;
  /** The match that had the focus. */
  readonly match?: QueryItem;
}

/** Asks for an expression, and shows what it matches while it is typed. */
export class SearchBox {
  private static current: SearchBox | undefined;

  private readonly pick = window.createQuickPick<Row>();
  private readonly latest = new LatestRun();
  private readonly highlights: Highlights | undefined;
  private query: UserQuery;
  private fromCursor = false;
  private result: QueryResult | undefined;
  private suggestions: readonly Suggestion[] = [];
  /** Settles when the rows answer the expression in the box. */
  private shown: Promise<void> = Promise.resolve();
  private choice: Choice | undefined;

  /** The commands behind the keys that work while a box is open. */
  static registerKeys(): Disposable[] {
    return [
      command("xylem.search.complete", () => SearchBox.current?.complete()),
      command("xylem.search.nextLanguage", () => SearchBox.current?.nextLanguage()),
      command("xylem.search.toggleContext", () => SearchBox.current?.toggleContext()),
      command("xylem.search.selectAll", () => SearchBox.current?.submit("select")),
    ];
  }

  constructor(
    private readonly services: SearchServices,
    private readonly options: SearchBoxOptions,
  ) {
    this.query = options.initial ?? { expression: "", language: defaultLanguage(options.uri) };
    this.highlights = options.editor && new Highlights(options.editor, options.purpose === "remove");
    // Without this, VS Code reorders the rows by how well their labels match the expression.
    Object.assign(this.pick, { sortByLabel: false });
  }

  /** Resolves to `undefined` if the box is dismissed. */
  async ask(): Promise<Choice | undefined> {
    const { pick } = this;
    pick.value = this.query.expression;
    pick.onDidChangeValue((expression) => {
      if (expression !== this.query.expression) this.setQuery({ expression, language: this.query.language });
    });
    pick.onDidChangeActive(([row]) => this.highlights?.focus(row?.match));
    pick.onDidAccept(() => void this.accept());
    pick.onDidTriggerButton((button) => this.press(button));
    const hidden = new Promise((resolve) => pick.onDidHide(resolve));
    SearchBox.current = this;
    setContext("xylem.searching", true);
    this.setQuery(this.query);
    pick.show();
    await hidden;

    if (SearchBox.current === this) {
      SearchBox.current = undefined;
      setContext("xylem.searching", false);
    }
    if (this.choice) this.services.history.add(this.choice.query);
    else this.highlights?.scrollBack();
    Disposable.from(this.latest, pick, ...(this.highlights ? [this.highlights] : [])).dispose();
    return this.choice;
  }

  private get context(): protocol.Position | undefined {
    const { editor } = this.options;
    return this.fromCursor && editor ? fromPosition(editor.selection.start) : undefined;
  }

  private get hasContextSwitch(): boolean {
    return this.options.editor !== undefined && this.options.purpose !== "workspace";
  }

  private setQuery(query: UserQuery): void {
    const { pick, options } = this;
    const switched = query.language !== this.query.language;
    this.query = query;
    if (switched || pick.buttons.length === 0) this.showButtons();
    pick.placeholder =
      query.language === "css" ? "A selector, such as book > title" : "An expression, such as //book[@id]/title";
    const token = this.latest.start();
    this.shown = this.evaluate(options.uri, token).then((rows) => {
      if (!token.isCancellationRequested) this.showRows(rows);
    });
  }

  /** Only for a query that the user did not type: writing back what they typed would race with their next key. */
  private fill(query: UserQuery): void {
    this.setQuery(query);
    this.pick.value = query.expression;
  }

  private showButtons(): void {
    const { purpose, editor } = this.options;
    this.pick.buttons = [
      ...languageButtons(this.services.extension, this.query.language),
      ...(this.hasContextSwitch ? [contextButton(this.fromCursor)] : []),
      ...(purpose === "find" ? ACTION_BUTTONS.filter(({ action }) => editor ?? action !== "select") : []),
    ];
  }

  private async evaluate(uri: Uri | undefined, token: CancellationToken): Promise<Row[]> {
    const { server, history } = this.services;
    const { expression, language } = this.query;
    this.result = undefined;
    this.suggestions = [];
    if (expression.trim() === "") return savedRows(namedQueries(uri), history.entries);
    const submit = this.options.purpose === "workspace" ? [submitRow("Choose the files to search…")] : [];
    if (!uri) return submit;

    this.pick.busy = true;
    const params = { textDocument: identify(uri), expression, language, context: this.context };
    const [suggested, found] = await Promise.allSettled([
      server.request("xylem/completeQuery", params, token),
      server.request("xylem/query", { ...params, limit: HIGHLIGHTED_MATCHES, preview: true, explain: true }, token),
    ]);
    if (token.isCancellationRequested) return [];
    this.suggestions = suggested.status === "fulfilled" ? suggested.value.slice(0, LISTED_SUGGESTIONS) : [];
    if (found.status === "rejected") {
      return [...submit, ...errorRows(found.reason, expression), ...suggestionRows(this.suggestions)];
    }
    const result = (this.result = found.value);
    if (result.count > 0) this.suggestions = this.suggestions.filter(isName).slice(0, SUGGESTIONS_ABOVE_MATCHES);
    return [
      ...submit,
      ...noteRows(result),
      ...suggestionRows(this.suggestions),
      ...matchRows({ ...result, items: result.items.slice(0, LISTED_MATCHES) }),
    ];
  }

  private showRows(rows: Row[]): void {
    const { pick, result, options } = this;
    const count = result && sizeOf(result) + (options.purpose === "workspace" ? " in this file" : "");
    const parts = [options.title, LANGUAGE_NAMES[this.query.language], this.fromCursor && "from the cursor", count];
    pick.title = parts.filter(Boolean).join(" · ");
    pick.busy = false;
    pick.items = rows;
    const active = defaultRow(rows);
    if (active) pick.activeItems = [active];
    this.highlights?.show(result?.items ?? []);
    this.highlights?.focus(active?.match);
  }

  /** The row in focus once the rows are up to date: Enter may come before the answer to the last key. */
  private async settledRow(): Promise<Row | undefined> {
    for (let awaited; awaited !== this.shown;) await (awaited = this.shown);
    const { activeItems, items } = this.pick;
    return items.includes(activeItems[0]) ? activeItems[0] : defaultRow(items);
  }

  private async accept(): Promise<void> {
    const row = await this.settledRow();
    if (row?.saved) this.fill(row.saved);
    else if (row?.suggestion) await this.complete();
    else await this.submit("accept");
  }

  private async complete(): Promise<void> {
    const row = await this.settledRow();
    const suggestion = row?.suggestion ?? this.suggestions.at(0);
    if (row?.saved) this.fill(row.saved);
    else if (suggestion) this.fill({ expression: suggestion.expression, language: this.query.language });
  }

  private async submit(action: Action): Promise<void> {
    const row = await this.settledRow();
    const { purpose } = this.options;
    const ready = purpose === "workspace" ? this.query.expression.trim() !== "" : (this.result?.count ?? 0) > 0;
    if (!ready || (action !== "accept" && purpose !== "find")) return;
    this.choice = { action, query: this.query, context: this.context, match: row?.match };
    this.pick.hide();
  }

  private press({ language, togglesContext, action }: Button): void {
    if (language) this.setQuery({ ...this.query, language });
    if (togglesContext) this.toggleContext();
    if (action) void this.submit(action);
  }

  private nextLanguage(): void {
    const next = (QUERY_LANGUAGES.indexOf(this.query.language) + 1) % QUERY_LANGUAGES.length;
    this.setQuery({ ...this.query, language: QUERY_LANGUAGES[next] });
  }

  private toggleContext(): void {
    if (!this.hasContextSwitch) return;
    this.fromCursor = !this.fromCursor;
    this.showButtons();
    this.setQuery(this.query);
  }
}

function isName({ kind }: Suggestion): boolean {
  return kind === "element" || kind === "attribute";
}

function defaultRow(rows: readonly Row[]): Row | undefined {
  return rows.find((row) => row.submits ?? row.match) ?? rows.find((row) => row.suggestion ?? row.saved);
}
