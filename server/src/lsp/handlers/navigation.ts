import type {
  CancellationToken,
  DefinitionParams,
  DocumentLinkParams,
  Location,
  PrepareRenameParams,
  ReferenceParams,
  RenameParams,
} from "vscode-languageserver";
import { links } from "../../features/navigation/links";
import { definition, type FileEdits, prepareRename, references, rename } from "../../features/navigation/navigation";
import { displayName, isRemote } from "../../resources/locations";
import type { Place } from "../../syntax/problem";
import type { Documents } from "../documents";
import { mayBeMisread } from "../encoding-damage";
import { asDeclined, contentModified, declined } from "../failure";
import { navigate } from "../navigation-context";
import type { OpenDocument } from "../open-document";
import { toProtocolEdits, toRange } from "../ranges";
import type { Session } from "../session";
import { type FileChange, toWorkspaceEdit } from "../workspace-edit";
import { requireUndamaged } from "./edits";
import { isLarge, whenQuiet } from "./structure";

/** Definition, references, rename and links. */
export function serveNavigation(session: Session): void {
  const { connection, documents, client } = session;

  const locate = (open: OpenDocument, place: Place): Location => {
    const { uri = open.uri, text } = place.file ?? open;
    return { uri: documents.peek(uri)?.uri ?? uri, range: toRange(text, place) };
  };
  const declining = (error: unknown): never => {
    throw asDeclined(error);
  };

  connection.onDefinition(
    session.inTurn(({ textDocument, position }: DefinitionParams) =>
      navigate(documents, textDocument.uri, (context, open) => {
        const found = definition(context, open.text.lines.offsetAt(position));
        if (!found) return null;
        const targets = found.targets.map((place) => locate(open, place));
        if (!client.textDocument?.definition?.linkSupport) return targets;
        const originSelectionRange = toRange(open.text, found.origin);
        return targets.map(({ uri, range }) => {
          return { originSelectionRange, targetUri: uri, targetRange: range, targetSelectionRange: range };
        });
      }),
    ),
  );

  connection.onReferences(
    session.inTurn(({ textDocument, position, context: wanted }: ReferenceParams) =>
      navigate(documents, textDocument.uri, (context, open) => {
        const places = references(context, open.text.lines.offsetAt(position), wanted?.includeDeclaration ?? true);
        return places.map((place) => locate(open, place));
      }),
    ),
  );

  connection.onPrepareRename(
    session.inTurn(({ textDocument, position }: PrepareRenameParams) =>
      navigate(documents, textDocument.uri, (context, open) => {
        requireUndamaged(open);
        return toRange(open.text, prepareRename(context, open.text.lines.offsetAt(position)));
      }).catch(declining),
    ),
  );

  connection.onRenameRequest(
    session.inTurn(({ textDocument, position, newName }: RenameParams) =>
      navigate(documents, textDocument.uri, (context, open) => {
        const files = rename(context, open.text.lines.offsetAt(position), newName);
        return toWorkspaceEdit(
          client,
          files.map((file) => toChange(documents, open, file)),
        );
      }).catch(declining),
    ),
  );

  connection.onDocumentLinks(
    session.inTurn(async ({ textDocument: { uri } }: DocumentLinkParams, token: CancellationToken) => {
      const open = isLarge(documents, uri) ? await whenQuiet(documents, uri, token) : documents.get(uri);
      if (!open?.xml && !open?.dtd) return null;
      const found = links({ file: open.xml?.tree ?? open, loader: documents.loaders.loaderFor(uri) });
      // VS Code opens an address from our cache. One that is not there is left to its own link, for the browser.
      const isOurs = (target: string): boolean =>
        !session.hasCommands || !isRemote(target) || !!open.partThatReads(target);
      return found
        .filter(({ target }) => isOurs(target))
        .map((link) => ({ range: toRange(open.text, link), target: link.target }));
    }),
  );
}

function toChange(documents: Documents, current: OpenDocument, { file = current, edits }: FileEdits): FileChange {
  const { uri = current.uri, text } = file;
  const open = documents.peek(uri);
  if (open) requireUndamaged(open);
  if (open && Buffer.compare(open.text.content, text.content) !== 0) throw contentModified();
  if (!open && mayBeMisread(uri, text)) {
    const message = `No edit was made. ${displayName(uri)} is not in UTF-8. Open it in its own encoding first.`;
    throw declined(message, { reason: "encoding" });
  }
  return { uri: open?.uri ?? uri, version: open?.version ?? null, edits: toProtocolEdits(text, edits) };
}
