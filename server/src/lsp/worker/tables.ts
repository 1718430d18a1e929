import type { Range } from "vscode-languageserver";
import { oneLine } from "../../features/preview";
import { querySettings } from "../../features/settings/query";
import { sortRows } from "../../features/sort-rows";
import { asFolder, displayName } from "../../resources/locations";
import { exportTable } from "../../xpath/query/export";
import { type Table, TableBuilder } from "../../xpath/query/table";
import type { Params, Result, SortOrder, TableParams } from "../protocol";
import type { Evaluations } from "./evaluations";
import { pageIndexes, rangeOf } from "./matches";

/** On a page. An export has the whole text. */
const LONGEST_CELL = 300;

interface Built {
  readonly key: string;
  readonly table: Table;
  /** For each row. */
  readonly places: readonly { readonly uri: string; readonly range?: Range }[];
  sorted?: { readonly by: SortOrder; readonly order: readonly number[] };
}

/** Tables of matches. The last one is kept, so that turning a page or sorting runs no query. */
export class Tables {
  private recent: Built | undefined;

  constructor(private readonly evaluations: Evaluations) {}

  page(params: Params<"xylem/table">): Result<"xylem/table"> {
    const built = this.build(params, params.offset !== undefined);
    const { table, places } = built;
    const order = orderOf(built, params.sort);
    const rows = pageIndexes(params, order.length).map((index) => ({
      cells: table.rows[order[index]].map((cell) => oneLine(cell ?? "", LONGEST_CELL)),
      ...places[order[index]],
    }));
    return { count: order.length, headings: table.columns, rows };
  }

  export(params: Params<"xylem/export">): string {
    const built = this.build(params, false);
    const rows = orderOf(built, params.sort).map((index) => built.table.rows[index]);
    const settings = this.evaluations.sources.settingsFor(params.targets.at(0)?.textDocument.uri ?? "");
    return exportTable({ ...built.table, rows }, params.format, querySettings(settings));
  }

  /** Call when a document or a setting changes. */
  forget(): void {
    this.recent = undefined;
  }

  private build(params: TableParams, again: boolean): Built {
    const { expression, language, namespaces, variables, targets, columns } = params;
    const key = JSON.stringify([expression, language, namespaces, variables, targets, columns]);
    if (again && this.recent?.key === key) return this.recent;
    this.recent = undefined;
    const builder = new TableBuilder(columns);
    const places = targets.flatMap((target) => {
      const { uri } = target.textDocument;
      const evaluation = this.evaluations.run(params, target);
      if (!evaluation) return [];
      builder.add(evaluation.result, targets.length > 1 ? this.nameOf(uri) : undefined);
      return Array.from(evaluation.result, (item) => ({ uri, range: rangeOf(item, evaluation.xml) }));
    });
    return (this.recent = { key, table: builder.build(), places });
  }

  private nameOf(uri: string): string {
    const { folder } = this.evaluations.sources.workspace.scopeOf(uri);
    const [name, above] = [displayName(uri), folder === undefined ? "" : displayName(asFolder(folder))];
    return name.startsWith(above) ? name.slice(above.length) : name;
  }
}

function orderOf(built: Built, by: SortOrder | undefined): readonly number[] {
  if (!by) return [...built.table.rows.keys()];
  if (built.sorted?.by.column !== by.column || built.sorted.by.descending !== by.descending) {
    built.sorted = { by, order: sortRows(built.table.rows, by.column, by.descending) };
  }
  return built.sorted.order;
}
