import { resourceSettings } from "../features/settings/resources";
import type { DocumentLoader, Overlay } from "../resources/node/document-loader";
import { Resources } from "../resources/node/resources";
import type { Scope, Workspace } from "./workspace";

/** Gives each document its way to other files, under the settings of its folder. Lives as long as those settings. */
export class Loaders {
  private readonly byScope = new Map<Scope, Resources>();

  /** With `offline`, grammars come from the cache or not at all. */
  constructor(
    readonly workspace: Workspace,
    private readonly overlay: Overlay,
    private readonly offline = false,
  ) {}

  loaderFor(uri: string): DocumentLoader {
    return this.resourcesFor(uri).loaderFor(uri);
  }

  resourcesFor(uri: string): Resources {
    const scope = this.workspace.scopeOf(uri);
    let resources = this.byScope.get(scope);
    if (!resources) this.byScope.set(scope, (resources = this.create(scope)));
    return resources;
  }

  /** Call when a file changes, on disk or in an editor: it may be a catalog. */
  fileChanged(uri: string): void {
    for (const resources of this.byScope.values()) resources.fileChanged(uri);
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
