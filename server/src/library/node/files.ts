/** The library's way to files and to the network. docs/trust.md has the rules. */
import { ADVICE } from "../../resources/advice";
import { hasScheme, isFileUri } from "../../resources/locations";
import { pathToUri, placeToPath } from "../../resources/node/paths";
import { Resources } from "../../resources/node/resources";
import { writeFileAtomically } from "../../resources/node/write-file";
import { type Limits, makeLimits } from "../../syntax/limits";
import type { ResourceOptions } from "../parser-options";

export function limitsOf({ limits = {} }: ResourceOptions): Limits {
  return makeLimits(limits, ADVICE.library.limit);
}

export function uriOf(place: string | URL): string {
  const text = String(place);
  return hasScheme(text) && !isFileUri(text) ? text : pathToUri(placeToPath(text));
}

/** A text from nowhere may be anyone's, so its entities do not reach the working directory. */
export function resourcesFor(uri: string | undefined, options: ResourceOptions, mayWait = false): Resources {
  return new Resources({
    door: "library",
    folders: uri !== undefined && isFileUri(uri) ? [process.cwd()] : [],
    catalogs: options.catalogs?.map((location) => ({ location, widensReads: true })),
    allowRead: options.allowRead,
    limits: options.limits,
    offline: !mayWait || options.unplugged !== false,
  });
}

export function writeFile(place: string | URL, bytes: Uint8Array): void {
  writeFileAtomically(placeToPath(String(place)), bytes);
}
