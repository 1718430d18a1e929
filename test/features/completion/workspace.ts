import type { Resolver } from "../../../server/src/resources/resolver";
import { DocumentCheck, SchemaStore } from "../../../server/src/schema/check";
import { parse } from "../../../server/src/syntax/document";
import { LoadError } from "../../../server/src/syntax/loader";

export const XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"';
export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

export function xsd(body: string, attributes = "") {
  return `<xs:schema ${XS} ${attributes}>${body}</xs:schema>`;
}

/** Opens a text, in which `$0` marks the cursor, beside some files. One named `schema.*` is bound to it. */
export function open(marked: string, files: Record<string, string> = {}, name = "doc.xml") {
  const resolve = ({ location, base }) => location && new URL(location, base ?? "file:///w/").href;
  const loader = {
    resolve,
    load(request) {
      const uri = resolve(request);
      const content = files[uri?.replace("file:///w/", "")];
      if (content === undefined) throw new LoadError("missing", `${uri} does not exist.`);
      return { uri, content };
    },
  } as Resolver;
  const schemas = Object.keys(files)
    .filter((file) => file.startsWith("schema."))
    .map((location) => ({ location, base: undefined, purpose: "grammar" as const }));
  const options = { loader, store: new SchemaStore(), schemas };
  const document = parse(marked.replace("$0", ""), { uri: `file:///w/${name}`, loader });
  const check = new DocumentCheck(document, options);
  const errors = () =>
    check
      .result()
      .problems.filter(({ severity }) => severity === "error")
      .map(({ message }) => message);
  return { document, check, options, errors, offset: Buffer.byteLength(marked.split("$0")[0]) };
}
