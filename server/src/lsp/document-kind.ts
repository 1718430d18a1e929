import { URI } from "vscode-uri";
import { hasCompactName } from "../schema/relaxng/source/files";
import { type FileKind, fileKind, XML_EXTENSIONS } from "../syntax/file-kind";
import { isHtmlFile } from "../syntax/html/parse";
import { decodeUtf8 } from "../syntax/text/utf8";

/** As much of a file as it takes to tell whether it is XML at all. */
export const HEAD_BYTES = 4096;

/** `compact` is RELAX NG's compact syntax. */
export type DocumentKind = FileKind | "compact" | "html";

/** An editor's language matters where the name says nothing, as when it is untitled, and for HTML that is to be XML. */
export function kindOf(uri: string, content: Uint8Array, languageId?: string): DocumentKind {
  const { path } = URI.parse(uri);
  if (hasCompactName(path) || languageId === "rnc") return "compact";
  if (isHtmlFile(path) ? languageId !== "xml" : languageId === "html" && !hasXmlName(path)) return "html";
  // The head of a UTF-16 file has a zero beside each ASCII character.
  const kind = fileKind(path, decodeUtf8(content.subarray(0, HEAD_BYTES)).replaceAll("\0", ""));
  return kind === "document" && languageId === "dtd" ? "dtd" : kind;
}

function hasXmlName(path: string): boolean {
  return XML_EXTENSIONS.includes(path.slice(path.lastIndexOf(".") + 1).toLowerCase());
}
