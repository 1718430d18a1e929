import {
  type CancellationToken,
  type DocumentSymbol,
  type DocumentSymbolParams,
  type FoldingRange,
  type FoldingRangeParams,
  type Position,
  type SelectionRange,
  type SelectionRangeParams,
  type SymbolInformation,
  SymbolKind,
} from "vscode-languageserver";
import { nodeAtCursor } from "../../features/cursor";
import { declarationFolding, folding } from "../../features/folding";
import { declarationOutline, outline, type OutlineItem } from "../../features/outline";
import { selectionRanges } from "../../features/selection-ranges";
import { structureLimit } from "../../features/settings/limits";
import { querySettings } from "../../features/settings/query";
import type { TextBuffer } from "../../syntax/text/text-buffer";
import { DOCUMENT } from "../../syntax/tree/node";
import { nodePath } from "../../xpath/node-path";
import type { Documents } from "../documents";
import { cancelled } from "../failure";
import type { OpenDocument } from "../open-document";
import { toRange } from "../ranges";
import type { Session } from "../session";

const SYMBOL_KINDS: Record<OutlineItem["kind"], SymbolKind> = {
  element: SymbolKind.Field,
  doctype: SymbolKind.Module,
  declaration: SymbolKind.Property,
  note: SymbolKind.Null,
};

/** Above this, an outline costs more than a keystroke does. */
const LARGE_BYTES = 200_000;

/** Outline, folding, selection ranges and the path at a position. */
export function serveStructure(session: Session): void {
  const { connection, documents, client } = session;
  const limited = new WeakMap<OpenDocument, number | null>();

  connection.onDocumentSymbol(
    session.inTurn(async ({ textDocument: { uri } }: DocumentSymbolParams, token: CancellationToken) => {
      const open = isLarge(documents, uri) ? await whenQuiet(documents, uri, token) : documents.get(uri);
      if (!open) return null;
      const limit = structureLimit(open.settings, "outline");
      const items = open.xml ? outline(open.xml.tree, limit) : declarationOutline(open.dtd?.declarations ?? [], limit);
      const symbols = items.map((item) => toSymbol(open.text, item));
      return client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport ? symbols : flatten(uri, symbols);
    }),
  );

  connection.onFoldingRanges(
    session.inTurn(
      async ({ textDocument }: FoldingRangeParams, token: CancellationToken): Promise<FoldingRange[] | null> => {
        const { uri } = textDocument;
        const open = isLarge(documents, uri) ? await whenQuiet(documents, uri, token) : documents.get(uri);
        if (!open?.xml && !open?.dtd) return null;
        const { text } = open;
        const most = structureLimit(open.settings, "folding");
        const found = open.xml ? folding(open.xml.tree, most) : declarationFolding(text, open.dtd!.declarations, most);
        const limit = found.limited ? most : null;
        if (limit !== (limited.get(open) ?? null)) session.notify("xylem/foldingLimit", { textDocument, limit });
        limited.set(open, limit);
        return found.folds.map((fold) => {
          const { start, end } = toRange(text, fold);
          return { startLine: start.line, endLine: end.line, kind: fold.kind };
        });
      },
    ),
  );

  connection.onSelectionRanges(
    session.inTurn(({ textDocument, positions }: SelectionRangeParams) => {
      const open = documents.get(textDocument.uri);
      return open ? positions.map((position) => selectionRangeAt(open, position)) : null;
    }),
  );

  session.onCustom("xylem/path", ({ textDocument, position }) => {
    const open = documents.get(textDocument.uri);
    if (!open?.tree) return null;
    const node = nodeAtCursor(open.tree, open.text.lines.offsetAt(position));
    return node === DOCUMENT ? null : nodePath(open.tree, node, querySettings(open.settings).namespaces);
  });
}

export function isLarge(documents: Documents, uri: string): boolean {
  return (documents.peek(uri)?.text.length ?? 0) > LARGE_BYTES;
}

/** Editors ask again after every change, so a large document is answered only when typing stops. */
export async function whenQuiet(
  documents: Documents,
  uri: string,
  token: CancellationToken,
): Promise<OpenDocument | undefined> {
  await documents.pause.over();
  if (token.isCancellationRequested) throw cancelled();
  return documents.get(uri);
}

/** Positions are looked up in the order of the text, which is what makes them cheap. */
function toSymbol(text: TextBuffer, { kind, name, detail, span, nameSpan, children }: OutlineItem): DocumentSymbol {
  const start = text.lines.positionAt(span.start);
  const selectionRange = toRange(text, nameSpan);
  const inner = children.map((child) => toSymbol(text, child));
  const range = { start, end: text.lines.positionAt(span.end) };
  return { name, detail, kind: SYMBOL_KINDS[kind], range, selectionRange, children: inner };
}

function flatten(uri: string, symbols: readonly DocumentSymbol[], containerName?: string): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flatten(uri, children, name),
  ]);
}

function selectionRangeAt({ xml, text }: OpenDocument, position: Position): SelectionRange {
  const spans = xml ? selectionRanges(xml.tree, text.lines.offsetAt(position)) : [];
  const innermost = spans.reduceRight<SelectionRange | undefined>(
    (parent, span) => ({ range: toRange(text, span), parent }),
    undefined,
  );
  return innermost ?? { range: { start: position, end: position } };
}
