/** What the formatter is told about a document. It downloads nothing, and a schema that does not load changes nothing. */
import type { FormatRequest } from "../format/format";
import type { Resolver } from "../resources/resolver";
import { type CheckOptions, mixedContent } from "../schema/check";
import { readDocument, type XmlDocument } from "../syntax/document";
import { isSyntaxError } from "../syntax/problem";

/** Leaves entities unread, and does without a DTD that it cannot use. */
export function readForLayout(uri: string, content: Uint8Array | string, loader: Resolver): XmlDocument {
  const document = readDocument({ uri, content }, { loader, readEntities: false });
  const hasBrokenDtd = document.problems.some((problem) => problem.file && isSyntaxError(problem));
  return hasBrokenDtd ? readDocument({ uri, content }, { readEntities: false }) : document;
}

/** A malformed document is refused anyway, so no schema is compiled for it. */
export function mixedBySchema(document: XmlDocument, options: CheckOptions): FormatRequest["isMixed"] {
  const isMalformed = document.problems.some((problem) => !problem.file && isSyntaxError(problem));
  return isMalformed ? undefined : mixedContent(document, options);
}
