import { KIND_NAMES, kindByName } from "../schema/binding/schema-kind";
import type { BoundSchema } from "../schema/check";
import type { Loaders } from "./loaders";
import type { OpenDocument } from "./open-document";
import type { SchemaStatus } from "./protocol";
import { isPending } from "./report";

/** Which schemas apply to a document, and why. */
export function schemaStatus(open: OpenDocument, loaders: Loaders): SchemaStatus {
  const { uri, validation } = open;
  const textDocument = { uri };
  if (!validation.enabled) return { textDocument, state: "off", schemas: [], catalogFaults: [] };
  const { schemas, problems } = open.result();
  const isDownloading = problems.some(isPending);
  const isSchema = !open.xml || kindByName(uri) !== undefined;
  return {
    textDocument,
    state: isDownloading ? "downloading" : isSchema ? "not-a-document" : "checked",
    schemas: schemas.map((schema) => ({
      uri: schema.uri,
      kind: kindName(schema),
      reason: schema.reason,
      isUsed: schema.grammar !== undefined,
    })),
    catalogFaults: loaders.resourcesFor(uri).catalogFaults(),
  };
}

function kindName({ kind, xsdVersion }: BoundSchema): string | undefined {
  return kind && (xsdVersion ? `${KIND_NAMES[kind]} ${xsdVersion}` : KIND_NAMES[kind]);
}
