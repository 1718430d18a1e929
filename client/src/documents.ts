import {
  commands,
  languages,
  Range,
  TabInputText,
  type TextDocument,
  type TextEditor,
  Uri,
  ViewColumn,
  window,
  workspace,
} from "vscode";
import type * as protocol from "vscode-languageclient";
import { toServerUri } from "./downloads";

const XML_LANGUAGES = ["xml", "xsl", "svg"];
/** Those that the server always follows. */
export const LANGUAGES = [...XML_LANGUAGES, "dtd", "rnc"];

/** Read-only documents that show what an edit would leave. */
export const PREVIEW_SCHEME = "xylem-preview";

export function isXml(document: TextDocument): boolean {
  return XML_LANGUAGES.includes(document.languageId);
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

/** A text tab with no editor holds a file that VS Code does not hand to extensions. The server reads it from disk. */
export function oversizedFile(): Uri | undefined {
  const input = window.tabGroups.activeTabGroup.activeTab?.input;
  return !window.activeTextEditor && input instanceof TabInputText ? input.uri : undefined;
}

/** The file that a menu was opened on, or else that of the active tab, whatever its size. */
export function activeFile(clicked: unknown): Uri {
  const uri = clicked instanceof Uri ? clicked : (oversizedFile() ?? window.activeTextEditor?.document.uri);
  if (!uri) throw new Error("This command needs an XML file in the active editor.");
  return uri;
}

/** False for a document with unsaved changes, and for one that is no file. */
export function isAsOnDisk(uri: Uri): boolean {
  const isEdited = (document: TextDocument): boolean => document.isDirty && document.uri.toString() === uri.toString();
  return uri.scheme === "file" && !workspace.textDocuments.some(isEdited);
}

export function identify(uri: Uri): protocol.TextDocumentIdentifier {
  return { uri: toServerUri(uri) };
}

export function toRange({ start, end }: protocol.Range): Range {
  return new Range(start.line, start.character, end.line, end.character);
}

export function fromRange({ start, end }: protocol.Range): protocol.Range {
  return { start: fromPosition(start), end: fromPosition(end) };
}

export function fromPosition({ line, character }: protocol.Position): protocol.Position {
  return { line, character };
}

export function fileName(uri: Uri): string {
  return uri.path.slice(uri.path.lastIndexOf("/") + 1);
}

/** The indentation of XML where there is no editor to ask. */
export function defaultTabs(uri: Uri | undefined): { tabSize: number; insertSpaces: boolean } {
  const editor = workspace.getConfiguration("editor", { uri, languageId: "xml" });
  return { tabSize: editor.get("tabSize", 4), insertSpaces: editor.get("insertSpaces", true) };
}

export async function showUntitled(content: string, language: string, viewColumn?: ViewColumn): Promise<void> {
  await window.showTextDocument(await workspace.openTextDocument({ content, language }), viewColumn);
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
