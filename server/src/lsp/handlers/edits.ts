import type { DocumentFormattingParams, Range, TextEdit as ProtocolEdit } from "vscode-languageserver";
import { removeAtCursors } from "../../features/remove-subtree";
import { formatOptions, isFormatEnabled } from "../../features/settings/format";
import { formatEdits } from "../../format/format";
import { displayName, isRemote } from "../../resources/locations";
import { readEditorConfig } from "../../resources/node/editorconfig";
import { uriToPath } from "../../resources/node/paths";
import type { TextEdit } from "../../syntax/text/edits";
import type { Tree } from "../../syntax/tree/tree";
import type { Documents } from "../documents";
import { asDeclined, contentModified, declined } from "../failure";
import { mixedBySchema, readForLayout } from "../../features/layout";
import type { OpenDocument } from "../open-document";
import type { Params, VersionedEdits } from "../protocol";
import { toProtocolEdits, toRange, toSpan } from "../ranges";
import type { Session } from "../session";

/** Formatting and Remove Subtree. */
export function serveEdits(session: Session): void {
  const { connection, documents } = session;

  const formatIfEnabled = async (
    params: DocumentFormattingParams & { range?: Range },
  ): Promise<ProtocolEdit[] | null> => {
    const open = documents.get(params.textDocument.uri);
    return open?.xml && isFormatEnabled(open.settings) ? (await format(documents, params)).edits : null;
  };
  connection.onDocumentFormatting(session.inTurn(formatIfEnabled));
  connection.onDocumentRangeFormatting(session.inTurn(formatIfEnabled));
  session.onCustom("xylem/format", (params) => format(documents, params));

  session.onCustom("xylem/removeSubtree", ({ textDocument, positions, keepChildren }) =>
    edit(editableTree(documents, textDocument.uri), (tree) => {
      const offsets = positions.map((position) => tree.text.lines.offsetAt(position));
      return removeAtCursors(tree, offsets, { keepChildren });
    }),
  );
}

/** Waits for work towards an edit, which is void if a change to the document arrives meanwhile. */
export async function unlessChanged<T>(documents: Documents, uri: string, work: () => Promise<T>): Promise<T> {
  const open = editableTree(documents, uri);
  const { version } = open;
  const result = await work();
  if (documents.get(uri) !== open || open.version !== version) throw contentModified();
  return result;
}

/** As `editable`, but HTML will do too. */
export function editableTree(documents: Documents, uri: string): OpenDocument {
  const open = documents.peek(uri);
  if (!open?.isHtml) return editable(documents, uri);
  requireUndamaged(open);
  return open;
}

/** The open XML document, if it may be edited. */
export function editable(documents: Documents, uri: string): OpenDocument {
  const open = documents.get(uri);
  if (!open?.xml) throw declined(`${displayName(uri)} is not an open XML document.`, { reason: "refused" });
  requireUndamaged(open);
  return open;
}

export function requireUndamaged({ damage, text }: OpenDocument): void {
  if (!damage) return;
  throw declined(`No edit was made. ${damage.message}`, { reason: "encoding", range: toRange(text, damage) });
}

async function format(documents: Documents, params: Params<"xylem/format">): Promise<VersionedEdits> {
  const { textDocument, options, range, minify } = params;
  const file = uriToPath(textDocument.uri);
  const editorConfig = await unlessChanged(documents, textDocument.uri, async () =>
    file === undefined ? {} : await readEditorConfig(file),
  );
  const open = editable(documents, textDocument.uri);
  const local = documents.loaders.localCheckOptions(open.uri);
  const xml = open.xml!;
  return edit(open, () => {
    // The open tree may have a DTD that was downloaded, which must not count.
    const isLocal = ![...open.loader.requested].some(isRemote);
    const document = isLocal ? xml : readForLayout({ uri: open.uri, content: xml.text.toString() }, local.loader);
    return formatEdits(document, {
      options: formatOptions({ editor: options, editorConfig, settings: open.settings }),
      range: range && toSpan(xml.text, range),
      minify,
      isMixed: mixedBySchema(document, local),
    });
  });
}

export function edit(
  { tree, text, version }: OpenDocument,
  compute: (tree: Tree) => readonly TextEdit[],
): VersionedEdits {
  try {
    return { version, edits: toProtocolEdits(text, compute(tree!)) };
  } catch (error) {
    throw asDeclined(error, tree);
  }
}
