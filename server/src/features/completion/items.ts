/** What completion is asked, and what it answers. */
import type { BindOptions } from "../../schema/binding/bind";
import type { DocumentCheck } from "../../schema/check";
import type { XmlDocument } from "../../syntax/document";
import type { Span } from "../../syntax/text/text-buffer";

export interface FolderEntry {
  readonly name: string;
  readonly isFolder: boolean;
}

export interface GuidedDocument {
  readonly document: XmlDocument;
  readonly check: DocumentCheck;
  /** Those of `check`. */
  readonly options: BindOptions;
}

export interface CompletionOptions {
  /** False for an editor that takes no snippets. */
  readonly snippets?: boolean;
  readonly quote?: '"' | "'";
  /** Given a folder's URI. It returns nothing for one that may not be read, or is not there. */
  readonly listFolder?: (uri: string) => readonly FolderEntry[];
}

export type ItemKind =
  | "element"
  | "end-tag"
  | "attribute"
  | "value"
  | "reference"
  | "type"
  | "entity"
  | "prefix"
  | "markup"
  | "file"
  | "folder";

export interface CompletionItem {
  /** It is also what the text from `span.start` to the cursor is matched against, unless `filterText` is given. */
  readonly label: string;
  readonly filterText?: string;
  readonly kind: ItemKind;
  /** What `text` replaces. It holds the cursor, and lies on one line. */
  readonly span: Span;
  readonly text: string;
  readonly isSnippet?: boolean;
  /** Elsewhere in the document: the end tag's name, a namespace declaration. */
  readonly otherEdits?: readonly (Span & { readonly text: string })[];
  readonly detail?: string;
  /** Plain text from a schema. Never show it as Markdown. */
  readonly documentation?: string;
  /** There is more to choose once it is inserted, so the editor should ask again. */
  readonly continues?: boolean;
}

export interface Completions {
  /** The likeliest first. */
  readonly items: readonly CompletionItem[];
  /** The list is cut, and typing more gives another. */
  readonly isIncomplete: boolean;
}

/** An item that is made only if the list has room for it. */
export interface Candidate {
  readonly label: string;
  make(): Omit<CompletionItem, "label">;
}

export const MOST_ITEMS = 150;

/** A list that is too long keeps what starts with the typed text, and then what holds it. */
export function choose(candidates: readonly Candidate[], typed: string): Completions {
  const labels = new Set<string>();
  let kept = candidates.filter(({ label }) => labels.size < labels.add(label).size);
  const isIncomplete = kept.length > MOST_ITEMS;
  if (isIncomplete && typed !== "") {
    const wanted = typed.toLowerCase();
    const ranks: Candidate[][] = [[], [], []];
    for (const candidate of kept) {
      const label = candidate.label.toLowerCase();
      const index = label.indexOf(wanted);
      if (index >= 0) ranks[label === wanted ? 0 : index === 0 || label[index - 1] === ":" ? 1 : 2].push(candidate);
    }
    kept = ranks.flat();
  }
  const items = kept.slice(0, MOST_ITEMS).map((candidate) => ({ label: candidate.label, ...candidate.make() }));
  return { items, isIncomplete };
}
