/**
 * The entry point to other files, for the command and the server. docs/trust.md has the rules.
 *
 *     const resources = new Resources({ door: "command", folders: [process.cwd()], offline });
 *     const loader = resources.loaderFor(pathToUri(file));
 *     const problems = await resources.complete(() => check(file, loader));
 *
 * A server that must not wait does the work once, shows the result, and repeats it after `loader.takePending()`, or
 * when a file in `loader.requested` changes.
 */
import path from "node:path";
import { type Limits, makeLimits } from "../../syntax/limits";
import { LoadError, type Resource } from "../../syntax/loader";
import { ADVICE, type Advice, type Door } from "../advice";
import { Catalogs } from "../catalog/catalogs";
import { asFolder, canonicalUri, hasScheme, isFileUri } from "../locations";
import type { CatalogSource, ResourceSettings } from "../options";
import { defaultCacheFolder, type Environment, GrammarCache } from "./cache";
import { DocumentLoader, type Overlay } from "./document-loader";
import type { Network } from "./download/network";
import { isRegularFile, readRegularFile } from "./local-file";
import { pathToUri, placeToPath, uriToPath } from "./paths";
import { ReadPolicy } from "./read-policy";
import { RemoteGrammars } from "./remote-grammars";

export interface ResourceOptions extends ResourceSettings {
  /** Whether messages name flags or settings. `restricted` also turns downloads off. */
  readonly door: Door;
  /** The workspace folders, or the working directory: paths or URIs. An untitled document counts as in the first. */
  readonly folders: readonly string[];
  readonly overlay?: Overlay;
  /** The default is `defaultCacheFolder()`. */
  readonly cacheFolder?: string;
  /** For `XML_CATALOG_FILES`, the proxy variables and the cache folder. The default is the process's. */
  readonly environment?: Environment;
  /** Replaces name lookup, the transport, or both. */
  readonly network?: Partial<Network>;
}

export interface LoaderOptions {
  /** More files or folders that may be read because the user named them, such as a `--schema`. Paths or URIs. */
  readonly allow?: readonly string[];
  /** Uses neither the network nor the cache, so that the result is the same on every machine. */
  readonly localOnly?: boolean;
}

/** Holds what documents share: parsed catalogs and the outcome of downloads. Make a new one when options change. */
export class Resources {
  readonly limits: Limits;
  private readonly advice: Advice;
  private readonly folders: readonly string[];
  private readonly overlay: Overlay;
  private readonly catalogs: Catalogs;
  private readonly remote: RemoteGrammars;
  /** For each run of `complete`, the downloads that loaders have met. */
  private readonly watchers = new Set<Set<Promise<void>>>();

  constructor(private readonly options: ResourceOptions) {
    const { door, environment = process.env, cacheFolder = defaultCacheFolder(environment) } = options;
    this.advice = ADVICE[door];
    this.limits = makeLimits(options.limits ?? {}, this.advice.limit);
    this.folders = localPaths(options.folders);
    this.overlay = options.overlay ?? (() => undefined);
    const sources = [...(options.catalogs ?? []), ...environmentCatalogs(environment)];
    this.catalogs = new Catalogs(sources.map(withUri), (uri) => this.readCatalog(uri));
    const isOffline = options.offline === true || door === "restricted";
    this.remote = new RemoteGrammars(
      new GrammarCache(cacheFolder),
      isOffline,
      { ...options, environment, limits: this.limits },
      this.advice,
    );
  }

  /** A loader under the read policy of one document (`undefined` for standard input). It is cheap to make. */
  loaderFor(documentUri: string | undefined, { allow = [], localOnly }: LoaderOptions = {}): DocumentLoader {
    const { catalogs, overlay, advice, folders, limits } = this;
    const document = documentUri === undefined ? undefined : uriToPath(documentUri);
    const places = [...folders, ...localPaths([...(this.options.allowRead ?? []), ...allow])];
    if (document !== undefined) places.push(path.dirname(document));
    return new DocumentLoader({
      catalogs,
      overlay,
      advice,
      limits,
      policy: new ReadPolicy(places, () => localPaths(catalogs.grantedPlaces()), advice),
      remote: localOnly ? undefined : this.remote,
      defaultBase: asFolder(pathToUri(folders.at(0) ?? "")),
      onPending: (download) => this.watchers.forEach((met) => met.add(download)),
    });
  }

  /**
   * Repeats the work until no load in it, by any of this object's loaders, is `pending`, and returns the last result.
   * The work should have no other effect, and must not keep what it made from a pending load.
   */
  async complete<T>(work: () => T | Promise<T>): Promise<T> {
    const met = new Set<Promise<void>>();
    this.watchers.add(met);
    try {
      for (;;) {
        met.clear();
        try {
          const result = await work();
          if (met.size === 0) return result;
        } catch (error) {
          if (met.size === 0) throw error;
        }
        await Promise.all(met);
      }
    } finally {
      this.watchers.delete(met);
    }
  }

  /** Reads every catalog, and says in whole sentences what is wrong with them. The sound parts are still used. */
  catalogFaults(): string[] {
    return this.catalogs.faults();
  }

  /** Call when a file changes, on disk or in an editor. Returns whether it is a catalog, which is then read again. */
  fileChanged(uri: string): boolean {
    return this.catalogs.forget(canonicalUri(uri));
  }

  /** A failed download is remembered until this is called. Returns the URLs that will be tried again. */
  retryDownloads(): string[] {
    return this.remote.forgetFailures();
  }

  /** Removes all downloaded grammars and forgets failures. Returns how many grammars the cache held. */
  clearCache(): number {
    return this.remote.clear();
  }

  private readCatalog(uri: string): Resource {
    const file = uriToPath(uri);
    if (file === undefined) throw new LoadError("unavailable", `${uri} is not a local file, as a catalog must be.`);
    return { uri, content: this.overlay(uri) ?? readRegularFile(file) };
  }
}

function isLocal(place: string): boolean {
  return isFileUri(place) || !hasScheme(place);
}

function localPaths(places: readonly string[]): string[] {
  return places.filter(isLocal).map(placeToPath);
}

function withUri(source: CatalogSource): CatalogSource {
  return isLocal(source.location) ? { ...source, location: pathToUri(placeToPath(source.location)) } : source;
}

/** libxml2 separates them by white space. One path with spaces in it is understood too. */
function environmentCatalogs(environment: Environment): CatalogSource[] {
  const list = environment.XML_CATALOG_FILES?.trim();
  if (!list) return [];
  const locations = isRegularFile(placeToPath(list)) ? [list] : list.split(/\s+/);
  return locations.map((location) => ({ location, widensReads: true }));
}
