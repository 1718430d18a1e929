import type { ResourceRequest } from "../syntax/loader";
import type { Catalogs } from "./catalog/catalogs";
import { isFileUri, readingsOf } from "./locations";

export interface Target {
  readonly uri: string;
  /** A catalog chose the file, not the document. */
  readonly isMapped: boolean;
}

/**
 * Where a reference leads: to a catalog's entry for its location or public identifier; else to the local file that it
 * names; else to a catalog's entry for its namespace; else to its location, remote or missing as that may be.
 */
export function locate(
  { location, base, publicId, namespace }: ResourceRequest,
  catalogs: Catalogs,
  exists: (uri: string) => boolean,
): Target | undefined {
  const readings = location === undefined ? [] : readingsOf(location, base);
  const spellings = location === undefined ? [] : [location.trim(), ...readings.slice(0, 1)];
  const mapping = catalogs.lookUp(spellings, publicId);
  if (mapping) return { uri: mapping.uri, isMapped: true };

  const present = readings.find(exists);
  if (present !== undefined) return { uri: present, isMapped: false };

  const byNamespace = namespace ? catalogs.lookUp([namespace]) : undefined;
  // A schema that names another file of its own namespace does not mean itself.
  if (byNamespace && (location === undefined || byNamespace.uri !== base)) {
    const { uri, isRewritten } = byNamespace;
    if (!isRewritten || (isFileUri(uri) && exists(uri))) return { uri, isMapped: true };
  }
  return readings.length > 0 ? { uri: readings[0], isMapped: false } : undefined;
}
