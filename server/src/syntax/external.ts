/** The files that a document pulls in: its DTD and its external entities. */
import { decodeResource } from "./encoding/decode";
import type { EntityFault } from "./entities";
import { type Loader, LoadError, type ResourceRequest } from "./loader";
import type { Problem, SourceFile } from "./problem";
import { TextBuffer } from "./text/text-buffer";

export interface ExternalFile extends SourceFile {
  /** Bytes that do not decode. */
  readonly problems: readonly Problem[];
}

export function readExternal(loader: Loader, request: ResourceRequest): ExternalFile | LoadError {
  const { location, base, publicId, purpose } = request;
  try {
    const resource = loader.load({ location, base, publicId, purpose });
    const { utf8, problems } = decodeResource(resource);
    return { uri: resource.uri, text: new TextBuffer(utf8), problems };
  } catch (error) {
    if (error instanceof LoadError) return error;
    throw error;
  }
}

/** A refused read is always an error. Any other is a warning, unless the file is `needed`. */
export function loadFault({ reason, message }: LoadError, code: string, needed: boolean): EntityFault {
  if (reason === "refused")
    return { severity: "error", source: "schema", code: "read-refused", message, incomplete: true };
  if (reason === "pending") return { severity: "info", source: "schema", code: "downloading", message };
  return { severity: needed ? "error" : "warning", source: "schema", code, message, incomplete: needed };
}
