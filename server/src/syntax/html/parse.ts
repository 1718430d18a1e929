/** The one way to read HTML, for the editor, the command and the library. */
import type * as Parse5 from "parse5";
import { codecFor } from "../encoding/codecs";
import { decodeResource, type FileEncoding } from "../encoding/decode";
import { type Limits, OWN_TEXT_LIMITS } from "../limits";
import type { Resource } from "../loader";
import type { Problem } from "../problem";
import { Stop, tooDeep, tooManyAttributes } from "../scan/refusals";
import { TextBuffer } from "../text/text-buffer";
import { firstInvalidUtf8 } from "../text/utf8";
import type { Tree } from "../tree/tree";
import { buildTree } from "./build";

export interface HtmlDocument {
  readonly text: TextBuffer;
  readonly tree: Tree;
  readonly encoding: FileEncoding;
  /** Only bytes that do not decode, and limits: any text is HTML. */
  readonly problems: readonly Problem[];
}

export const HTML_EXTENSIONS: readonly string[] = ["html", "htm"];

export function isHtmlFile(path: string): boolean {
  return HTML_EXTENSIONS.some((extension) => path.toLowerCase().endsWith(`.${extension}`));
}

/** It never throws. The tree does not follow edits: parse again. */
export function parseHtml(source: string | Uint8Array | TextBuffer, uri?: string): Tree {
  return parseWithin(OWN_TEXT_LIMITS, source, uri);
}

/** @throws Stop, as the time that HTML takes grows with the square of its depth. */
function parseWithin(limits: Limits, source: string | Uint8Array | TextBuffer, uri?: string): Tree {
  // On demand, so that XML does not wait for it.
  const { parse, defaultTreeAdapter } = require("parse5") as typeof Parse5;
  const text = source instanceof TextBuffer ? source : new TextBuffer(source);
  const characters = text.toString();
  let depth = 0;
  const treeAdapter: typeof defaultTreeAdapter = {
    ...defaultTreeAdapter,
    onItemPush({ attrs }) {
      if (++depth > limits.depth) throw new Stop(tooDeep(limits));
      if (attrs.length > limits.attributes) throw new Stop(tooManyAttributes(limits));
    },
    onItemPop: () => depth--,
  };
  // With scripting off, what <noscript> holds is elements.
  return buildTree(
    parse(characters, { sourceCodeLocationInfo: true, scriptingEnabled: false, treeAdapter }),
    characters,
    text,
    uri,
  );
}

/** Decodes by the byte-order mark, else as `encoding`, else by `<meta>`, else as UTF-8 if it is that. */
export function readHtml(
  resource: Resource,
  options: { readonly encoding?: string; readonly limits?: Limits } = {},
): HtmlDocument {
  const { content, uri } = resource;
  const name = options.encoding ?? (typeof content === "string" ? undefined : sniffEncoding(content));
  const { utf8, encoding, problems } = decodeResource(resource, name);
  try {
    const tree = parseWithin(options.limits ?? OWN_TEXT_LIMITS, utf8, uri);
    return { text: tree.text, tree, encoding, problems };
  } catch (error) {
    if (!(error instanceof Stop)) throw error;
    const tree = parseHtml("", uri);
    return { text: tree.text, tree, encoding, problems: [{ ...error.refusal, start: 0, end: 0 }] };
  }
}

/** Browsers look this far before they parse, but still obey a `<meta>` later in the head. */
const SNIFFED_BYTES = 16 * 1024;

/** HTML §13.2.3.2. A label means what it does in a browser: ISO-8859-1 is windows-1252, and UTF-16 is a mistake. */
function sniffEncoding(bytes: Uint8Array): string {
  const head = String.fromCharCode(...bytes.subarray(0, SNIFFED_BYTES)).replace(/<!--[^]*?(-->|$)/g, "");
  for (const [tag] of head.matchAll(/<meta[\s/][^<>]*/gi)) {
    const unquoted = /http-equiv\s*=\s*["']?content-type/i.test(tag)
      ? tag
      : tag.replace(/content\s*=\s*("[^"]*"|'[^']*')/i, "");
    const name = browserEncoding(/[\s"';/]charset\s*=\s*["']?\s*([\w.:-]+)/i.exec(unquoted)?.[1]);
    if (name !== undefined) return name.startsWith("utf-") ? "UTF-8" : name;
  }
  return firstInvalidUtf8(bytes) < 0 ? "UTF-8" : "windows-1252";
}

function browserEncoding(label: string | undefined): string | undefined {
  if (label === undefined) return undefined;
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return codecFor(label) && label;
  }
}
