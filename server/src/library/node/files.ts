/** The library's way to files and to the network. docs/trust.md has the rules. */
import { ADVICE, type Advice } from "../../resources/advice";
import { hasScheme, isFileUri } from "../../resources/locations";
import { pathToUri, placeToPath } from "../../resources/node/paths";
import { Resources } from "../../resources/node/resources";
import { writeFileAtomically } from "../../resources/node/write-file";
import type { ResourceOptions } from "../parser-options";

export const LIBRARY_ADVICE: Advice = {
  allowRead: "add its folder to the option allowRead",
  catalog: "map it to a local copy in a catalog (the option catalogs)",
  offline: "downloads are turned off. Pass unplugged: false to Document.load or Schema.load",
  timeLimit: "the limit for a download",
  sizeLimit: "the limit for a download",
};

/** Names options where the command's messages name flags. */
export function inLibraryTerms(message: string): string {
  const keys = Object.keys(LIBRARY_ADVICE) as (keyof Advice)[];
  return keys.reduce((text, key) => text.replace(ADVICE.command[key], LIBRARY_ADVICE[key]), message);
}

export function uriOf(place: string | URL): string {
  const text = String(place);
  return hasScheme(text) && !isFileUri(text) ? text : pathToUri(placeToPath(text));
}

/** A text from nowhere may be anyone's, so its entities do not reach the working directory. */
export function resourcesFor(uri: string | undefined, options: ResourceOptions, mayWait = false): Resources {
  return new Resources({
    door: "command",
    folders: uri !== undefined && isFileUri(uri) ? [process.cwd()] : [],
    catalogs: options.catalogs?.map((location) => ({ location, widensReads: true })),
    allowRead: options.allowRead,
    offline: !mayWait || options.unplugged !== false,
  });
}

export function writeFile(place: string | URL, bytes: Uint8Array): void {
  writeFileAtomically(placeToPath(String(place)), bytes);
}
