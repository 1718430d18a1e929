import type { TextDocumentContentChangeEvent, TextDocumentItem } from "vscode-languageserver";
import { canonicalUri } from "../resources/locations";
import type { TextEdit } from "../syntax/text/edits";
import { Loaders } from "./loaders";
import { OpenDocument } from "./open-document";
import type { Workspace } from "./workspace";

export interface DocumentListener {
  /** Without `edits`, the document is new, or was parsed anew. */
  changed(open: OpenDocument, edits?: readonly TextEdit[]): void;
  closed(open: OpenDocument): void;
}

/** The open documents, each kept true to its text, its settings and the files that it reads. */
export class Documents {
  loaders: Loaders;
  private readonly byUri = new Map<string, OpenDocument>();
  private readonly listeners: DocumentListener[] = [];
  /** Those that must be parsed anew before they are next used. Typing in a DTD costs its documents one parse a pause. */
  private readonly outdated = new Set<OpenDocument>();

  constructor(workspace: Workspace) {
    this.loaders = this.createLoaders(workspace);
  }

  listen(listener: DocumentListener): void {
    this.listeners.push(listener);
  }

  get(uri: string): OpenDocument | undefined {
    const open = this.byUri.get(canonicalUri(uri));
    if (open && this.outdated.delete(open)) open.reload(this.loaders);
    return open;
  }

  /** The texts of the open files that a document reads, by their canonical URIs. */
  overlayFor(open: OpenDocument): Map<string, string> {
    const others = [...open.loader.requested].flatMap((uri) => this.byUri.get(uri) ?? []);
    return new Map(others.map((other) => [other.canonicalUri, other.text.toString()]));
  }

  configure(workspace: Workspace): void {
    this.loaders = this.createLoaders(workspace);
    for (const open of this.byUri.values()) this.outdate(open);
  }

  open(item: TextDocumentItem): void {
    const replaced = this.byUri.get(canonicalUri(item.uri));
    if (replaced) this.close(replaced.uri);
    const open = new OpenDocument(item, this.loaders);
    this.byUri.set(open.canonicalUri, open);
    for (const listener of this.listeners) listener.changed(open);
    this.outdateReaders(open.canonicalUri);
  }

  change(uri: string, version: number, changes: readonly TextDocumentContentChangeEvent[]): void {
    const open = this.byUri.get(canonicalUri(uri));
    if (!open) return;
    const edits = open.change(version, changes);
    for (const listener of this.listeners) listener.changed(open, edits);
    this.outdateReaders(open.canonicalUri);
  }

  close(uri: string): void {
    const open = this.byUri.get(canonicalUri(uri));
    if (!open) return;
    this.byUri.delete(open.canonicalUri);
    this.outdated.delete(open);
    for (const listener of this.listeners) listener.closed(open);
    this.outdateReaders(open.canonicalUri);
  }

  changedOnDisk(uri: string): void {
    const open = this.byUri.get(canonicalUri(uri));
    if (!open) return this.outdateReaders(canonicalUri(uri));
    if (!open.damage) return;
    open.checkEncoding();
    for (const listener of this.listeners) listener.changed(open, []);
  }

  /** Call after work that used the document's loader. If that began a download, the work is repeated at its end. */
  awaitDownloads(open: OpenDocument): void {
    void open.loader.takePending()?.then(() => this.byUri.get(open.canonicalUri) === open && this.outdate(open));
  }

  private outdateReaders(uri: string): void {
    this.loaders.fileChanged(uri);
    for (const open of this.byUri.values()) {
      if (open.canonicalUri !== uri && open.loader.requested.has(uri)) this.outdate(open);
    }
  }

  private outdate(open: OpenDocument): void {
    this.outdated.add(open);
    for (const listener of this.listeners) listener.changed(open);
  }

  private createLoaders(workspace: Workspace): Loaders {
    return new Loaders(workspace, (uri) => this.byUri.get(uri)?.text.toString());
  }
}
