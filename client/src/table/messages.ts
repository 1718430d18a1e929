/** What the table's page and the extension say to each other. */

export interface TableState {
  /** The query and the number of rows, or what went wrong. */
  readonly caption: string;
  readonly error?: string;
  readonly headings: readonly string[];
  readonly rows: readonly (readonly string[])[];
  readonly sort?: { readonly column: number; readonly descending: boolean };
  /** Of the first row on this page, among `count`. */
  readonly offset: number;
  readonly count: number;
  /** The columns as the user writes them; empty when they are inferred. */
  readonly columns: string;
}

export type PageRequest =
  | { readonly type: "ready" }
  | { readonly type: "sort"; readonly column: number }
  | { readonly type: "turn"; readonly pages: number }
  | { readonly type: "reveal"; readonly row: number }
  | { readonly type: "columns"; readonly text: string }
  | { readonly type: "copy" | "export"; readonly format: "csv" | "json" | "xml" };
