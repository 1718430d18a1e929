import { readdirSync, statSync } from "node:fs";
import path from "node:path";
import {
  type CompletionItem,
  CompletionItemKind,
  type CompletionList,
  type CompletionParams,
  CompletionTriggerKind,
  type HoverParams,
  InsertTextFormat,
  MarkupKind,
} from "vscode-languageserver";
import * as feature from "../../features/completion/complete";
import { siteAt } from "../../features/completion/site";
import { hover } from "../../features/hover";
import { hoverAsMarkdown, hoverAsText } from "../../features/hover-text";
import { preferredQuotes } from "../../features/settings/typing";
import { uriToPath } from "../../resources/node/paths";
import type { TextBuffer } from "../../syntax/text/text-buffer";
import { withGrammars } from "../grammars";
import { toProtocolEdits, toRange } from "../ranges";
import type { Session } from "../session";

const KINDS: Record<feature.CompletionItem["kind"], CompletionItemKind> = {
  element: CompletionItemKind.Field,
  "end-tag": CompletionItemKind.Field,
  attribute: CompletionItemKind.Property,
  value: CompletionItemKind.Value,
  reference: CompletionItemKind.Reference,
  type: CompletionItemKind.Class,
  entity: CompletionItemKind.Variable,
  prefix: CompletionItemKind.Module,
  markup: CompletionItemKind.Snippet,
  file: CompletionItemKind.File,
  folder: CompletionItemKind.Folder,
};

const ASK_AGAIN = { title: "Suggest", command: "editor.action.triggerSuggest" };

/** Completion and hover. */
export function serveCompletion(session: Session): void {
  const { connection, documents, client } = session;
  const snippets = client.textDocument?.completion?.completionItem?.snippetSupport === true;
  const takesMarkdown = client.textDocument?.hover?.contentFormat?.includes(MarkupKind.Markdown) === true;

  connection.onCompletion(
    session.inTurn(({ textDocument, position, context }: CompletionParams) =>
      withGrammars(documents, textDocument.uri, ({ text, settings, damage }, guided): CompletionList | null => {
        if (!guided || damage) return null;
        const offset = text.lines.offsetAt(position);
        // In running text, a space or a quote asks for nothing.
        const isTyped = context?.triggerKind === CompletionTriggerKind.TriggerCharacter;
        if (isTyped && siteAt(guided.document.tree, offset)?.kind === "content") return null;
        const quote = preferredQuotes(settings) === "single" ? "'" : '"';
        const { items, isIncomplete } = feature.complete(guided, offset, { snippets, quote, listFolder });
        return { isIncomplete, items: items.map((item, rank) => toItem(text, item, rank, session.hasCommands)) };
      }),
    ),
  );

  connection.onHover(
    session.inTurn(({ textDocument, position }: HoverParams) =>
      withGrammars(documents, textDocument.uri, ({ text }, guided) => {
        const found = guided && hover(guided, text.lines.offsetAt(position));
        if (!found) return null;
        const contents = takesMarkdown
          ? { kind: MarkupKind.Markdown, value: hoverAsMarkdown(found) }
          : { kind: MarkupKind.PlainText, value: hoverAsText(found) };
        return { contents, range: toRange(text, found.span) };
      }),
    ),
  );
}

/** A bare string as `documentation` is plain text to every client. */
function toItem(text: TextBuffer, item: feature.CompletionItem, rank: number, hasCommands: boolean): CompletionItem {
  const { label, filterText, detail, documentation, otherEdits } = item;
  return {
    label,
    filterText,
    detail,
    documentation: documentation && unwrapped(documentation),
    kind: KINDS[item.kind],
    sortText: String(rank).padStart(4, "0"),
    textEdit: { range: toRange(text, item.span), newText: item.text },
    insertTextFormat: item.isSnippet ? InsertTextFormat.Snippet : InsertTextFormat.PlainText,
    additionalTextEdits: otherEdits && toProtocolEdits(text, otherEdits),
    command: item.continues && hasCommands ? ASK_AGAIN : undefined,
  };
}

/** A schema's lines are wrapped for its own file, and look ragged in a narrow box. Paragraphs and lists stay. */
function unwrapped(text: string): string {
  return text.replace(/(?<!\n)\n(?!\s*([-*•]\s|\d+[.)]\s)|\n)/g, " ");
}

/** Grammars may lie anywhere, but not on a network share: even a look at one may hand it the user's credentials. */
function listFolder(uri: string): feature.FolderEntry[] {
  const folder = /^file:\/{3}(?!\/)/.test(uri) ? uriToPath(uri) : undefined;
  if (folder === undefined) return [];
  try {
    return readdirSync(folder, { withFileTypes: true }).map((entry) => {
      const target = entry.isSymbolicLink()
        ? statSync(path.join(folder, entry.name), { throwIfNoEntry: false })
        : entry;
      return { name: entry.name, isFolder: target?.isDirectory() === true };
    });
  } catch {
    // A half-typed path names no folder.
    return [];
  }
}
