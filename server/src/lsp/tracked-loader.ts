import { isRemote } from "../resources/locations";
import type { DocumentLoader } from "../resources/node/document-loader";
import type { Resolver } from "../resources/resolver";
import { SchemaStore } from "../schema/check";
import type { Limits } from "../syntax/limits";
import { LoadError, type Resource, type ResourceRequest } from "../syntax/loader";
import type { Pause } from "./pause";

/** Notes what is loaded, and holds a new download back while its document is typed in: the address may be half done. */
export class TrackedLoader implements Resolver {
  /** The files of each schema that it was given ready-made. */
  readonly schemaFiles = new Set<ReadonlySet<string>>();
  private isHolding = false;

  /** `loaded` is shared by all the loaders of one set of settings. */
  constructor(
    private readonly inner: DocumentLoader,
    private readonly loaded: Set<string>,
    private readonly typing?: Pause,
  ) {}

  get limits(): Limits {
    return this.inner.limits;
  }

  get requested(): ReadonlySet<string> {
    return this.inner.requested;
  }

  /** The canonical URIs on which work done with it depends. */
  filesRead(): string[] {
    return [this.requested, ...this.schemaFiles].flatMap((files) => [...files]);
  }

  hasRead(uri: string): boolean {
    return [this.requested, ...this.schemaFiles].some((files) => files.has(uri));
  }

  resolve(request: ResourceRequest): string | undefined {
    return this.inner.resolve(request);
  }

  load(request: ResourceRequest): Resource {
    const uri = this.inner.resolve(request);
    if (uri !== undefined && !this.loaded.has(uri)) {
      if (isRemote(uri) && this.typing?.isOver === false) {
        this.isHolding = true;
        throw new LoadError("pending", `${uri} is fetched when typing stops…`);
      }
      this.loaded.add(uri);
    }
    return this.inner.load(request);
  }

  /** As that of `DocumentLoader`. */
  takePending(): Promise<unknown> | undefined {
    const downloads = this.inner.takePending();
    if (!this.isHolding) return downloads;
    this.isHolding = false;
    return this.typing?.over();
  }
}

/** A schema that is compiled already is not loaded again, but a document depends on its parts all the same. */
export class TrackedStore extends SchemaStore {
  override get(...request: Parameters<SchemaStore["get"]>): ReturnType<SchemaStore["get"]> {
    const [, loader] = request;
    const schema = super.get(...request);
    if (loader instanceof TrackedLoader) loader.schemaFiles.add(schema.files);
    return schema;
  }
}
