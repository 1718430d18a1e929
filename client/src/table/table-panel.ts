import { type Disposable, env, type ExtensionContext, Uri, ViewColumn, window, workspace } from "vscode";
import type { Column, ExportFormat, SortOrder, TableParams, TableResult } from "../../../server/src/lsp/protocol";
import { command, reportingErrors } from "../command";
import { fileName, reveal } from "../documents";
import { LatestRun } from "../latest-run";
import { counted, messageOf, showStatus } from "../messages";
import type { Results } from "../results/results";
import type { Server } from "../server";
import { parseColumns, writeColumns } from "./columns";
import type { PageRequest, TableState } from "./messages";
import { tablePage } from "./page";

const PAGE_ROWS = 200;
const FORMATS: readonly ExportFormat[] = ["csv", "json", "xml"];
const EMPTY: TableResult = { count: 0, headings: [], rows: [] };

export function registerTable(context: ExtensionContext, server: Server, results: Results): Disposable[] {
  let table: TablePanel | undefined;
  const current = (): TableParams => table?.params ?? paramsOf(results, results.query?.columns);
  const askFormat = async (given: unknown): Promise<ExportFormat | undefined> =>
    FORMATS.find((format) => format === given) ??
    (await window.showQuickPick(FORMATS.map((format) => ({ label: format.toUpperCase(), format }))))?.format;
  return [
    command("xylem.showTable", () => {
      if (!results.query) throw new Error("There are no results to show. Search with XPath first.");
      if (table) table.panel.reveal();
      else
        (table = new TablePanel(context.extensionUri, server, results)).panel.onDidDispose(() => (table = undefined));
    }),
    command("xylem.results.copy", async (given?: unknown) => {
      const format = await askFormat(given);
      if (format) await copyTable(server, current(), format);
    }),
    command("xylem.results.export", async (given?: unknown) => {
      const format = await askFormat(given);
      if (format) await saveTable(server, current(), format);
    }),
  ];
}

function paramsOf(results: Results, columns?: readonly Column[], sort?: SortOrder): TableParams {
  const { expression = "", language } = results.query ?? {};
  return { expression, language, targets: results.targets, columns, sort };
}

async function copyTable(server: Server, params: TableParams, format: ExportFormat): Promise<void> {
  await env.clipboard.writeText(await server.request("xylem/export", { ...params, format }));
  showStatus(`Copied the results as ${format.toUpperCase()}.`);
}

async function saveTable(server: Server, params: TableParams, format: ExportFormat): Promise<void> {
  const folder = workspace.workspaceFolders?.at(0)?.uri;
  const defaultUri = folder && Uri.joinPath(folder, `results.${format}`);
  const uri = await window.showSaveDialog({ defaultUri, filters: { [format.toUpperCase()]: [format] } });
  if (!uri) return;
  const text = await server.request("xylem/export", { ...params, format });
  await workspace.fs.writeFile(uri, new TextEncoder().encode(text));
  showStatus(`Exported the results to ${fileName(uri)}.`);
}

/** The results as a table, a page at a time. The server sorts, so the order holds across pages. */
class TablePanel {
  readonly panel;
  private readonly latest = new LatestRun();
  private serial = -1;
  private columns: readonly Column[] = [];
  private sort: SortOrder | undefined;
  private offset = 0;
  private page = EMPTY;

  constructor(
    extension: Uri,
    private readonly server: Server,
    private readonly results: Results,
  ) {
    this.panel = window.createWebviewPanel("xylem.table", "XML Table", ViewColumn.Beside, {
      enableScripts: true,
      enableForms: false,
      localResourceRoots: ["dist", "media"].map((folder) => Uri.joinPath(extension, folder)),
    });
    const { webview } = this.panel;
    webview.onDidReceiveMessage((request: PageRequest) => reportingErrors(() => this.handle(request)));
    webview.html = tablePage(webview, extension);
    // A hidden page is destroyed, and asks for its rows when it comes back.
    const following = results.onDidChange(() => this.panel.visible && results.state !== "searching" && this.load(true));
    this.panel.onDidDispose(() => {
      following.dispose();
      this.latest.dispose();
    });
  }

  /** A new search starts with its own columns, in document order. */
  get params(): TableParams {
    if (this.serial !== this.results.serial) {
      this.serial = this.results.serial;
      this.columns = this.results.query?.columns ?? [];
      this.sort = undefined;
      this.offset = 0;
    }
    return paramsOf(this.results, this.columns, this.sort);
  }

  private async handle(request: PageRequest): Promise<void> {
    switch (request.type) {
      case "ready":
        return this.load(true);
      case "sort":
        this.sort = nextOrder(this.sort, request.column);
        this.offset = 0;
        return this.load(false);
      case "turn":
        this.offset = Math.max(this.offset + request.pages * PAGE_ROWS, 0);
        return this.load(false);
      case "columns":
        this.columns = parseColumns(request.text);
        this.sort = undefined;
        return this.load(true);
      case "reveal": {
        const row = this.page.rows.at(request.row);
        const fallbackColumn = this.panel.viewColumn === ViewColumn.One ? ViewColumn.Two : ViewColumn.One;
        return row && reveal(Uri.parse(row.uri), row.range, { preserveFocus: true, fallbackColumn });
      }
      case "copy":
        return copyTable(this.server, this.params, request.format);
      case "export":
        return saveTable(this.server, this.params, request.format);
    }
  }

  /** With `afresh`, the server runs the query again instead of reusing its last table. */
  private async load(afresh: boolean): Promise<void> {
    const token = this.latest.start();
    const { params } = this;
    const fetch = (offset?: number): Promise<TableResult> =>
      this.server.request("xylem/table", { ...params, offset, limit: PAGE_ROWS }, token);
    let page = EMPTY;
    let error: string | undefined;
    try {
      page = await fetch(afresh ? undefined : this.offset);
      const last = Math.max(Math.ceil(page.count / PAGE_ROWS) - 1, 0) * PAGE_ROWS;
      if (this.offset > last || (afresh && this.offset > 0))
        page = await fetch((this.offset = Math.min(this.offset, last)));
    } catch (thrown) {
      error = messageOf(thrown);
    }
    if (token.isCancellationRequested) return;
    this.page = page;
    await this.panel.webview.postMessage({
      caption: this.results.query ? `${params.expression} · ${counted(page.count, "row")}` : "No search",
      error,
      headings: page.headings,
      rows: page.rows.map((row) => row.cells),
      sort: this.sort,
      offset: this.offset,
      count: page.count,
      columns: writeColumns(this.columns),
    } satisfies TableState);
  }
}

/** Ascending, descending, and back to document order. */
function nextOrder(order: SortOrder | undefined, column: number): SortOrder | undefined {
  if (order?.column !== column) return { column, descending: false };
  return order.descending ? undefined : { column, descending: true };
}
