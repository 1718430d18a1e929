import type { TextDocumentContentChangeEvent, TextDocumentItem } from "vscode-languageserver";
import { canonicalUri } from "../resources/locations";
import type { TextEdit } from "../syntax/text/edits";
import { Loaders } from "./loaders";
import { OpenDocument, type Outdated } from "./open-document";
import { Pause } from "./pause";
import type { Workspace } from "./workspace";

export interface DocumentListener {
  /** Without `edits`, the document is new. */
  changed?(open: OpenDocument, edits?: readonly TextEdit[]): void;
  /** Its text is the same, but the settings or a file that it reads are not. */
  outdated?(open: OpenDocument, part: Outdated): void;
  closed?(open: OpenDocument): void;
  /** What a loader gives for this canonical URI has changed. Without one, that may be so for any file. */
  fileChanged?(uri?: string): void;
}

/** Longer than the time between two keys of a word. */
const PAUSE_MILLISECONDS = 300;

/** The open documents, each kept true to its text, its settings and the files that it reads. */
export class Documents {
  loaders: Loaders;
  /** In the typing, in whichever document. */
  readonly pause = new Pause(PAUSE_MILLISECONDS);
  private readonly byUri = new Map<string, OpenDocument>();
  private readonly listeners: DocumentListener[] = [];
  /** What must be renewed before its next use. Typing in a schema costs its documents one check a pause. */
  private readonly outdated = new Map<OpenDocument, Outdated>();

  constructor(workspace: Workspace) {
    this.loaders = this.createLoaders(workspace);
  }

  listen(listener: DocumentListener): void {
    this.listeners.push(listener);
  }

  /** Its tree and its `check` are up to date. */
  get(uri: string): OpenDocument | undefined {
    const open = this.peek(uri);
    const part = open && this.outdated.get(open);
    if (!open || !part) return open;
    this.outdated.delete(open);
    if (part === "tree") open.reload(this.loaders);
    else open.renewCheck();
    return open;
  }

  /** For its text and its version alone, which cost nothing to have. */
  peek(uri: string): OpenDocument | undefined {
    return this.byUri.get(canonicalUri(uri));
  }

  /** As `peek` gives them. */
  all(): OpenDocument[] {
    return [...this.byUri.values()];
  }

  /** The texts of the open files that a document reads, by their canonical URIs. */
  overlayFor(open: OpenDocument): Map<string, string> {
    const others = [...open.loader.requested].flatMap((uri) => this.byUri.get(uri) ?? []);
    return new Map(others.map((other) => [other.canonicalUri, other.text.toString()]));
  }

  /** Forgets all that was read, compiled or failed to download. */
  configure(workspace: Workspace): void {
    this.loaders = this.createLoaders(workspace);
    this.outdateAll();
  }

  open(item: TextDocumentItem): void {
    this.close(item.uri);
    const open = new OpenDocument(item, this.loaders);
    this.byUri.set(open.canonicalUri, open);
    for (const listener of this.listeners) listener.changed?.(open);
    // A look at a schema must not cost a compile.
    if (!open.isAsOnDisk()) this.outdateReaders(open.canonicalUri);
  }

  change(uri: string, version: number, changes: readonly TextDocumentContentChangeEvent[]): void {
    const open = this.peek(uri);
    if (!open) return;
    this.pause.restart();
    const edits = open.change(version, changes);
    for (const listener of this.listeners) listener.changed?.(open, edits);
    this.outdateReaders(open.canonicalUri);
  }

  close(uri: string): void {
    const open = this.peek(uri);
    if (!open) return;
    this.byUri.delete(open.canonicalUri);
    this.outdated.delete(open);
    for (const listener of this.listeners) listener.closed?.(open);
    if (!open.isAsOnDisk()) this.outdateReaders(open.canonicalUri);
  }

  changedOnDisk(uri: string): void {
    const open = this.peek(uri);
    // Once a file is edited, its readers have the editor's text, and saving tells them nothing new.
    if (!open?.wasEdited) this.outdateReaders(canonicalUri(uri));
    if (!open?.damage) return;
    open.checkEncoding();
    for (const listener of this.listeners) listener.changed?.(open, []);
  }

  /** Call after work that used the document's loaders. If that began a download, the work is repeated at its end. */
  awaitDownloads(open: OpenDocument): void {
    for (const [part, ended] of open.takePending()) {
      void ended.then(() => this.byUri.get(open.canonicalUri) === open && this.outdate(open, part));
    }
  }

  /** Returns whether any had failed. */
  retryDownloads(): boolean {
    const failed = this.loaders.retryDownloads();
    for (const url of failed) this.outdateReaders(url);
    return failed.length > 0;
  }

  private outdateReaders(uri: string): void {
    if (this.loaders.fileChanged(uri)) return this.outdateAll();
    for (const open of this.byUri.values()) {
      const part = open.canonicalUri === uri ? undefined : open.partThatReads(uri);
      if (part) this.outdate(open, part);
    }
    for (const listener of this.listeners) listener.fileChanged?.(uri);
  }

  private outdateAll(): void {
    for (const open of this.byUri.values()) this.outdate(open, "tree");
    for (const listener of this.listeners) listener.fileChanged?.();
  }

  private outdate(open: OpenDocument, part: Outdated): void {
    if (this.outdated.get(open) !== "tree") this.outdated.set(open, part);
    for (const listener of this.listeners) listener.outdated?.(open, part);
  }

  private createLoaders(workspace: Workspace): Loaders {
    return new Loaders(workspace, (uri) => this.byUri.get(uri)?.text.toString());
  }
}
