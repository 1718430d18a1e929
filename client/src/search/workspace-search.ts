import { type CancellationToken, commands, FileType, RelativePattern, type Uri, window, workspace } from "vscode";
import { isXml } from "../documents";
import { counted, withProgress } from "../messages";
import type { Results } from "../results/results";
import type { Server } from "../server";
import { asQuery, type UserQuery } from "./saved-queries";
import { SearchBox, type SearchServices } from "./search-box";

/** Offered again by the next search. */
let lastGlob = "";

/** A key binding may pass `{expression, language, include}`; it is then asked nothing. */
export async function searchWorkspace(services: SearchServices, results: Results, argument: unknown): Promise<void> {
  const given = asQuery(argument, undefined);
  const query = given ?? (await askQuery(services, "Search Workspace"));
  if (!query) return;
  const glob = given ? ((argument as { include?: string }).include ?? "") : await askGlob();
  if (glob === undefined) return;
  await run(results, query, (token) => filesFitting(services.server, glob, token));
}

/** An empty glob means every XML file. */
export function filesFitting(server: Server, glob: string, token: CancellationToken): Promise<Uri[]> {
  return glob === "" ? allXmlFiles(server, token) : matching(glob, token);
}

/** Each once, by name. */
export function inOrder(uris: readonly Uri[]): Uri[] {
  const byName = new Map(uris.map((uri) => [uri.toString(), uri]));
  return [...byName.keys()].sort().map((name) => byName.get(name)!);
}

/** Searches the files and folders that are selected in the Explorer. */
export async function searchFiles(services: SearchServices, results: Results, selected: readonly Uri[]): Promise<void> {
  const place = selected.length === 1 ? workspace.asRelativePath(selected[0]) : counted(selected.length, "item");
  const query = await askQuery(services, `Search ${place}`);
  if (!query) return;
  await run(results, query, (token) => xmlFilesIn(services.server, selected, token));
}

/** A file is taken whatever its name, and a folder gives its XML files. */
export async function xmlFilesIn(server: Server, places: readonly Uri[], token: CancellationToken): Promise<Uri[]> {
  const glob = await xmlGlob(server);
  const expand = async (uri: Uri): Promise<Uri[]> =>
    uri.scheme !== "untitled" && (await isFolder(uri))
      ? workspace.findFiles(new RelativePattern(uri, glob), undefined, undefined, token)
      : [uri];
  return (await Promise.all(places.map(expand))).flat();
}

export async function isFolder(uri: Uri): Promise<boolean> {
  return ((await workspace.fs.stat(uri)).type & FileType.Directory) !== 0;
}

/** The active document, if there is one, supplies the completions and a first look at the matches. */
export async function askQuery(services: SearchServices, title: string): Promise<UserQuery | undefined> {
  const active = window.activeTextEditor;
  const editor = active && isXml(active.document) ? active : undefined;
  const choice = await new SearchBox(services, {
    title,
    purpose: "workspace",
    uri: editor?.document.uri,
    editor,
  }).ask();
  return choice?.query;
}

export async function askGlob(): Promise<string | undefined> {
  const glob = await window.showInputBox({
    title: "Files to search",
    value: lastGlob,
    placeHolder: "Every XML file",
    prompt: "Leave it empty for every XML file, or give a glob such as pom.xml or src/**/*.xsd.",
  });
  if (glob !== undefined) lastGlob = glob.trim();
  return glob?.trim();
}

async function run(
  results: Results,
  query: UserQuery,
  findFiles: (token: CancellationToken) => Promise<Uri[]>,
): Promise<void> {
  await withProgress("Searching XML files", async (progress, token) => {
    const files = inOrder(await findFiles(token));
    if (token.isCancellationRequested) return;
    if (files.length === 0) throw new Error("There is no file to search: none fits the pattern.");
    const onFile = (done: number): void =>
      progress.report({ increment: 100 / files.length, message: `${done} of ${counted(files.length, "file")}` });
    await Promise.all([
      results.search(query, files, { token, onFile }),
      commands.executeCommand("xylem.results.focus"),
    ]);
  });
}

/** Open documents count whatever their name, and so do those that were never saved. */
export async function allXmlFiles(server: Server, token: CancellationToken): Promise<Uri[]> {
  const open = workspace.textDocuments.filter(
    (document) => isXml(document) && (document.isUntitled || workspace.getWorkspaceFolder(document.uri)),
  );
  const files = await workspace.findFiles(await xmlGlob(server), excludedGlob(), undefined, token);
  return [...files, ...open.map((document) => document.uri)];
}

/** As in VS Code's own search, a bare name or `*.ext` fits at any depth. */
async function matching(glob: string, token: CancellationToken): Promise<Uri[]> {
  const pattern = glob.includes("/") ? glob.replace(/^\.\//, "") : `**/${glob}`;
  return workspace.findFiles(pattern, undefined, undefined, token);
}

async function xmlGlob(server: Server): Promise<string> {
  const extensions = await server.request("xylem/fileExtensions", {});
  return `**/*.{${extensions.flatMap((name) => [name, name.toUpperCase()]).join(",")}}`;
}

/** `findFiles` applies `files.exclude` by itself, but not `search.exclude`. Braces cannot be nested. */
export function excludedGlob(): string | undefined {
  const rules = workspace.getConfiguration("search").get<Record<string, unknown>>("exclude", {});
  const globs = Object.keys(rules).filter((glob) => rules[glob] === true && !glob.includes("{"));
  return globs.length > 0 ? `{${globs.join(",")}}` : undefined;
}
