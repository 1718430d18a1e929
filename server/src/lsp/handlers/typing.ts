import type { TextDocumentPositionParams } from "vscode-languageserver";
import { closesTags } from "../../features/settings/typing";
import { closeTag } from "../../features/typing/close-tag";
import { LINKED_NAME_PATTERN, linkedNames } from "../../features/typing/linked-editing";
import { matchingTag, tagHighlights } from "../../features/typing/matching-tag";
import { toRange } from "../ranges";
import type { Session } from "../session";

/** The two tags of an element. None of it needs a grammar, so none of it waits for one. */
export function serveTyping(session: Session): void {
  const { connection, documents } = session;

  session.onCustom("xylem/closeTags", ({ textDocument, positions }) => {
    const open = documents.get(textDocument.uri);
    if (!open?.xml || open.damage || !closesTags(open.settings)) return null;
    const { tree, text } = open.xml;
    const closings = positions.map((position) => closeTag(tree, text.lines.offsetAt(position)) ?? null);
    return closings.some(Boolean) ? { version: open.version, closings } : null;
  });

  connection.languages.onLinkedEditingRange(
    session.inTurn(({ textDocument, position }: TextDocumentPositionParams) => {
      const open = documents.get(textDocument.uri);
      if (!open?.xml || open.damage) return null;
      const names = linkedNames(open.xml, open.text.lines.offsetAt(position));
      return names ? { ranges: names.map((name) => toRange(open.text, name)), wordPattern: LINKED_NAME_PATTERN } : null;
    }),
  );

  connection.onDocumentHighlight(
    session.inTurn(({ textDocument, position }: TextDocumentPositionParams) => {
      const xml = documents.get(textDocument.uri)?.xml;
      const names = xml ? tagHighlights(xml.tree, xml.text.lines.offsetAt(position)) : [];
      // With no answer, an editor highlights the word as it does in any text.
      return names.length > 0 ? names.map((name) => ({ range: toRange(xml!.text, name) })) : null;
    }),
  );

  session.onCustom("xylem/matchingTags", ({ textDocument, positions }) => {
    const xml = documents.get(textDocument.uri)?.xml;
    return positions.map((position) => {
      const name = xml && matchingTag(xml.tree, xml.text.lines.offsetAt(position));
      return name ? toRange(xml.text, name) : null;
    });
  });
}
