import { commands, languages, Range, type TextDocument, type TextEditor, type Uri, ViewColumn, window } from "vscode";
import type * as protocol from "vscode-languageclient";

export const LANGUAGES = ["xml", "xsl", "svg", "dtd"];

/** Read-only documents that show what an edit would leave. */
export const PREVIEW_SCHEME = "xylem-preview";

export function isXml(document: TextDocument): boolean {
  return LANGUAGES.includes(document.languageId) && document.languageId !== "dtd";
}

/** The editor that a command acts on. XML pasted into a new tab is still plain text, and becomes XML here. */
export async function activeXmlEditor(): Promise<TextEditor> {
  const editor = window.activeTextEditor;
  if (editor?.document.isUntitled && editor.document.languageId === "plaintext") {
    await languages.setTextDocumentLanguage(editor.document, "xml");
  }
  if (!editor || !isXml(editor.document)) throw new Error("This command needs an XML document in the active editor.");
  return editor;
}

export function identify(uri: Uri): protocol.TextDocumentIdentifier {
  return { uri: uri.toString() };
}

export function toRange({ start, end }: protocol.Range): Range {
  return new Range(start.line, start.character, end.line, end.character);
}

export function fromPosition({ line, character }: protocol.Position): protocol.Position {
  return { line, character };
}

export function fileName(uri: Uri): string {
  return uri.path.slice(uri.path.lastIndexOf("/") + 1);
}

/** Selects a range, also in a file that is too large for VS Code to hand to extensions. */
export async function reveal(
  uri: Uri,
  range: protocol.Range | undefined,
  { preserveFocus = false, fallbackColumn = ViewColumn.Active } = {},
): Promise<void> {
  const shown = window.visibleTextEditors.find((editor) => editor.document.uri.toString() === uri.toString());
  const viewColumn = shown?.viewColumn ?? fallbackColumn;
  await commands.executeCommand("vscode.open", uri, { selection: range && toRange(range), viewColumn, preserveFocus });
}
