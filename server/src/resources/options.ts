import type { LimitValues } from "../syntax/limits";

export interface CatalogSource {
  /** A path or a `file:` URI. */
  readonly location: string;
  /** Whether the places that it names may be read. False for a catalog that an untrusted repository chose. */
  readonly widensReads: boolean;
}

export interface ProxyOptions {
  /** Wins over `HTTPS_PROXY`, `HTTP_PROXY` and `ALL_PROXY`. */
  readonly proxy?: string;
  /** Hosts to reach directly, besides those of `NO_PROXY`. */
  readonly noProxy?: readonly string[];
}

/** What the user decides about other files, by flags or by settings. Places are paths or `file:` URIs. */
export interface ResourceSettings extends ProxyOptions {
  /** Consulted in order, before those of `XML_CATALOG_FILES`. */
  readonly catalogs?: readonly CatalogSource[];
  /** More folders (or single files) that documents may read. */
  readonly allowRead?: readonly string[];
  /** Download nothing. The cache is still read. */
  readonly offline?: boolean;
  readonly limits?: Partial<LimitValues>;
}
