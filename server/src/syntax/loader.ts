import type { Limits } from "./limits";

/** A reference to another file, as a document writes it. */
export interface ResourceRequest {
  /** A URI or a path, perhaps relative. Left out when only a catalog can say where the file is. */
  readonly location?: string;
  /** The URI of the file that holds the reference. */
  readonly base: string | undefined;
  readonly publicId?: string;
  /** The namespace whose schema is wanted. */
  readonly namespace?: string;
  /** Only a grammar (a schema, a DTD or a part of one) is ever downloaded. */
  readonly purpose: "grammar" | "data";
}

export interface Resource {
  /** Where the file really is, after catalogs and redirects: the base of its own references. */
  readonly uri: string;
  /** The file's bytes, or its text if an editor has it open. */
  readonly content: Uint8Array | string;
}

/**
 * Why a file cannot be had. `refused`: the read policy forbids it. `unavailable`: a download is not allowed, or
 * failed. `pending`: a download has begun, and the caller that owns the loader repeats its work once that ends.
 */
export type LoadFailure = "missing" | "unreadable" | "refused" | "unavailable" | "pending";

/** The message is a whole sentence that names the file, the cause and what to do. */
export class LoadError extends Error {
  override readonly name = "LoadError";

  constructor(
    readonly reason: LoadFailure,
    message: string,
  ) {
    super(message);
  }
}

/** The engine's only way to other files. */
export interface Loader {
  /** The user's limits, for the document at hand and for all that is loaded. */
  readonly limits?: Limits;
  /** @throws LoadError */
  load(request: ResourceRequest): Resource;
}
