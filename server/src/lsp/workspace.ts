import type { SettingLookup } from "../features/settings/lookup";
import { asFolder, canonicalUri } from "../resources/locations";

/** Plain data, so that the worker can be sent a copy. Each `settings` lists objects to look in, in order. */
export interface WorkspaceState {
  readonly trusted: boolean;
  readonly settings: readonly unknown[];
  readonly folders: readonly { readonly uri: string; readonly settings: readonly unknown[] }[];
}

/** A workspace folder, or everything outside them. */
export interface Scope {
  readonly folder: string | undefined;
  readonly lookup: SettingLookup;
}

/** The folders and their settings at one moment. A change makes a new one. */
export class Workspace {
  private readonly outside: Scope;
  private readonly scopes: readonly (Scope & { readonly prefix: string })[];

  constructor(readonly state: WorkspaceState) {
    this.outside = { folder: undefined, lookup: lookupIn(state.settings) };
    this.scopes = state.folders.map(({ uri, settings }) => ({
      folder: uri,
      prefix: asFolder(canonicalUri(uri)),
      lookup: lookupIn(settings),
    }));
  }

  /** The innermost folder that holds the document. An untitled one counts as in the first. */
  scopeOf(uri: string): Scope {
    if (uri.startsWith("untitled:")) return this.scopes.at(0) ?? this.outside;
    const canonical = canonicalUri(uri);
    const holding = this.scopes.filter(({ prefix }) => canonical.startsWith(prefix));
    return holding.sort((a, b) => a.prefix.length - b.prefix.length).at(-1) ?? this.outside;
  }

  settingsFor(uri: string): SettingLookup {
    return this.scopeOf(uri).lookup;
  }
}

function lookupIn(layers: readonly unknown[]): SettingLookup {
  return (key) => layers.map((layer) => valueAt(layer, key)).find((value) => value !== undefined);
}

/** Clients nest the parts of a name, or keep its dots, or do some of each. Null is their way to say "unset". */
function valueAt(holder: unknown, key: string): unknown {
  if (typeof holder !== "object" || holder === null) return undefined;
  for (const [name, value] of Object.entries(holder as Record<string, unknown>)) {
    const found = name === key ? value : key.startsWith(`${name}.`) ? valueAt(value, key.slice(name.length + 1)) : null;
    if (found !== undefined && found !== null) return found;
  }
  return undefined;
}
