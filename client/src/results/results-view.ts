import {
  type Disposable,
  env,
  ThemeColor,
  ThemeIcon,
  type TreeDataProvider,
  TreeItem,
  TreeItemCollapsibleState,
  type Uri,
  window,
  workspace,
} from "vscode";
import type * as protocol from "vscode-languageclient";
import type { QueryItem } from "../../../server/src/lsp/protocol";
import { command } from "../command";
import { reveal } from "../documents";
import { iconOf } from "../icons";
import { counted, matchCount, messageOf } from "../messages";
import { LANGUAGE_NAMES } from "../search/saved-queries";
import type { FileResult, Results } from "./results";

/** No row has more children than this; longer lists are split into runs, and runs into runs. */
const RUN_LENGTH = 500;
/** Opening a row reads its file again, so only so many start open. */
const OPEN_FILES = 10;

type Entry =
  | { readonly type: "file"; readonly file: FileResult; readonly open: boolean }
  | { readonly type: "run"; readonly uri: Uri; readonly from: number; readonly to: number }
  | { readonly type: "match"; readonly uri: Uri; readonly index: number; readonly item: QueryItem }
  | { readonly type: "trouble"; readonly uri: Uri; readonly message: string; readonly range?: protocol.Range };

export function registerResultsView(results: Results): Disposable[] {
  const view = window.createTreeView("xylem.results", {
    treeDataProvider: new ResultsTree(results),
    showCollapseAll: true,
  });
  return [
    view,
    results.onDidChange(() => {
      view.message = summary(results);
      view.badge = results.count > 0 ? { value: results.count, tooltip: matchCount(results.count) } : undefined;
    }),
    command("xylem.results.clear", () => results.clear()),
    command("xylem.results.reveal", (uri: Uri, range?: protocol.Range) => reveal(uri, range, { preserveFocus: true })),
    command("xylem.results.copyPath", (entry: Entry) =>
      entry.type === "match" ? env.clipboard.writeText(entry.item.path ?? "") : undefined,
    ),
  ];
}

function summary({ query, files, count, state }: Results): string | undefined {
  if (!query) return undefined;
  const matching = files.filter((file) => file.count > 0).length;
  const troubled = files.filter((file) => file.trouble).length;
  const where = files.length === 1 ? "" : ` in ${count > 0 ? `${matching} of ` : ""}${counted(files.length, "file")}`;
  const parts = [
    `${matchCount(count)}${where} for ${query.expression} (${LANGUAGE_NAMES[query.language]}).`,
    troubled > 0 && `${counted(troubled, "file")} could not be searched in full.`,
    state === "searching" && "Searching…",
    state === "cancelled" && "The search was cancelled before its end.",
    state === "complete" && count === 0 && whyEmpty(files),
  ];
  return parts.filter(Boolean).join(" ");
}

function whyEmpty(files: readonly FileResult[]): string | undefined {
  const file = files.find(({ explanation }) => explanation !== undefined);
  return file && (files.length > 1 ? `In ${workspace.asRelativePath(file.uri)}: ` : "") + file.explanation;
}

class ResultsTree implements TreeDataProvider<Entry> {
  readonly onDidChangeTreeData;

  constructor(private readonly results: Results) {
    this.onDidChangeTreeData = results.onDidChange;
  }

  async getChildren(entry?: Entry): Promise<Entry[]> {
    if (!entry) {
      const files = this.results.files.filter((file) => file.count > 0 || file.trouble);
      return files.map((file, index) => ({ type: "file", file, open: index < OPEN_FILES }));
    }
    if (entry.type === "run") return this.matches(entry.uri, entry.from, entry.to);
    if (entry.type !== "file") return [];
    const { uri, count, trouble } = entry.file;
    const matches = count > 0 ? await this.matches(uri, 0, count) : [];
    return trouble ? [{ type: "trouble", uri, ...trouble }, ...matches] : matches;
  }

  getTreeItem(entry: Entry): TreeItem {
    // An id that survives an update keeps the row open or selected.
    const id = (uri: Uri, place: string | number): string => `${this.results.serial} ${uri.toString()} ${place}`;
    switch (entry.type) {
      case "file":
        return { ...fileItem(entry.file, entry.open), id: id(entry.file.uri, "file") };
      case "run": {
        const label = `${(entry.from + 1).toLocaleString("en")} – ${entry.to.toLocaleString("en")}`;
        return { label, id: id(entry.uri, label), collapsibleState: TreeItemCollapsibleState.Collapsed };
      }
      case "match":
        return { ...matchItem(entry.uri, entry.item), id: id(entry.uri, entry.index) };
      case "trouble":
        return {
          ...revealingItem(entry.message, entry.uri, entry.range),
          iconPath: new ThemeIcon("warning", new ThemeColor("list.warningForeground")),
        };
    }
  }

  private async matches(uri: Uri, from: number, to: number): Promise<Entry[]> {
    if (to - from > RUN_LENGTH) {
      let length = RUN_LENGTH;
      while (to - from > length * RUN_LENGTH) length *= RUN_LENGTH;
      return Array.from({ length: Math.ceil((to - from) / length) }, (_, index) => {
        const start = from + index * length;
        return { type: "run", uri, from: start, to: Math.min(start + length, to) };
      });
    }
    try {
      const items = await this.results.items(uri, from, to - from);
      return items.map((item, index) => ({ type: "match", uri, index: from + index, item }));
    } catch (error) {
      return [{ type: "trouble", uri, message: messageOf(error) }];
    }
  }
}

function fileItem({ uri, count, trouble }: FileResult, open: boolean): TreeItem {
  const item = new TreeItem(uri, open ? TreeItemCollapsibleState.Expanded : TreeItemCollapsibleState.Collapsed);
  const folder = workspace.asRelativePath(uri).split("/").slice(0, -1).join("/");
  item.description = [folder, matchCount(count), trouble && "not searched in full"].filter(Boolean).join(" · ");
  item.iconPath = ThemeIcon.File;
  return item;
}

function matchItem(uri: Uri, { kind, value, path, range }: QueryItem): TreeItem {
  const item = revealingItem(value === "" ? '""' : value, uri, range);
  item.iconPath = new ThemeIcon(iconOf(kind));
  item.tooltip = path;
  item.contextValue = path === undefined ? "value" : "node";
  item.description = range ? `line ${range.start.line + 1} · ${path}` : kind;
  return item;
}

function revealingItem(label: string, uri: Uri, range: protocol.Range | undefined): TreeItem {
  const item = new TreeItem(label);
  item.description = range && `line ${range.start.line + 1}`;
  item.command = { title: "Reveal", command: "xylem.results.reveal", arguments: [uri, range] };
  return item;
}
