import type { GuidedDocument } from "../features/completion/complete";
import type { Documents } from "./documents";
import type { OpenDocument } from "./open-document";

/**
 * The one way in which a request comes by a document's grammars. `work` starts on the text that the request was made
 * for, and is given `guided` if that is XML. A schema that is still being downloaded is done without.
 * `null` if the document is not open.
 */
export async function withGrammars<Answer>(
  documents: Documents,
  uri: string,
  work: (open: OpenDocument, guided: GuidedDocument | undefined) => Answer | Promise<Answer>,
): Promise<Answer | null> {
  const open = documents.get(uri);
  if (!open) return null;
  const { xml, check, checkOptions: options } = open;
  check?.guides();
  documents.awaitDownloads(open);
  return await work(open, xml && check && { document: xml, check, options });
}
