import type { InferredFile } from "../../../server/src/features/infer/infer";
import { checkDocument, SchemaStore } from "../../../server/src/schema/check";
import { LoadError } from "../../../server/src/syntax/loader";

const FOLDER = "file:///inferred/";
const uriOf = (name: string) => FOLDER + encodeURIComponent(name);

/** What our validator finds in each document. It can read no files but the generated ones. */
export function ownErrors(files: readonly InferredFile[], documents): string[] {
  const resolve = ({ location, base }) => (URL.canParse(location, base) ? new URL(location, base).href : undefined);
  const load = (request) => {
    const file = files.find(({ name }) => uriOf(name) === resolve(request));
    if (!file) throw new LoadError("missing", `${request.location} was not generated.`);
    return { uri: uriOf(file.name), content: file.text };
  };
  const schemas = [{ location: uriOf(files[0].name), base: undefined, purpose: "grammar" as const }];
  const options = { loader: { resolve, load }, store: new SchemaStore(), schemas, xsdVersion: "1.0" as const };
  return documents
    .flatMap((document) => checkDocument(document, options).problems)
    .filter(({ severity }) => severity === "error")
    .map(({ message }) => message);
}

/** Gives the same from libxml2, for texts. The package cannot be loaded by `require`, as the conformance runner would. */
export async function loadOracle() {
  const libxml2 = await import("libxml2-wasm");
  return (files: readonly InferredFile[], texts: readonly string[]) => oracleErrors(libxml2, files, texts);
}

function oracleErrors(libxml2, files: readonly InferredFile[], texts: readonly string[]): string[] {
  const { XmlBufferInputProvider, xmlCleanupInputProvider, XmlDocument, xmlRegisterInputProvider, XsdValidator } =
    libxml2;
  const buffers = Object.fromEntries(files.map(({ name, text }) => [uriOf(name), Buffer.from(text)]));
  xmlRegisterInputProvider(new XmlBufferInputProvider(buffers));
  const owned = [];
  const own = (object) => (owned.unshift(object), object);
  try {
    const validator = own(
      XsdValidator.fromDoc(own(XmlDocument.fromString(files[0].text, { url: uriOf(files[0].name) }))),
    );
    for (const text of texts) validator.validate(own(XmlDocument.fromString(text)));
    return [];
  } catch (error) {
    return [`libxml2: ${error.message}`];
  } finally {
    for (const object of owned) object.dispose();
    xmlCleanupInputProvider();
  }
}
