import { type OutputChannel, window } from "vscode";
import { withoutLinks } from "./messages";

let channel: OutputChannel | undefined;

/** Replaces the content of the output channel for what is too long for a notification. */
export function writeReport(lines: readonly string[]): OutputChannel {
  channel ??= window.createOutputChannel("Xylem Report");
  channel.replace(`${lines.join("\n")}\n`);
  return channel;
}

/** A notification, with a button that shows the details. Nothing waits for it. */
export function tellWithDetails(kind: "info" | "warning", message: string, details: readonly string[]): void {
  const show = kind === "info" ? window.showInformationMessage : window.showWarningMessage;
  void show(withoutLinks(message), "Show Details").then((choice) => choice && writeReport(details).show(true));
}
