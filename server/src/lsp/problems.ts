import type { Problem } from "../syntax/problem";
import type { OpenDocument } from "./open-document";

/** All that is wrong with a document, in the order of the text. */
export function problemsOf(open: OpenDocument): readonly Problem[] {
  return open.xml?.problems ?? open.dtd?.problems ?? [];
}
