import { type QuickPickItem, Uri, window, workspace } from "vscode";
import { fileName } from "./documents";
import { withoutIcons } from "./messages";
import { excludedGlob } from "./search/workspace-search";

const MOST_LISTED = 2000;

interface Row extends QuickPickItem {
  ask(): Promise<string | undefined>;
}

interface FileQuestion {
  readonly title: string;
  readonly placeHolder: string;
  /** The file that the answer is for. It is not offered, and its neighbours come first. */
  readonly near: Uri | undefined;
  readonly extensions: readonly string[];
  /** Offered before the workspace's files, whatever their names. */
  readonly first?: readonly Uri[];
  /** More ways to answer. */
  readonly others?: readonly Row[];
}

/** Offers the workspace's files of some kinds, and a dialog for any other. The answer is a URI. */
export async function askFile(question: FileQuestion): Promise<string | undefined> {
  const { title, placeHolder, others = [] } = question;
  const ways = [{ label: "$(folder-opened) Browse…", ask: () => browse(question) }, ...others];
  const rows = candidates(question).then((uris) => [
    ...uris.map((uri) => ({
      label: withoutIcons(fileName(uri)),
      description: withoutIcons(workspace.asRelativePath(uri).slice(0, -fileName(uri).length - 1)),
      ask: () => Promise.resolve(uri.toString()),
    })),
    ...ways.map((way) => ({ ...way, alwaysShow: true })),
  ]);
  return (await window.showQuickPick<Row>(rows, { title, placeHolder, matchOnDescription: true }))?.ask();
}

async function candidates({ near, extensions, first = [] }: FileQuestion): Promise<Uri[]> {
  const found = await workspace.findFiles(`**/*.{${extensions.join(",")}}`, excludedGlob(), MOST_LISTED);
  const folders = near?.path.split("/") ?? [];
  const shared = (uri: Uri): number => uri.path.split("/").findIndex((part, index) => part !== folders[index]);
  found.sort((a, b) => shared(b) - shared(a) || a.path.localeCompare(b.path));
  const byUri = new Map([...first, ...found].map((uri) => [uri.toString(), uri]));
  if (near) byUri.delete(near.toString());
  return [...byUri.values()];
}

async function browse({ title, near, extensions }: FileQuestion): Promise<string | undefined> {
  const filters = { "Suitable files": [...extensions], "All files": ["*"] };
  const defaultUri = near && near.scheme !== "untitled" ? Uri.joinPath(near, "..") : undefined;
  return (await window.showOpenDialog({ title, defaultUri, filters }))?.[0].toString();
}
