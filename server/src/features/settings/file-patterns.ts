/** The globs and variables by which settings speak of files. */
import picomatch from "picomatch";
import { URI } from "vscode-uri";

/** A document and the workspace folder whose settings apply to it, as URIs. */
export interface DocumentPlace {
  readonly uri: string;
  readonly folder: string | undefined;
}

/** With forward slashes, and a drive as `c:/`. */
function pathOf(uri: string): string {
  return URI.parse(uri).path.replace(/^\/([a-z]:)/i, (_all, drive: string) => drive.toLowerCase());
}

function folderPathOf(uri: string): string {
  return pathOf(uri).replace(/\/$/, "");
}

/**
 * Expands `${workspaceFolder}` and, given a document, `${fileDirname}` and `${fileBasenameNoExtension}`. A variable
 * without a value stays as it is written, and so shows in the message about the file that is then missing.
 */
export function expandVariables(
  text: string,
  { uri, folder }: Partial<DocumentPlace>,
  escape = (value: string): string => value,
): string {
  const path = uri === undefined ? undefined : pathOf(uri);
  const values = new Map([
    ["workspaceFolder", folder === undefined ? undefined : folderPathOf(folder)],
    ["fileDirname", path?.replace(/\/?[^/]*$/, "")],
    ["fileBasenameNoExtension", path?.slice(path.lastIndexOf("/") + 1).replace(/(?!^)\.[^.]*$/, "")],
  ]);
  return text.replace(/\$\{(\w+)\}/g, (written, name: string) => {
    const value = values.get(name);
    return value === undefined ? written : escape(value);
  });
}

/**
 * A pattern is tried on the document's whole path and on its path in the workspace folder. One that does not start
 * with `/` or a drive matches in any folder.
 */
export function matchesPattern(pattern: string, place: DocumentPlace): boolean {
  const written = pattern
    .replaceAll("\\", "/")
    .replace(/^\.\//, "/")
    // Red Hat's patterns are Java's, where `**.xml` crosses folders and parentheses are ordinary characters.
    .replace(/(^|\/)\*\*(?=[^/*])/g, "$1**/*")
    .replace(/[()]/g, "\\$&");
  const expanded = expandVariables(written, place, (value) => value.replace(/[*?[\]{}()!+@|]/g, "\\$&"));
  const glob = /^(\/|[a-z]:\/|\*\*\/)/i.test(expanded) ? expanded : `**/${expanded}`;

  const path = pathOf(place.uri);
  const folder = place.folder === undefined ? undefined : folderPathOf(place.folder);
  const paths = folder !== undefined && path.startsWith(`${folder}/`) ? [path, path.slice(folder.length)] : [path];
  try {
    const matches = picomatch(glob, { dot: true, nocase: /^[a-z]:/.test(path), windows: false });
    return paths.some((candidate) => matches(candidate));
  } catch {
    // picomatch refuses a pattern that is too long.
    return false;
  }
}
