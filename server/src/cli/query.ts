import { querySettings } from "../features/settings/query";
import { serializeHtml } from "../syntax/html/serialize";
import { exportTable } from "../xpath/query/export";
import { itemQuery, type QueryItem, type QueryResult } from "../xpath/query/query";
import { type Column, inColumn, TableBuilder } from "../xpath/query/table";
import { openDocument } from "./documents";
import { Expression, Misses } from "./expression";
import { findInputs, forEachInput } from "./inputs";
import type { QueryCommandOptions } from "./options";
import { Projects } from "./project";
import { CommandError } from "./status";
import { stdout } from "./streams";

/** `file` is given when there are several inputs. */
interface Printer {
  add(result: QueryResult, file: string | undefined): void;
  finish?(): void;
}

export async function query(text: string, args: readonly string[], options: QueryCommandOptions): Promise<void> {
  if (options.nullInput && args.length > 0)
    throw new CommandError(`--null-input takes no input, but ${args[0]} is given.`);
  const projects = new Projects(options);
  const here = await projects.of(undefined);
  const expression = new Expression(text, options);
  const columns = (options.column ?? []).map(([name, column]) => ({ name, expression: column }));
  const printer = printerFor(options, columns, options.formulaGuard && querySettings(here.settings).guardFormulas);
  expression.showingFaults(undefined, () => {
    const compiled = expression.queryFor(here);
    for (const column of columns) inColumn(column, () => itemQuery(column.expression, compiled.options));
  });

  const misses = new Misses();
  const answer = (file: string | undefined, run: () => QueryResult): void =>
    expression.showingFaults(file, () => {
      const result = run();
      printer.add(result, file);
      misses.note(result, file);
    });
  if (options.nullInput) {
    answer(undefined, () => expression.run(here, undefined, here.resources.loaderFor(undefined)));
  } else {
    const inputs = await findInputs(args, undefined, options);
    const areSeveral = args.length > 1 || inputs.some((input) => !input.isNamed);
    await forEachInput(inputs, async (input) => {
      const project = await projects.of(input.file);
      const opened = await openDocument(input, project, options);
      if (opened)
        answer(areSeveral ? input.name : undefined, () => expression.run(project, opened.document.tree, opened.loader));
    });
  }
  printer.finish?.();
  misses.finish();
}

function printerFor(options: QueryCommandOptions, columns: readonly Column[], guardFormulas: boolean): Printer {
  const { output = columns.length > 0 ? "csv" : "xml" } = options;
  if (output === "csv" || output === "json" || (output === "xml" && columns.length > 0)) {
    const table = new TableBuilder(columns);
    return {
      add: (result, file) => table.add(result, file),
      finish: () => stdout.data(exportTable(table.build(), output, { guardFormulas })),
    };
  }
  if (columns.length > 0) throw new CommandError(`--column needs --output csv, json or xml, not ${output}.`);
  if (output === "count") return { add: (result, file) => printLine(String(result.count), file) };
  const show = output === "xml" ? asXml : output === "path" ? asPath : (item: QueryItem): string => item.value;
  return {
    add(result, file) {
      for (const item of result) printLine(show(item), file);
    },
  };
}

function asXml(item: QueryItem): string {
  if (!["document", "element", "comment", "processing-instruction"].includes(item.kind)) return item.value;
  return item.tree?.dialect.html ? serializeHtml(item.tree, item.node!) : item.xml;
}

function asPath(item: QueryItem): string {
  return item.path ?? item.value;
}

function printLine(text: string, file: string | undefined): void {
  if (file !== undefined) stdout.data(`${file}:`, "magenta");
  stdout.data(`${text}\n`);
}
