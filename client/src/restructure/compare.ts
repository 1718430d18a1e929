import {
  type CancellationToken,
  commands,
  type Disposable,
  EventEmitter,
  ThemeIcon,
  type TreeDataProvider,
  TreeItem,
  Uri,
  ViewColumn,
  window,
  workspace,
} from "vscode";
import type { Difference, Result } from "../../../server/src/lsp/protocol";
import { askFile } from "../ask-file";
import { command, setContext } from "../command";
import { activeFile, fileName, identify, isAsOnDisk, isXml, reveal } from "../documents";
import { LatestRun } from "../latest-run";
import { counted, messageOf, withoutLinks, withProgress } from "../messages";
import type { Server } from "../server";

const TITLE = "Compare Structurally";
const MOST_LISTED = 5000;
const EDIT_PAUSE_MILLISECONDS = 300;
const ICONS: Record<Difference["change"], string> = {
  added: "diff-added",
  removed: "diff-removed",
  changed: "diff-modified",
  renamed: "diff-renamed",
  moved: "arrow-swap",
};

type Pair = readonly [Uri, Uri];

/** The Explorer passes two selected files. A caller may pass `{other}`, a URI, and gets the differences back. */
export function registerComparison(server: Server): Disposable[] {
  const comparison = new Comparison(server);
  return [
    comparison,
    command("xylem.compare", async (argument?: unknown, selected?: unknown) => {
      const isPair = Array.isArray(selected) && selected.length === 2;
      const pair = isPair ? (selected as [Uri, Uri]) : await askPair(server, argument);
      return pair && comparison.start(pair);
    }),
    command("xylem.differences.clear", () => comparison.clear()),
    command("xylem.differences.reveal", revealBoth),
    workspace.onDidChangeTextDocument(({ document }) => comparison.follow(document.uri)),
  ];
}

async function askPair(server: Server, argument: unknown): Promise<Pair | undefined> {
  const near = activeFile(argument);
  const ask = async (): Promise<string | undefined> => {
    const extensions = /\.html?$/i.test(near.path) ? ["html", "htm"] : await server.request("xylem/fileExtensions", {});
    const open = workspace.textDocuments.filter(
      (document) => isXml(document) && /^(file|untitled)$/.test(document.uri.scheme),
    );
    const first = open.map(({ uri }) => uri);
    return askFile({ title: TITLE, placeHolder: `Compare ${fileName(near)} with…`, near, extensions, first });
  };
  const other = (argument as { other?: string } | undefined)?.other ?? (await ask());
  return other === undefined ? undefined : [near, Uri.parse(other)];
}

async function revealBoth([first, second]: Pair, { before, after }: Difference): Promise<void> {
  await reveal(first, before, { preserveFocus: true, fallbackColumn: ViewColumn.One });
  const isInSecond = window.visibleTextEditors.some(
    ({ document, viewColumn }) => viewColumn === ViewColumn.Two && document.uri.toString() === first.toString(),
  );
  await reveal(second, after, { preserveFocus: true, fallbackColumn: isInSecond ? ViewColumn.One : ViewColumn.Two });
}

/** The view of the last comparison, kept true as either document is edited. */
class Comparison implements TreeDataProvider<Difference>, Disposable {
  private readonly changed = new EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = window.createTreeView("xylem.differences", { treeDataProvider: this });
  private readonly latest = new LatestRun();
  private pair: Pair | undefined;
  private differences: readonly Difference[] = [];

  constructor(private readonly server: Server) {}

  async start(pair: Pair): Promise<readonly Difference[] | undefined> {
    const result = await withProgress("Comparing", (_, token) => this.compare(pair, token));
    if (!result) return undefined;
    this.clear();
    if (result.count === 0) {
      void window.showInformationMessage(withoutLinks(summaryOf(pair, result)));
      return [];
    }
    this.pair = pair;
    setContext("xylem.hasDifferences", true);
    this.show(result.differences, summaryOf(pair, result));
    await revealBoth(pair, result.differences[0]);
    await commands.executeCommand("xylem.differences.focus");
    return result.differences;
  }

  follow(uri: Uri): void {
    const { pair } = this;
    if (!pair?.some((each) => each.toString() === uri.toString())) return;
    this.latest.schedule(EDIT_PAUSE_MILLISECONDS, async (token) => {
      const [outcome] = await Promise.allSettled([this.compare(pair, token)]);
      if (token.isCancellationRequested) return;
      if (outcome.status === "rejected") this.show([], messageOf(outcome.reason));
      else this.show(outcome.value.differences, summaryOf(pair, outcome.value));
    });
  }

  clear(): void {
    this.latest.cancel();
    this.pair = undefined;
    this.differences = [];
    setContext("xylem.hasDifferences", false);
  }

  getChildren(parent?: Difference): Difference[] {
    return parent ? [] : [...this.differences];
  }

  getTreeItem(difference: Difference): TreeItem {
    const item = new TreeItem(difference.message);
    item.description = difference.path;
    item.iconPath = new ThemeIcon(ICONS[difference.change]);
    item.command = { title: "Reveal", command: "xylem.differences.reveal", arguments: [this.pair, difference] };
    return item;
  }

  dispose(): void {
    for (const part of [this.latest, this.view, this.changed]) part.dispose();
  }

  private async compare(pair: Pair, token: CancellationToken): Promise<Result<"xylem/compare">> {
    for (const uri of pair) if (!isAsOnDisk(uri)) await this.server.open(uri);
    const [first, second] = pair.map(identify);
    return this.server.request("xylem/compare", { first, second, limit: MOST_LISTED }, token);
  }

  private show(differences: readonly Difference[], message: string): void {
    this.differences = differences;
    this.view.message = message;
    this.changed.fire();
  }
}

function summaryOf(pair: Pair, { count, differences }: Result<"xylem/compare">): string {
  const [first, second] = pair.map((uri) => workspace.asRelativePath(uri));
  if (count === 0) return `${first} and ${second} have the same structure and content.`;
  const cut = count > differences.length ? ` The first ${differences.length.toLocaleString("en")} are listed.` : "";
  return `${counted(count, "difference")} from ${first} to ${second}.${cut}`;
}
