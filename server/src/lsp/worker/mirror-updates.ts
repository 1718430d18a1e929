import { canonicalUri } from "../../resources/locations";
import type { TextEdit } from "../../syntax/text/edits";
import type { DocumentListener, Documents } from "../documents";
import type { OpenDocument } from "../open-document";
import type { MirrorUpdate } from "./messages";

/** Beyond this many, parsing a fresh copy is sooner done than replaying them. */
const MOST_EDITS = 100;

/** What the worker has yet to learn. Edits wait here until a query needs them, so typing alone costs it nothing. */
export class MirrorUpdates implements DocumentListener {
  private readonly unsent = new Map<OpenDocument, TextEdit[]>();
  private dropped: MirrorUpdate[] = [];

  constructor(private readonly documents: Documents) {}

  changed(open: OpenDocument, edits?: readonly TextEdit[]): void {
    const waiting = this.unsent.get(open);
    if (waiting && edits && open.xml && waiting.length + edits.length <= MOST_EDITS) waiting.push(...edits);
    else this.closed(open);
  }

  closed(open: OpenDocument): void {
    if (this.unsent.delete(open)) this.dropped.push({ type: "close", uri: open.canonicalUri });
  }

  /** The updates for a job on these documents, which count as sent from now on. */
  take(uris: readonly string[]): MirrorUpdate[] {
    const updates = this.dropped;
    this.dropped = [];
    for (const uri of new Set(uris.map(canonicalUri))) {
      const open = this.documents.get(uri);
      if (!open) continue;
      const { version, xml, isHtml } = open;
      const text = xml || isHtml ? open.text.content : undefined;
      const edits = this.unsent.get(open);
      if (edits) updates.push({ type: "edit", uri, version, edits });
      else {
        updates.push({ type: "open", uri, version, text, isHtml, overlay: this.documents.overlayFor(open) });
      }
      // A file that is neither XML nor HTML may become XML with any edit, so it is told anew each time.
      if (text) this.unsent.set(open, []);
      else this.dropped.push({ type: "close", uri });
    }
    return updates;
  }

  /** For a new worker, which knows nothing. */
  reset(): void {
    this.unsent.clear();
    this.dropped = [];
  }
}
