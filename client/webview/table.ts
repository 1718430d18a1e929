/** The script of the table's page. Document text is only ever set as `textContent`. */
import type { PageRequest, TableState } from "../src/table/messages";

declare function acquireVsCodeApi(): { postMessage(request: PageRequest): void };

const host = acquireVsCodeApi();
const NUMBER = /^[-+]?\d+([.,]\d+)?$/;
const PAGE_STEP = 10;

const rows = part<HTMLTableSectionElement>("rows");
const headings = part<HTMLTableRowElement>("headings");
const columns = part<HTMLTextAreaElement>("columns");
let shown: TableState | undefined;

function part<Part extends HTMLElement = HTMLElement>(id: string): Part {
  return document.getElementById(id) as Part;
}

function create(tag: string, text: string): HTMLElement {
  const element = document.createElement(tag);
  element.textContent = text;
  return element;
}

function show(state: TableState): void {
  const focused = document.activeElement;
  const focusedHeading = headings.contains(focused) ? focused!.closest("th")!.cellIndex : undefined;
  const rowsHadFocus = rows.contains(focused);
  const samePage = state.offset === shown?.offset && JSON.stringify(state.sort) === JSON.stringify(shown.sort);
  const current = samePage ? currentRow() : 0;

  part("caption").textContent = state.caption;
  part("error").textContent = state.error ?? "";
  part("error").hidden = state.error === undefined;
  if (state.columns !== shown?.columns) columns.value = state.columns;
  const numeric = state.headings.map((_, at) => state.rows.every((row) => row[at] === "" || NUMBER.test(row[at])));
  headings.replaceChildren(...state.headings.map((name, column) => heading(name, column, state, numeric[column])));
  rows.replaceChildren(...state.rows.map((cells) => row(cells, numeric)));
  showPages(state);
  shown = state;

  if (!samePage) document.querySelector("main")!.scrollTop = 0;
  moveTo(current, rowsHadFocus);
  if (focusedHeading !== undefined) headings.cells.item(focusedHeading)?.querySelector("button")?.focus();
}

function heading(name: string, column: number, { sort }: TableState, numeric: boolean): HTMLElement {
  const button = create("button", name);
  button.addEventListener("click", () => host.postMessage({ type: "sort", column }));
  const cell = document.createElement("th");
  cell.scope = "col";
  cell.classList.toggle("number", numeric);
  if (sort?.column === column) cell.ariaSort = sort.descending ? "descending" : "ascending";
  cell.append(button);
  return cell;
}

function row(cells: readonly string[], numeric: readonly boolean[]): HTMLElement {
  const element = document.createElement("tr");
  element.tabIndex = -1;
  cells.forEach((text, column) => {
    const cell = element.appendChild(create("td", text));
    cell.title = text;
    cell.classList.toggle("number", numeric[column]);
  });
  return element;
}

function showPages({ offset, count, rows: { length } }: TableState): void {
  const [first, last, all] = [offset + 1, offset + length, count].map((number) => number.toLocaleString("en"));
  part("pages").hidden = length === count;
  part("position").textContent = `${first} – ${last} of ${all}`;
  part<HTMLButtonElement>("previous").disabled = offset === 0;
  part<HTMLButtonElement>("next").disabled = offset + length >= count;
}

/** One row is in the tab order, and the arrow keys choose which. */
function currentRow(): number {
  return rows.querySelector<HTMLTableRowElement>("[tabindex='0']")?.sectionRowIndex ?? 0;
}

function moveTo(index: number, focus = true): void {
  const target = rows.rows.item(Math.max(Math.min(index, rows.rows.length - 1), 0));
  if (!target) return;
  rows.rows[currentRow()].tabIndex = -1;
  target.tabIndex = 0;
  if (focus) target.focus();
}

rows.addEventListener("click", ({ target }) => {
  const clicked = (target as HTMLElement).closest("tr");
  if (!clicked) return;
  moveTo(clicked.sectionRowIndex);
  host.postMessage({ type: "reveal", row: clicked.sectionRowIndex });
});

rows.addEventListener("keydown", (event) => {
  const at = currentRow();
  const moves: Record<string, number | undefined> = {
    ArrowDown: at + 1,
    ArrowUp: at - 1,
    PageDown: at + PAGE_STEP,
    PageUp: at - PAGE_STEP,
    Home: 0,
    End: Infinity,
  };
  const target = moves[event.key];
  if (target !== undefined) moveTo(target);
  else if (event.key === "Enter" || event.key === " ") host.postMessage({ type: "reveal", row: at });
  else return;
  event.preventDefault();
});

function applyColumns(): void {
  host.postMessage({ type: "columns", text: columns.value });
}

part("apply").addEventListener("click", applyColumns);
columns.addEventListener(
  "keydown",
  (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && applyColumns(),
);
part("toggle-columns").addEventListener("click", () => {
  const open = part("editor").hidden !== false;
  part("editor").hidden = !open;
  part("toggle-columns").ariaExpanded = String(open);
  if (open) columns.focus();
});
part("previous").addEventListener("click", () => host.postMessage({ type: "turn", pages: -1 }));
part("next").addEventListener("click", () => host.postMessage({ type: "turn", pages: 1 }));
for (const type of ["copy", "export"] as const) {
  part(type).addEventListener("click", () =>
    host.postMessage({ type, format: part<HTMLSelectElement>("format").value as "csv" | "json" | "xml" }),
  );
}

window.addEventListener("message", ({ data }: MessageEvent<TableState>) => show(data));
host.postMessage({ type: "ready" });
