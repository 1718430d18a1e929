import type { TextDocumentContentChangeEvent } from "vscode";
import type { Position } from "vscode-languageclient";

/** Where a position is after a change. One inside the replaced text moves to its start. */
export function positionAfter(position: Position, { range, text }: TextDocumentContentChangeEvent): Position {
  const { start, end } = range;
  if (isBefore(position, start)) return position;
  if (isBefore(position, end)) return { line: start.line, character: start.character };
  const lines = text.split("\n");
  const line = position.line - end.line + start.line + lines.length - 1;
  if (position.line > end.line) return { line, character: position.character };
  const insertedEnd = (lines.length === 1 ? start.character : 0) + lines[lines.length - 1].length;
  return { line, character: insertedEnd + position.character - end.character };
}

function isBefore(a: Position, b: Position): boolean {
  return a.line < b.line || (a.line === b.line && a.character < b.character);
}
