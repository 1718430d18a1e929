/** The rows of the search box. */
import { type QuickPickItem, QuickPickItemKind, ThemeIcon } from "vscode";
import type { QueryItem, QueryResult, Suggestion } from "../../../server/src/lsp/protocol";
import { iconOf } from "../icons";
import { counted, matchCount, messageOf, withoutIcons } from "../messages";
import { failureOf } from "../server";
import { LANGUAGE_NAMES, type UserQuery } from "./saved-queries";

export interface Row extends QuickPickItem {
  readonly match?: QueryItem;
  /** Choosing the row puts this into the box. */
  readonly saved?: UserQuery;
  readonly suggestion?: Suggestion;
  /** Choosing the row submits the expression. */
  readonly submits?: boolean;
}

/** A row does not wrap, so a long message takes several. */
const LINE_LENGTH = 84;
/** Characters of the expression that are shown on each side of an error. */
const ERROR_CONTEXT = 36;

function row(icon: string, label: string, rest: Partial<Row> = {}): Row {
  const { description, detail } = rest;
  return {
    ...rest,
    label: withoutIcons(label),
    iconPath: new ThemeIcon(icon),
    description: description && withoutIcons(description),
    detail: detail && withoutIcons(detail),
    alwaysShow: true,
  };
}

function section(label: string, rows: Row[]): Row[] {
  return rows.length > 0 ? [{ label, kind: QuickPickItemKind.Separator }, ...rows] : [];
}

function messageRows(icon: string, message: string): Row[] {
  const lines = message.match(new RegExp(`\\S.{0,${LINE_LENGTH - 1}}(?=\\s|$)|\\S+`, "g")) ?? [];
  return lines.map((line, index) => row(index === 0 ? icon : "blank", line));
}

export function savedRows(named: readonly UserQuery[], recent: readonly UserQuery[]): Row[] {
  const namedRow = (saved: UserQuery): Row =>
    row("bookmark", saved.name ?? saved.expression, { description: saved.expression, saved });
  const recentRow = (saved: UserQuery): Row =>
    row("history", saved.expression, { description: LANGUAGE_NAMES[saved.language], saved });
  return [...section("named queries", named.map(namedRow)), ...section("recent", recent.map(recentRow))];
}

export function submitRow(label: string): Row {
  return row("arrow-right", label, { submits: true });
}

export function suggestionRows(suggestions: readonly Suggestion[]): Row[] {
  return section(
    "Tab completes",
    suggestions.map((suggestion) =>
      row(iconOf(suggestion.kind), suggestion.label, { description: suggestion.detail, suggestion }),
    ),
  );
}

/** `count(//a)` has a value, even when nothing matches. */
export function sizeOf({ count, items }: QueryResult): string {
  return count > 0 && items.every(({ path }) => path === undefined) ? counted(count, "value") : matchCount(count);
}

export function matchRows(result: QueryResult): Row[] {
  const { count, items } = result;
  const rows = items.map((match) =>
    row(iconOf(match.kind), match.value === "" ? '""' : match.value, {
      description: match.range ? `line ${match.range.start.line + 1} · ${match.path}` : match.kind,
      match,
    }),
  );
  return section(items.length < count ? `first ${items.length}` : sizeOf(result), rows);
}

export function noteRows({ count, explanation, malformed }: QueryResult): Row[] {
  const line = malformed && malformed.range.start.line + 1;
  return [
    ...(count === 0 ? messageRows("info", explanation ?? "Nothing matches.") : []),
    ...(malformed ? messageRows("warning", `Matches may be missing: line ${line} is not well-formed.`) : []),
  ];
}

export function errorRows(error: unknown, expression: string): Row[] {
  const rows = messageRows("error", messageOf(error));
  const { start, end = start, code } = failureOf(error) ?? {};
  if (start === undefined || end === undefined) return rows;
  const before = expression.slice(Math.max(0, start - ERROR_CONTEXT), start);
  const marked = `${before}▶${expression.slice(start, end)}◀${expression.slice(end, end + ERROR_CONTEXT)}`;
  return [...rows, row("blank", marked, { description: code })];
}
