import { Flag, Kind, type NodeId } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { XPathError } from "../errors";
import type { QueryItem, QueryResult } from "./query";

export interface Column {
  readonly name: string;
  /** An XPath, with the row's item as its context. */
  readonly expression: string;
}

/** A cell is `undefined` where the row has nothing for the column. */
export type Row = readonly (string | undefined)[];

export interface Table {
  /** No two are the same. */
  readonly columns: readonly string[];
  /** One for each match, in the order of the matches. */
  readonly rows: readonly Row[];
}

/** A fault in a column's expression; the error's range is in that expression. */
export class ColumnError extends XPathError {
  constructor(
    readonly column: Column,
    error: XPathError,
  ) {
    super(error.code, `In the column "${column.name}": ${error.message}`, error);
  }
}

/** Stands between the values of a cell that has several. */
const SEPARATOR = "; ";

/** The keys of the columns start with a mark for their origin, so that an attribute and a child may share a name. */
const FILE = "#file";
const OWN_VALUE = ".value";
const ATTRIBUTE = "@";
const NAMED = "/";

/** The table of one result. With no columns, they are inferred from attributes and simple children. */
export function resultTable(result: QueryResult, columns: readonly Column[] = []): Table {
  const builder = new TableBuilder(columns);
  builder.add(result);
  return builder.build();
}

/** Gathers the results of many documents in one table. It keeps strings alone, and no tree. */
export class TableBuilder {
  private readonly indexes = new Map<string, number>();
  private readonly rows: (string | undefined)[][] = [];

  constructor(private readonly columns: readonly Column[] = []) {}

  /** A `file` goes in a first column of its own. @throws ColumnError, and then adds nothing */
  add(result: QueryResult, file?: string): void {
    if (file !== undefined) this.indexOf(FILE);
    const computed = this.columns.map((column, at) => ({
      index: this.indexOf(`${NAMED}${column.name}`, at),
      cell: inColumn(column, () => computedCells(result, column)),
    }));
    for (let match = 0; match < result.count; match++) {
      const row: (string | undefined)[] = [];
      if (file !== undefined) row[this.indexOf(FILE)] = file;
      for (const { index, cell } of computed) row[index] = cell[match];
      if (computed.length === 0) this.infer(result.item(match), row);
      this.rows.push(row);
    }
  }

  build(): Table {
    const columns = labels([...this.indexes.keys()]);
    return { columns, rows: this.rows.map((row) => columns.map((_, index) => row[index])) };
  }

  private infer(item: QueryItem, row: (string | undefined)[]): void {
    const put = (key: string, value: string): void => {
      const index = this.indexOf(key);
      row[index] = row[index] === undefined ? value : row[index] + SEPARATOR + value;
    };
    const { tree, node } = item;
    if (item.entries) for (const [key, value] of item.entries) put(NAMED + key, value);
    else if (tree && node !== undefined && item.kind === "element") putFields(tree, node, put);
    else put(OWN_VALUE, item.value);
  }

  /** `place` tells apart given columns that have one name. */
  private indexOf(name: string, place?: number): number {
    const key = place === undefined ? name : `${name}\0${place}`;
    let index = this.indexes.get(key);
    if (index === undefined) this.indexes.set(key, (index = this.indexes.size));
    return index;
  }
}

/** Runs `job`, and says which column a fault is in. */
export function inColumn<Result>(column: Column, job: () => Result): Result {
  try {
    return job();
  } catch (error) {
    throw error instanceof XPathError ? new ColumnError(column, error) : error;
  }
}

function computedCells(result: QueryResult, column: Column): (string | undefined)[] {
  const evaluate = result.forEachItem(column.expression);
  return Array.from({ length: result.count }, (_, match) => {
    const values = Array.from(evaluate(match), (item) => item.value);
    return values.length === 0 ? undefined : values.join(SEPARATOR);
  });
}

function putFields(tree: Tree, element: NodeId, put: (key: string, value: string) => void): void {
  const attributes = tree.attributes(element);
  for (const attribute of attributes) put(ATTRIBUTE + tree.name(attribute).qualified, tree.value(attribute));
  const children = tree.children(element);
  const hasText = children.some((child) => tree.kind(child) === Kind.Text && !tree.has(child, Flag.Blank));
  const simple = hasText ? [] : children.filter((child) => isSimple(tree, child));
  for (const child of simple) put(NAMED + tree.name(child).qualified, tree.value(child));
  if (hasText || attributes.length + simple.length === 0) put(OWN_VALUE, tree.value(element));
}

function isSimple(tree: Tree, node: NodeId): boolean {
  return tree.kind(node) === Kind.Element && tree.children(node).every((child) => tree.kind(child) !== Kind.Element);
}

/** Plain names where they are free: children and given columns choose first, then attributes, then our own two. */
function labels(keys: readonly string[]): string[] {
  const taken = new Set<string>();
  const chosen: string[] = [];
  for (const marks of [NAMED, ATTRIBUTE, FILE[0] + OWN_VALUE[0]]) {
    keys.forEach((key, index) => {
      if (!marks.includes(key[0])) return;
      const [name] = key.slice(1).split("\0");
      let label = taken.has(name) && key[0] === ATTRIBUTE ? key : name;
      for (let copy = 2; taken.has(label); copy++) label = `${name}_${copy}`;
      taken.add((chosen[index] = label));
    });
  }
  return chosen;
}
