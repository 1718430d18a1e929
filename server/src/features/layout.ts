/** What the formatter is told about a document. It downloads nothing, and a schema that does not load changes nothing. */
import type { FormatRequest } from "../format/format";
import { type CheckOptions, mixedContent } from "../schema/check";
import { readDocument, type XmlDocument } from "../syntax/document";
import type { Loader, Resource } from "../syntax/loader";
import { isSyntaxError } from "../syntax/problem";

/** Leaves entities unread, and does without a DTD that it cannot use. */
export function readForLayout(resource: Resource, loader: Loader, encoding?: string): XmlDocument {
  const options = { encoding, limits: loader.limits, readEntities: false };
  const document = readDocument(resource, { ...options, loader });
  const hasBrokenDtd = document.problems.some((problem) => problem.file && isSyntaxError(problem));
  return hasBrokenDtd ? readDocument(resource, options) : document;
}

/** A malformed document is refused anyway, so no schema is compiled for it. */
export function mixedBySchema(document: XmlDocument, options: CheckOptions): FormatRequest["isMixed"] {
  const isMalformed = document.problems.some((problem) => !problem.file && isSyntaxError(problem));
  return isMalformed ? undefined : mixedContent(document, options);
}
