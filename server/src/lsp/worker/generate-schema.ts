import { inferSchema } from "../../features/infer/infer";
import { displayName } from "../../resources/locations";
import { XmlDocument } from "../../syntax/document";
import { declined } from "../failure";
import type { Params, Result } from "../protocol";
import type { Evaluations } from "./evaluations";

export function generateSchema(
  { sources, supervisor }: Evaluations,
  { textDocuments, name }: Params<"xylem/generateSchema">,
): Result<"xylem/generateSchema"> {
  supervisor.reading();
  const documents = textDocuments.map(({ uri }) => {
    supervisor.checkpoint();
    const { xml } = sources.get(uri);
    if (xml instanceof XmlDocument) return xml;
    throw declined(`${displayName(uri)} is not an XML document.`, { reason: "refused" });
  });
  const { files, obstacles } = inferSchema(documents, name);
  const fileFor = ({ tree }: XmlDocument): string =>
    (files.find(({ namespace }) => namespace === tree.name(tree.root).uri) ?? files[0]).name;
  return { files, entries: documents.map(fileFor), obstacles: obstacles.map(({ message }) => message) };
}
