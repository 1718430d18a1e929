import { commands, type Disposable, Selection, type TextEditor, type Uri, window, workspace } from "vscode";
import { command } from "../command";
import { identify, oversizedFile, reveal } from "../documents";
import { matchCount, showStatus } from "../messages";
import type { Results } from "../results/results";
import type { Server } from "../server";
import { rangesOf } from "./highlights";
import { registerRemoveMatches } from "./remove-matches";
import { asQuery, type UserQuery } from "./saved-queries";
import { type Choice, SearchBox, type SearchServices } from "./search-box";
import { isFolder, searchFiles, searchWorkspace } from "./workspace-search";

export function registerSearch(services: SearchServices, results: Results): Disposable[] {
  const { server, history } = services;
  return [
    ...SearchBox.registerKeys(),
    ...registerRemoveMatches(services),
    command("xylem.search", async (argument?: unknown) => {
      const oversized = oversizedFile();
      const editor = oversized ? undefined : await server.activeMarkupEditor();
      const uri = oversized ?? editor!.document.uri;
      await search(services, results, uri, editor, asQuery(argument, uri));
    }),
    command("xylem.searchWorkspace", (argument?: unknown) => searchWorkspace(services, results, argument)),
    command("xylem.searchFiles", async (clicked: Uri, selected: Uri[] = [clicked]) => {
      if (selected.length === 1 && !(await isFolder(clicked))) await search(services, results, clicked);
      else await searchFiles(services, results, selected);
    }),
    command("xylem.clearSearchHistory", () => history.clear()),
  ];
}

async function search(
  services: SearchServices,
  results: Results,
  uri: Uri,
  editor?: TextEditor,
  initial?: UserQuery,
): Promise<void> {
  const title = editor ? "Search" : `Search ${workspace.asRelativePath(uri)}`;
  const choice = await new SearchBox(services, { title, purpose: "find", uri, editor, initial }).ask();
  if (!choice) return;
  if (choice.action === "select" && editor) return selectAll(services.server, editor, choice);

  await results.search(choice.query, [uri], { context: choice.context });
  if (choice.action === "table") return commands.executeCommand("xylem.showTable");
  // One node is shown by going there. A value, or several nodes, need the list.
  if (results.count > 1 || !choice.match?.range) await commands.executeCommand("xylem.results.focus");
  if (choice.match?.range) await reveal(uri, choice.match.range);
}

async function selectAll(server: Server, editor: TextEditor, { query, context }: Choice): Promise<void> {
  const limit = workspace.getConfiguration("editor", editor.document).get("multiCursorLimit", 10_000);
  const textDocument = identify(editor.document.uri);
  const { count, items } = await server.request("xylem/query", {
    ...query,
    textDocument,
    context,
    limit,
    preview: true,
  });
  const ranges = rangesOf(items);
  if (ranges.length === 0) throw new Error("There is nothing to select: the expression gives values, not nodes.");
  editor.selections = ranges.map(({ start, end }) => new Selection(start, end));
  editor.revealRange(ranges[0]);
  if (count <= limit) return showStatus(`Selected ${matchCount(ranges.length)}.`);
  void window.showWarningMessage(
    `Selected the first ${limit.toLocaleString("en")} of ${matchCount(count)}. The setting editor.multiCursorLimit allows no more.`,
  );
}
