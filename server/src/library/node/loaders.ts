import { isFileUri, isRemote } from "../../resources/locations";
import { download } from "../../resources/node/download/download";
import { readRegularFile } from "../../resources/node/local-file";
import { placeToPath } from "../../resources/node/paths";
import type { LoadOptions } from "../document";
import { FailedDocumentLoading } from "../errors";
import { NodeBase } from "../node-base";
import { limitsOf, uriOf } from "./files";

export interface Loaded {
  readonly content: string | Uint8Array;
  readonly url?: string;
}

/** Returns nothing for a source that is not its kind. It may keep what it likes in `options.config`. */
export type Loader = (source: unknown, options: LoadOptions) => Loaded | undefined | Promise<Loaded | undefined>;

const MOST_MEGABYTES = 1024;

export function nodeLoader(source: unknown): Loaded | undefined {
  return source instanceof NodeBase ? { content: source.toString() } : undefined;
}

/** Bytes, and a string that starts with markup. */
export function textLoader(source: unknown): Loaded | undefined {
  if (typeof source === "string") return /^\s*(<|$)/.test(source) ? { content: source } : undefined;
  if (ArrayBuffer.isView(source))
    return { content: new Uint8Array(source.buffer, source.byteOffset, source.byteLength) };
  return source instanceof ArrayBuffer ? { content: new Uint8Array(source) } : undefined;
}

/** A Node or web stream, or any async iterable of strings or of bytes. */
export async function streamLoader(source: unknown): Promise<Loaded | undefined> {
  if (typeof source !== "object" || source === null || !(Symbol.asyncIterator in source)) return undefined;
  const chunks: (string | Uint8Array)[] = [];
  for await (const chunk of source as AsyncIterable<string | Uint8Array>) chunks.push(chunk);
  const url = "path" in source && typeof source.path === "string" ? uriOf(source.path) : undefined;
  if (chunks.every((chunk) => typeof chunk === "string")) return { content: chunks.join(""), url };
  return {
    content: Buffer.concat(chunks.map((chunk) => (typeof chunk === "string" ? Buffer.from(chunk) : chunk))),
    url,
  };
}

/** A path or a `file:` URL. */
export function pathLoader(source: unknown): Loaded | undefined {
  const url = typeof source === "string" || source instanceof URL ? uriOf(source) : "";
  return isFileUri(url) ? { content: readRegularFile(placeToPath(url), String(source)), url } : undefined;
}

/** An http(s) URL. Redirects are followed, and the proxy variables apply. */
export async function httpsLoader(source: unknown, options: LoadOptions = {}): Promise<Loaded | undefined> {
  if (!(typeof source === "string" || source instanceof URL) || !isRemote(String(source))) return undefined;
  try {
    const limits = limitsOf({ limits: { downloadMegabytes: MOST_MEGABYTES, ...options.limits } });
    const { uri, content } = await download(String(source), { environment: process.env, limits });
    return { content, url: uri };
  } catch (error) {
    throw new FailedDocumentLoading(`Cannot download ${String(source)}: ${(error as Error).message}.`, {
      cause: error,
    });
  }
}

/** What `Document.load` tries, in order. Change the array to change that for the whole program. */
export const loaders: Loader[] = [nodeLoader, textLoader, streamLoader, pathLoader, httpsLoader];

/** @internal */
export async function loadSource(source: unknown, options: LoadOptions): Promise<Loaded> {
  for (const loader of options.loaders ?? loaders) {
    try {
      const loaded = await loader(source, options);
      if (loaded) return loaded;
    } catch (error) {
      if (error instanceof FailedDocumentLoading) throw error;
      throw new FailedDocumentLoading(error instanceof Error ? error.message : String(error), { cause: error });
    }
  }
  const what =
    typeof source === "string" || source instanceof URL ? String(source) : `a value of the type ${typeof source}`;
  throw new FailedDocumentLoading(
    `No loader takes ${what}. Give text, bytes, a path, an http(s) URL, a stream or a node.`,
  );
}
