import { homedir } from "node:os";
import path from "node:path";
import { URI } from "vscode-uri";
import { canonicalUri, isFileUri } from "../locations";

/** The canonical URI of a file. A relative path starts at the working directory. */
export function pathToUri(file: string): string {
  return URI.file(path.resolve(file)).toString();
}

/** The path of a `file:` URI; `undefined` for any other. */
export function uriToPath(uri: string): string | undefined {
  if (!isFileUri(uri) || !URL.canParse(uri)) return undefined;
  const parsed = URI.parse(canonicalUri(uri));
  // Where there are no drives, c:/a must not pass for a relative path.
  return path.isAbsolute(parsed.fsPath) ? parsed.fsPath : parsed.path;
}

/** The absolute path of a place that the user names by a `file:` URI or a path, which may start with `~`. */
export function placeToPath(place: string): string {
  return uriToPath(place) ?? path.resolve(place.replace(/^~(?=$|[\\/])/, homedir));
}

/** Whether a file is the given place or lies below it, judged by the names alone. */
export function isWithin(place: string, file: string): boolean {
  const relative = path.relative(place, file);
  return relative !== ".." && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative);
}
