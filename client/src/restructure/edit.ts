/** The operations in the active document. */
import { Selection } from "vscode";
import { applyEdits } from "../apply-edits";
import { fromRange, identify, toRange } from "../documents";
import { matchCount, showStatus } from "../messages";
import { applyAfterPreview } from "../preview";
import { asQuery } from "../search/saved-queries";
import { type Choice, SearchBox, type SearchServices } from "../search/search-box";
import type { Server } from "../server";
import { asEdit, askOperation, askPath, askValues } from "./questions";

/** A caller may pass `{operation, values, xml, computed, descending}`, and is asked for what it leaves out. */
export async function editAtCursor(server: Server, argument: unknown): Promise<void> {
  const given = asEdit(argument);
  const editor = await server.activeMarkupEditor();
  const { document } = editor;
  const textDocument = identify(document.uri);
  // An operation that is named is always tried, as its refusal says best why it does not apply.
  const at = given.operation === undefined ? { ...textDocument, range: fromRange(editor.selection) } : undefined;
  const operations = await server.request("xylem/operations", { target: "cursor", at });
  if (operations.length === 0) throw new Error("There is nothing to edit here. Put the cursor on a sound element.");
  const operation = await askOperation("Edit at Cursor", operations, given.operation);
  const edit = operation && (await askValues(operation, given));
  if (!edit) return;
  const selections = editor.selections.map(fromRange);
  const result = await server.request("xylem/refactor", { ...edit, textDocument, selections });
  if (result.edits.length === 0) return showStatus(`${operation.title} changes nothing here.`, "info");
  await applyEdits(document, result);
  if (!result.selections) return;
  editor.selections = result.selections.map(toRange).map(({ start, end }) => new Selection(start, end));
  editor.revealRange(editor.selection);
}

/** A caller may also pass `expression` and `language`. */
export async function editMatches(services: SearchServices, argument: unknown): Promise<void> {
  const { server } = services;
  const given = asEdit(argument);
  const editor = await server.activeMarkupEditor();
  const { uri, languageId } = editor.document;
  const all = await server.request("xylem/operations", { target: "matches" });
  const operations = all.filter(({ html }) => html || languageId !== "html");
  const operation = await askOperation("Edit Matches", operations, given.operation);
  if (!operation) return;
  const { name, title } = operation;
  const askMatches = async (): Promise<Pick<Choice, "query" | "context"> | undefined> => {
    const known = asQuery(argument, uri);
    if (!known && name !== "ensure") return new SearchBox(services, { title, purpose: "edit", uri, editor }).ask();
    const query = known ?? (await askPath());
    return query && { query };
  };
  const choice = await askMatches();
  const edit = choice && (await askValues(operation, given));
  if (!edit) return;

  const params = { ...choice.query, ...edit, textDocument: identify(uri), context: choice.context };
  const { version, edits, count } = await server.request("xylem/editMatches", params);
  if (edits.length === 0) return showStatus(`${title} changes nothing: ${matchCount(count)}.`, "info");
  if (await applyAfterPreview(editor, { version: version!, edits }, `${title}: ${matchCount(count)}`)) {
    showStatus(`Edited ${matchCount(count)}.`);
  }
}
