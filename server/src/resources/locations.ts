/** Turns what people write as a location (a URI, a path of any system, or a mixture) into URIs. */
import { URI } from "vscode-uri";

const DRIVE = /^[a-z]:[\\/]/i;
// One letter before a colon is a drive.
const SCHEME = /^[a-z][a-z\d+.-]+:/i;

export function isRemote(uri: string): boolean {
  return /^https?:/i.test(uri);
}

export function isFileUri(uri: string): boolean {
  return /^file:/i.test(uri);
}

export function hasScheme(location: string): boolean {
  return SCHEME.test(location);
}

/** One spelling for each file, without a fragment. For `file:` it is VS Code's spelling. */
export function canonicalUri(uri: string): string {
  if (!(isFileUri(uri) || isRemote(uri)) || !URL.canParse(uri)) return uri;
  const url = new URL(uri);
  url.hash = "";
  if (isRemote(uri)) return url.href;
  // No file's name holds a slash, so an escaped one separates too, and may bring a `..` to light.
  url.pathname = url.pathname.replace(/%2F/gi, "/");
  // file:////host/share is a common spelling of file://host/share.
  const path = percentDecode(url.pathname).replace(/\/{2,}/g, (slashes, at) => (at === 0 && !url.host ? "//" : "/"));
  const [, host = url.host, rest = path] = /^\/\/([^/]*)(.*)$/s.exec(path) ?? [];
  return URI.from({ scheme: "file", authority: host, path: rest }).toString();
}

/** A `%` that starts no escape, and escapes that are not UTF-8, stand for themselves. */
function percentDecode(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

/** A file's path, or any other URI as it is: the way to name a resource to the user. */
export function displayName(uri: string): string {
  return isFileUri(uri) && URL.canParse(uri) ? URI.parse(canonicalUri(uri)).fsPath : uri;
}

/** The URI against which the names inside a folder are resolved. */
export function asFolder(uri: string): string {
  return uri.endsWith("/") ? uri : `${uri}/`;
}

function join(reference: string, base: string | undefined): string | undefined {
  const isPath = !hasScheme(reference) || isFileUri(reference);
  let written = isPath ? reference.replaceAll("\\", "/") : reference;
  if (DRIVE.test(written)) written = `file:///${written}`;
  else if (reference.startsWith("\\\\")) written = `file:${written}`;
  // URL knows a drive only by a plain colon.
  const against = hasScheme(written) ? undefined : base?.replace(/^(file:\/{3}[a-z])%3A/i, "$1:");
  return URL.canParse(written, against) ? canonicalUri(new URL(written, against).href) : undefined;
}

/** Resolves a URI, or a path in which `%`, `#` and `?` are ordinary characters, as in a flag or a setting. */
export function resolvePath(path: string, base: string | undefined): string | undefined {
  return join(hasScheme(path) ? path : path.replace(/[%#?]/g, encodeURIComponent), base);
}

/**
 * What a location in a document may mean, likeliest first; empty if it is no URI at all. By the specifications it is
 * a URI reference, but people paste paths, so `C#/a.xsd` and `100%25.xsd` have more than one reading.
 */
export function readingsOf(location: string, base: string | undefined): string[] {
  const written = location.trim();
  const asUri = join(written, base);
  if (asUri === undefined) return [];
  if (!isFileUri(asUri) || !/[%#?]/.test(written)) return [asUri];
  const withoutFragment = join(written.replace(/[#?]/g, encodeURIComponent), base);
  const literal = join(written.replace(/[%#?]/g, encodeURIComponent), base);
  const fragmentIsPath = /[#?].*([\\/]|\.\w+$)/.test(written) && !written.startsWith("#");
  const readings = fragmentIsPath ? [withoutFragment, literal, asUri] : [asUri, withoutFragment, literal];
  return [...new Set(readings)].filter((uri) => uri !== undefined);
}
