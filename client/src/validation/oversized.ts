import { commands, type Disposable, StatusBarAlignment, ThemeColor, type Uri, window, workspace } from "vscode";
import { command, setContext } from "../command";
import { fileName, oversizedFile } from "../documents";
import { LatestRun } from "../latest-run";
import { withoutLinks } from "../messages";
import type { Server } from "../server";

/** VS Code hands no larger file to extensions. */
const LARGEST_SHARED_BYTES = 50 * 1024 * 1024;
/** A tab appears before its editor does. */
const SETTLE_MILLISECONDS = 500;

const OFFERS = new Map([
  ["Validate File", "xylem.validateFile"],
  ["Pretty-Print to New File", "xylem.prettyPrintToFile"],
]);

/** A tab that Xylem never sees has no squiggles, and would look valid. This says that it is unchecked. */
export function registerOversized(server: Server): Disposable[] {
  const item = window.createStatusBarItem("xylem.oversized", StatusBarAlignment.Left);
  item.name = "Unchecked XML File";
  item.text = "$(warning) XML not checked";
  item.tooltip = "This file is too large to be checked as you type. Click for what can be done from disk.";
  item.backgroundColor = new ThemeColor("statusBarItem.warningBackground");
  const told = new Set<string>();
  const latest = new LatestRun();

  const update = (): void =>
    latest.schedule(SETTLE_MILLISECONDS, async (token) => {
      const uri = oversizedFile();
      const isUnchecked = uri !== undefined && (await isHugeXml(server, uri).catch(() => false));
      if (token.isCancellationRequested) return;
      setContext("xylem.oversized", isUnchecked);
      if (!isUnchecked) return item.hide();
      item.command = { title: "Offer", command: "xylem.offerFromDisk", arguments: [uri] };
      item.show();
      if (told.size < told.add(uri.toString()).size) await offer(uri);
    });
  update();

  return [
    item,
    latest,
    command("xylem.offerFromDisk", offer),
    window.tabGroups.onDidChangeTabs(update),
    window.tabGroups.onDidChangeTabGroups(update),
    window.onDidChangeActiveTextEditor(update),
  ];
}

async function isHugeXml(server: Server, uri: Uri): Promise<boolean> {
  if ((await workspace.fs.stat(uri)).size <= LARGEST_SHARED_BYTES) return false;
  const extensions = await server.request("xylem/fileExtensions", {});
  return extensions.some((extension) => uri.path.toLowerCase().endsWith(`.${extension}`));
}

async function offer(uri: Uri): Promise<void> {
  const message = `${fileName(uri)} is not checked: VS Code hands no file over 50 MB to extensions. Xylem can work on it from disk.`;
  const choice = await window.showWarningMessage(withoutLinks(message), ...OFFERS.keys());
  if (choice) await commands.executeCommand(OFFERS.get(choice)!, uri);
}
