import {
  type Command,
  type Disposable,
  type LanguageStatusItem,
  languages,
  LanguageStatusSeverity,
  window,
  workspace,
} from "vscode";
import type { AppliedSchema, SchemaStatus } from "../../../server/src/lsp/protocol";
import { fileName, identify, LANGUAGES } from "../documents";
import { toEditorUri } from "../downloads";
import { withoutIcons, withoutLinks } from "../messages";
import type { Server } from "../server";

interface Line {
  readonly text: string;
  readonly detail: string;
  readonly command?: Command;
  readonly isWarning?: boolean;
  readonly isBusy?: boolean;
}

const BIND: Command = { title: "Bind to Schema…", command: "xylem.bindSchema" };
const RETRY: Command = { title: "Retry", command: "xylem.retryDownloads" };

/** Says in the language status which schemas apply to the active document, and why: one line for each. */
export function registerSchemaStatus(server: Server): Disposable[] {
  const statuses = new Map<string, SchemaStatus>();
  const items: LanguageStatusItem[] = [];

  const update = (): void => {
    const uri = window.activeTextEditor?.document.uri;
    const status = uri && statuses.get(identify(uri).uri);
    const lines = status ? linesOf(status) : [];
    for (const item of items.splice(lines.length)) item.dispose();
    for (const [index, line] of lines.entries()) {
      show((items[index] ??= languages.createLanguageStatusItem(`xylem.schema.${index}`, LANGUAGES)), line);
    }
  };

  return [
    { dispose: () => items.forEach((item) => item.dispose()) },
    server.onNotification("xylem/schemaStatus", (status) => {
      statuses.set(status.textDocument.uri, status);
      update();
    }),
    window.onDidChangeActiveTextEditor(update),
    workspace.onDidCloseTextDocument(({ uri }) => statuses.delete(identify(uri).uri)),
  ];
}

function show(item: LanguageStatusItem, { text, detail, command, isWarning, isBusy = false }: Line): void {
  item.name = "XML Schema";
  item.text = withoutLinks(withoutIcons(text));
  item.detail = withoutLinks(withoutIcons(detail));
  item.command = command;
  item.busy = isBusy;
  item.severity = isWarning ? LanguageStatusSeverity.Warning : LanguageStatusSeverity.Information;
}

function linesOf({ state, schemas, catalogFaults }: SchemaStatus): Line[] {
  if (state === "off") return [{ text: "Not validated", detail: "turned off", command: settings("xylem.validation") }];
  const lines = schemas.map((schema) => schemaLine(schema, state === "downloading"));
  if (lines.length === 0 && state === "downloading") {
    lines.push({ text: "Downloading", detail: "not fully checked yet", isBusy: true });
  } else if (lines.length === 0 && state === "checked") {
    lines.push({ text: "No schema", detail: "only the syntax is checked", command: BIND });
  }
  const command = settings("xylem.catalogs");
  return [...lines, ...catalogFaults.map((detail) => ({ text: "Faulty catalog", detail, command, isWarning: true }))];
}

function schemaLine({ uri, kind, reason, isUsed }: AppliedSchema, isDownloading: boolean): Line {
  const place = uri === undefined ? undefined : toEditorUri(uri);
  const name = place ? fileName(place) || place.query : isUsed ? "Internal subset" : "DTD";
  const why = reason.startsWith("a catalog") ? reason : `from ${reason}`;
  const open = place && { title: "Open", tooltip: uri, command: "vscode.open", arguments: [place] };
  if (isUsed) return { text: name, detail: kind ? `${kind}, ${why}` : why, command: open, isBusy: isDownloading };
  if (isDownloading) return { text: `Downloading ${name}`, detail: why, isBusy: true };
  const command = place?.scheme === "file" ? open : RETRY;
  return { text: `${name} cannot be used`, detail: why, command, isWarning: true };
}

function settings(query: string): Command {
  return { title: "Settings", command: "workbench.action.openSettings", arguments: [query] };
}
