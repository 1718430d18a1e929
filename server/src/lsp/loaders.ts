import { resourceSettings } from "../features/settings/resources";
import { checkSettings } from "../features/settings/validation";
import { canonicalUri } from "../resources/locations";
import type { Overlay } from "../resources/node/document-loader";
import { Resources } from "../resources/node/resources";
import type { Resolver } from "../resources/resolver";
import { type CheckOptions, SchemaStore } from "../schema/check";
import type { Pause } from "./pause";
import { TrackedLoader, TrackedStore } from "./tracked-loader";
import type { Scope, Workspace } from "./workspace";

/** What the documents of one folder share. */
interface Shared {
  readonly resources: Resources;
  readonly store: SchemaStore;
  /** For the formatter. A schema that was compiled without its remote parts must not serve validation. */
  readonly localStore: SchemaStore;
}

/** Gives each document its way to other files, under the settings of its folder. Lives as long as those settings. */
export class Loaders {
  private readonly byScope = new Map<Scope, Shared>();
  private readonly loaded = new Set<string>();

  /** With `offline`, grammars come from the cache or not at all. */
  constructor(
    readonly workspace: Workspace,
    private readonly overlay: Overlay,
    private readonly offline = false,
  ) {}

  loaderFor(uri: string, typing?: Pause): TrackedLoader {
    return new TrackedLoader(this.resourcesFor(uri).loaderFor(uri), this.loaded, typing);
  }

  resourcesFor(uri: string): Resources {
    return this.sharedFor(uri).resources;
  }

  checkOptions(uri: string, loader: Resolver): CheckOptions {
    const { lookup, folder } = this.workspace.scopeOf(uri);
    return { ...checkSettings(lookup, { uri: canonicalUri(uri), folder }), loader, store: this.sharedFor(uri).store };
  }

  /** These use neither the network nor the cache, so that a layout is the same on every machine. */
  localCheckOptions(uri: string): CheckOptions {
    const { resources, localStore } = this.sharedFor(uri);
    const loader = new TrackedLoader(resources.loaderFor(uri, { localOnly: true }), this.loaded);
    return { ...this.checkOptions(uri, loader), store: localStore };
  }

  /** Call when a file changes, on disk or in an editor. Returns whether it is a catalog, which any document may need. */
  fileChanged(uri: string): boolean {
    let isCatalog = false;
    for (const { resources, store, localStore } of this.byScope.values()) {
      const isOwnCatalog = resources.fileChanged(uri);
      isCatalog ||= isOwnCatalog;
      if (!isOwnCatalog && !this.loaded.has(uri)) continue;
      for (const each of [store, localStore]) each.forget(isOwnCatalog ? undefined : uri);
    }
    return isCatalog;
  }

  /** Lets the downloads that failed be tried again, and returns their URLs. */
  retryDownloads(): string[] {
    return [...this.byScope.values()].flatMap(({ resources }) => resources.retryDownloads());
  }

  private sharedFor(uri: string): Shared {
    const scope = this.workspace.scopeOf(uri);
    let shared = this.byScope.get(scope);
    if (!shared) {
      shared = { resources: this.create(scope), store: new TrackedStore(), localStore: new SchemaStore() };
      this.byScope.set(scope, shared);
    }
    return shared;
  }

  private create({ folder, lookup }: Scope): Resources {
    const { trusted, folders } = this.workspace.state;
    const settings = resourceSettings(lookup, { folder, isTrusted: trusted });
    return new Resources({
      ...settings,
      offline: this.offline || settings.offline,
      door: trusted ? "editor" : "restricted",
      folders: folders.map(({ uri }) => uri),
      overlay: this.overlay,
    });
  }
}
