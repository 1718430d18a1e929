import { type FSWatcher, watch } from "node:fs";
import path from "node:path";
import {
  type ClientCapabilities,
  type Connection,
  DidChangeWatchedFilesNotification,
  FileChangeType,
  type FileEvent,
} from "vscode-languageserver";
import { asFolder, canonicalUri } from "../resources/locations";
import { pathToUri, uriToPath } from "../resources/node/paths";
import type { Documents } from "./documents";
import type { OpenDocument } from "./open-document";

/** Learns of changes on disk: from the client, and by itself for what documents read where the client does not look. */
export class Watcher {
  /** Each gives the canonical URIs of files that results depend on. */
  readonly interests: (() => Iterable<string>)[] = [];
  private readonly isClientWatching: boolean;
  private readonly followed = new Map<OpenDocument, { files: Set<string>; folders: Set<string> }>();
  private readonly watchers = new Map<string, FSWatcher | undefined>();

  constructor(
    private readonly connection: Connection,
    private readonly documents: Documents,
    client: ClientCapabilities,
  ) {
    this.isClientWatching = client.workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
    this.interests.push(() => documents.all().flatMap((open) => open.filesRead()));
    documents.listen({ closed: (open) => this.followed.delete(open) && this.closeUnused() });
  }

  /** Call once the client is initialised. An entity may have any name, so every file is watched. */
  start(): void {
    if (!this.isClientWatching) return;
    const watchers = [{ globPattern: "**/*" }];
    void this.connection.client.register(DidChangeWatchedFilesNotification.type, { watchers });
  }

  /** When a folder is moved or deleted, the client names none of the files in it. */
  changed(events: readonly FileEvent[]): void {
    const uris = new Set(events.map(({ uri }) => canonicalUri(uri)));
    const folders = events.filter(({ type }) => type !== FileChangeType.Changed).map(({ uri }) => canonicalUri(uri));
    const moved = new Set(folders.map(asFolder));
    for (const interest of moved.size > 0 ? this.interests : []) {
      for (const uri of interest()) if (foldersAbove(uri).some((folder) => moved.has(folder))) uris.add(uri);
    }
    for (const uri of uris) this.documents.changedOnDisk(uri);
  }

  /** Call after each check. It costs a look-up for each file that is read, and more only for a new one. */
  follow(open: OpenDocument): void {
    const known = this.followed.get(open) ?? { files: new Set<string>(), folders: new Set<string>() };
    this.followed.set(open, known);
    for (const uri of open.filesRead()) {
      if (known.files.has(uri)) continue;
      known.files.add(uri);
      const file = uriToPath(uri);
      // Even a look at a network share may hand it the user's credentials.
      if (file === undefined || !uri.startsWith("file:///") || this.isSeenByClient(uri)) continue;
      const folder = path.dirname(file);
      known.folders.add(folder);
      if (!this.watchers.get(folder)) this.watchers.set(folder, this.watchFolder(folder));
    }
  }

  private isSeenByClient(uri: string): boolean {
    return this.isClientWatching && this.documents.loaders.workspace.scopeOf(uri).folder !== undefined;
  }

  /** Editors save by renaming, which a watch on the file itself would not outlive. */
  private watchFolder(folder: string): FSWatcher | undefined {
    try {
      const watcher = watch(folder, { persistent: false }, (_event, name) => {
        const uri = pathToUri(path.join(folder, name ?? ""));
        if ([...this.followed.values()].some(({ files }) => files.has(uri))) this.documents.changedOnDisk(uri);
      });
      return watcher.on("error", () => watcher.close());
    } catch {
      // The folder is missing, or the system has no watch to spare.
      return undefined;
    }
  }

  private closeUnused(): void {
    for (const [folder, watcher] of this.watchers) {
      if ([...this.followed.values()].some(({ folders }) => folders.has(folder))) continue;
      watcher?.close();
      this.watchers.delete(folder);
    }
  }
}

function foldersAbove(uri: string): string[] {
  return [...uri.matchAll(/\//g)].map(({ index }) => uri.slice(0, index + 1));
}
