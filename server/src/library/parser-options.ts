import type { LimitValues } from "../syntax/limits";

/** Which other files may be read: DTDs, entities, schemas, and those of `doc()`. */
export interface ResourceOptions {
  /** True, the default, downloads nothing. What is in the cache is still used. */
  readonly unplugged?: boolean;
  /** Paths of XML catalogs. */
  readonly catalogs?: readonly string[];
  /** More folders that may be read. A file may read its own and the working directory; a text with no `url`, none. */
  readonly allowRead?: readonly string[];
  /** Overrides the limits on depth, entities and the like. 0 is no limit. */
  readonly limits?: Partial<LimitValues>;
}

export interface ParserOptions extends ResourceOptions {
  /** Reads HTML as a browser does. It is the default for a `url` that ends in .html or .htm. */
  readonly html?: boolean;
  readonly cleanupNamespaces?: boolean;
  readonly collapseWhitespace?: boolean;
  readonly removeComments?: boolean;
  readonly removeProcessingInstructions?: boolean;
  /** False leaves external entities unread. References stay in the text either way. */
  readonly resolveEntities?: boolean;
  /** Overrides the encoding that bytes declare. */
  readonly encoding?: string;
  /** Where the text is from, as a URL or a path: the base of its references. */
  readonly url?: string | URL;
}

export interface CleanupOptions {
  /** Declared on the root, by prefix. */
  readonly namespaces?: Readonly<Record<string, string>>;
  /** Declarations to keep although nothing uses them. */
  readonly retainPrefixes?: readonly string[];
}
