import { type Memento, type Uri, workspace } from "vscode";
import type { Column, QueryLanguage } from "../../../server/src/lsp/protocol";

export const LANGUAGE_NAMES: Readonly<Record<QueryLanguage, string>> = {
  xpath: "XPath 3.1",
  "xpath-1.0": "XPath 1.0",
  css: "CSS",
};

export const QUERY_LANGUAGES = Object.keys(LANGUAGE_NAMES) as QueryLanguage[];

export interface UserQuery {
  readonly expression: string;
  readonly language: QueryLanguage;
  readonly name?: string;
  /** For the table. */
  readonly columns?: readonly Column[];
}

const HISTORY_KEY = "xylem.history";
const HISTORY_LENGTH = 30;

export class History {
  constructor(private readonly storage: Memento) {}

  get entries(): readonly UserQuery[] {
    return this.storage.get<UserQuery[]>(HISTORY_KEY, []);
  }

  add({ expression, language }: UserQuery): void {
    const others = this.entries.filter((entry) => entry.expression !== expression || entry.language !== language);
    void this.storage.update(HISTORY_KEY, [{ expression, language }, ...others].slice(0, HISTORY_LENGTH));
  }

  async clear(): Promise<void> {
    await this.storage.update(HISTORY_KEY, undefined);
  }
}

export function defaultLanguage(scope: Uri | undefined): QueryLanguage {
  return asLanguage(workspace.getConfiguration("xylem", scope).get("query.language")) ?? "xpath";
}

export function namedQueries(scope: Uri | undefined): UserQuery[] {
  const entries: unknown = workspace.getConfiguration("xylem", scope).get("query.named");
  return Array.isArray(entries) ? entries.flatMap((entry) => asQuery(entry, scope) ?? []) : [];
}

/** Reads a query as the settings and the arguments of a key binding write it. */
export function asQuery(value: unknown, scope: Uri | undefined): UserQuery | undefined {
  const { name, expression, language, columns } = (value ?? {}) as Record<string, unknown>;
  if (typeof expression !== "string") return undefined;
  return {
    expression,
    language: asLanguage(language) ?? defaultLanguage(scope),
    name: typeof name === "string" ? name : undefined,
    columns: columns ? Object.entries(columns).map(([name, text]) => ({ name, expression: String(text) })) : undefined,
  };
}

function asLanguage(value: unknown): QueryLanguage | undefined {
  return QUERY_LANGUAGES.find((language) => language === value);
}
