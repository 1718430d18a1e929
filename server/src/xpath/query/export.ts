import { stringify } from "csv-stringify/sync";
import { escapeAttribute, escapeText } from "../../syntax/serialize";
import type { Table } from "./table";

export type ExportFormat = "csv" | "json" | "xml";

export interface ExportOptions {
  /** Whether a CSV cell that a spreadsheet would run as a formula gets a leading apostrophe. On unless `false`. */
  readonly guardFormulas?: boolean;
}

/** The table as a whole file, with a final line feed. */
export function exportTable(table: Table, format: ExportFormat, options: ExportOptions = {}): string {
  if (format === "csv") return toCsv(table, options.guardFormulas ?? true);
  return format === "json" ? toJson(table) : toXml(table);
}

/** Spreadsheets skip leading white space, and some take the full-width signs too. */
const FORMULA = /^(?:[\t\r]|\s*[-=+@＝＋－＠])/;
const PLAIN_NUMBER = /^ *[-+]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:[eE][-+]?\d+)? *$/;

function toCsv({ columns, rows }: Table, guardFormulas: boolean): string {
  if (columns.length === 0) return "";
  const cell = (text = ""): string =>
    guardFormulas && FORMULA.test(text) && !PLAIN_NUMBER.test(text) ? `'${text}` : text;
  const records = [columns, ...rows].map((row) => row.map((text) => cell(text)));
  // Readers skip an empty line, so a row of one empty cell is quoted. They also end a row at a bare CR.
  return stringify(records, {
    quoted_match: columns.length === 1 ? /\r|^$/ : /\r/,
    quoted_empty: columns.length === 1 || undefined,
  });
}

/** Written by hand, as an object would put a column named `1` first. */
function toJson({ columns, rows }: Table): string {
  const keys = columns.map((name) => JSON.stringify(name));
  const objects = rows.map(
    (row) => `  {${keys.map((key, at) => `${key}: ${JSON.stringify(row[at] ?? null)}`).join(", ")}}`,
  );
  return objects.length === 0 ? "[]\n" : `[\n${objects.join(",\n")}\n]\n`;
}

/** A column's name need not be an XML name, so it goes in an attribute. */
function toXml({ columns, rows }: Table): string {
  const tags = columns.map((name) => `    <cell name="${escapeAttribute(name)}">`);
  const elements = rows.map((row) => {
    const cells = row.map((text, at) => (text === undefined ? "" : `${tags[at]}${escapeText(text)}</cell>\n`));
    return `  <row>\n${cells.join("")}  </row>\n`;
  });
  return `<table>\n${elements.join("")}</table>\n`;
}
