import { bindSchema, locationFor, outranking, targetNamespaceOf } from "../../features/bind-schema";
import { isRemote } from "../../resources/locations";
import { decodeResource } from "../../syntax/encoding/decode";
import { decodeUtf8 } from "../../syntax/text/utf8";
import { asDeclined, declined } from "../failure";
import { Loaders } from "../loaders";
import type { Session } from "../session";
import { edit, editable } from "./edits";

/** Binding a document to a schema, and the schemas that are downloaded. */
export function serveSchemas(session: Session): void {
  const { documents } = session;

  session.onCustom("xylem/bindSchema", ({ textDocument: { uri }, schema, method }) => {
    const open = editable(documents, uri);
    const { loader } = documents.loaders.localCheckOptions(uri);
    const namespace = method === "xsi" ? targetNamespaceOf(schema, loader) : undefined;
    const location = locationFor(schema, uri);
    const edits = edit(open, (tree) => bindSchema(tree, { method, location, namespace }));
    return { ...edits, outrankedBy: outranking(open.result().schemas, method)?.reason };
  });

  session.onCustom("xylem/retryDownloads", () => {
    documents.configure(documents.loaders.workspace);
    return null;
  });

  session.onCustom("xylem/clearCache", () => {
    const { loaders } = documents;
    const removed = loaders.resourcesFor("untitled:").clearCache();
    documents.configure(loaders.workspace);
    return removed;
  });

  session.onCustom("xylem/downloadedText", ({ url }) => {
    if (!isRemote(url)) throw declined(`${url} is not an http(s) address.`, { reason: "unreadable" });
    const loader = new Loaders(documents.loaders.workspace, () => undefined, true).loaderFor(url);
    try {
      return decodeUtf8(decodeResource(loader.load({ location: url, base: undefined, purpose: "grammar" })).utf8);
    } catch (error) {
      throw asDeclined(error);
    }
  });
}
