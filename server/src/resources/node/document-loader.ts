import type { Limits } from "../../syntax/limits";
import { LoadError, type Resource, type ResourceRequest } from "../../syntax/loader";
import type { Advice } from "../advice";
import type { Catalogs } from "../catalog/catalogs";
import { locate, type Target } from "../locate";
import { canonicalUri, displayName, isRemote } from "../locations";
import type { Resolver } from "../resolver";
import { isRegularFile, readRegularFile } from "./local-file";
import { uriToPath } from "./paths";
import { isGrammarFile, type ReadPolicy } from "./read-policy";
import type { RemoteGrammars } from "./remote-grammars";

/** The text of a document that is open in an editor, by its canonical URI (see `canonicalUri`). */
export type Overlay = (uri: string) => string | undefined;

export interface LoaderParts {
  readonly catalogs: Catalogs;
  readonly policy: ReadPolicy;
  /** Left out for work that uses local files only. */
  readonly remote: RemoteGrammars | undefined;
  readonly overlay: Overlay;
  readonly advice: Advice;
  readonly limits: Limits;
  /** The base of references in a document that has no place: standard input, or an untitled editor. */
  readonly defaultBase: string;
  readonly onPending: (download: Promise<void>) => void;
}

/** The way from one document to other files. `Resources.loaderFor` makes it. */
export class DocumentLoader implements Resolver {
  /**
   * The canonical URIs that were loaded or resolved, with those that are missing and the catalogs consulted. Work done
   * with this loader is out of date when one of them changes.
   */
  readonly requested = new Set<string>();
  private readonly downloads = new Set<Promise<void>>();

  constructor(private readonly parts: LoaderParts) {}

  get limits(): Limits {
    return this.parts.limits;
  }

  resolve(request: ResourceRequest): string | undefined {
    return this.locate(request)?.uri;
  }

  load(request: ResourceRequest): Resource {
    const target = this.locate(request);
    try {
      if (!target) throw new LoadError("missing", this.whyNowhere(request));
      return isRemote(target.uri) ? this.loadRemote(target.uri, request) : this.loadLocal(target, request);
    } catch (error) {
      throw error instanceof LoadError && error.reason !== "pending" ? this.explained(error, request, target) : error;
    }
  }

  /**
   * `undefined` if no load was `pending` since the last call. Otherwise the work is provisional: repeat it when the
   * promise resolves, which it does once those downloads have ended, well or not.
   */
  takePending(): Promise<unknown> | undefined {
    if (this.downloads.size === 0) return undefined;
    const ended = Promise.all(this.downloads);
    this.downloads.clear();
    return ended;
  }

  private locate(request: ResourceRequest): Target | undefined {
    const { catalogs, defaultBase } = this.parts;
    const hasPlace = request.base !== undefined && !/^untitled:/i.test(request.base) && URL.canParse(".", request.base);
    const base = hasPlace ? canonicalUri(request.base) : defaultBase;
    const target = locate({ ...request, base }, catalogs, (uri) => this.exists(uri));
    for (const uri of catalogs.consulted) this.requested.add(uri);
    if (target) this.requested.add(target.uri);
    return target;
  }

  private exists(uri: string): boolean {
    if (isRemote(uri)) return false;
    this.requested.add(uri);
    const file = uriToPath(uri);
    if (file !== undefined && this.parts.policy.mayTouch(file) && isRegularFile(file)) return true;
    return this.parts.overlay(uri) !== undefined;
  }

  private loadLocal({ uri, isMapped }: Target, { base, purpose }: ResourceRequest): Resource {
    const { policy, overlay, advice } = this.parts;
    if (base !== undefined && isRemote(base) && !isMapped) {
      const rule = `${base} was downloaded, and a downloaded file never reads a local one`;
      throw new LoadError("refused", `Refused to read ${displayName(uri)}: ${rule}. To allow it, ${advice.catalog}.`);
    }
    const file = uriToPath(uri);
    if (file !== undefined) {
      const admitted = policy.admit(file, purpose);
      return { uri, content: overlay(uri) ?? readRegularFile(admitted, file) };
    }
    // No folder can be vouched for in a virtual file system, so an open editor supplies grammars alone.
    const content = isGrammarFile(uri, purpose) ? overlay(uri) : undefined;
    if (content !== undefined) return { uri, content };
    const cause = "it is neither a local file nor an http(s) address";
    throw new LoadError("unavailable", `Cannot read ${uri}: ${cause}. To use it, ${advice.catalog}.`);
  }

  private loadRemote(url: string, { purpose }: ResourceRequest): Resource {
    const { remote, advice, onPending } = this.parts;
    if (purpose === "data" || !remote) {
      const rule = purpose === "data" ? "only schemas and DTDs are" : "this job uses local files only";
      throw new LoadError("unavailable", `${url} is not downloaded: ${rule}. To use it, ${advice.catalog}.`);
    }
    try {
      return remote.get(url);
    } finally {
      const download = remote.running.get(url);
      if (download) {
        this.downloads.add(download);
        onPending(download);
      }
    }
  }

  private whyNowhere({ location, publicId, namespace }: ResourceRequest): string {
    if (location !== undefined) return `"${location}" is neither a path nor a URI.`;
    const wanted = publicId === undefined ? `the namespace "${namespace ?? ""}"` : `"${publicId}"`;
    return `No file is known for ${wanted}. Give its location, or ${this.parts.advice.catalog}.`;
  }

  /** The file that failed may not be the one that the document names, or a broken catalog may be the real cause. */
  private explained(error: LoadError, request: ResourceRequest, target: Target | undefined): LoadError {
    const note = target?.isMapped
      ? `A catalog maps "${request.location ?? request.publicId ?? request.namespace}" to it.`
      : this.parts.catalogs.faults().at(0);
    return note === undefined ? error : new LoadError(error.reason, `${error.message} ${note}`);
  }
}
