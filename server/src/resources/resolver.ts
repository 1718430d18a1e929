import type { Loader, ResourceRequest } from "../syntax/loader";

/** A loader that can also say where a reference leads, so that what is made from a file can be kept by its URI. */
export interface Resolver extends Loader {
  /**
   * The canonical URI that `load` would read, after catalogs. Nothing is read or downloaded, so the file may be
   * missing or refused, and a redirect shows only in the loaded resource's `uri`. `undefined` when the request has no
   * usable location and no catalog maps it, as with a bare namespace. Never throws.
   */
  resolve(request: ResourceRequest): string | undefined;
}
