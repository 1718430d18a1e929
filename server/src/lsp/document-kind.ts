import { URI } from "vscode-uri";
import { type FileKind, fileKind } from "../syntax/file-kind";
import { decodeUtf8 } from "../syntax/text/utf8";

/** As much of a file as it takes to tell whether it is XML at all. */
export const HEAD_BYTES = 4096;

export function kindOf(uri: string, content: Uint8Array): FileKind {
  // The head of a UTF-16 file has a zero beside each ASCII character.
  return fileKind(URI.parse(uri).path, decodeUtf8(content.subarray(0, HEAD_BYTES)).replaceAll("\0", ""));
}
