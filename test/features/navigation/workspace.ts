import { links } from "../../../server/src/features/navigation/links";
import { definition, prepareRename, references, rename } from "../../../server/src/features/navigation/navigation";
import { DocumentCheck, SchemaStore } from "../../../server/src/schema/check";
import { parse } from "../../../server/src/syntax/document";
import { LoadError } from "../../../server/src/syntax/loader";
import { TextBuffer } from "../../../server/src/syntax/text/text-buffer";
import { bracketed, edited } from "./marks";

const ROOT = "file:///w/";
const uriOf = (name: string) => new URL(name, ROOT).href;
const isDtd = (name: string) => /\.(dtd|mod|ent)$/.test(name);

/**
 * Files by name, or the text of doc.xml. `$0` marks the cursor, and `«…»` the places that a test expects.
 * The file at hand is the one with the cursor, else the first.
 */
export function workspace(given: string | Record<string, string>, catalog: Record<string, string> = {}) {
  const marked = Object.entries(typeof given === "string" ? { "doc.xml": given } : given);
  const texts = new Map(marked.map(([name, text]) => [uriOf(name), text.replace(/\$0|[«»]/g, "")]));
  const [name, text] = marked.find(([, text]) => text.includes("$0")) ?? marked[0];
  const offset = Buffer.byteLength(text.replace(/[«»]/g, "").split("$0")[0]);
  const resolve = ({ location, base, publicId, namespace }) => {
    const mapped = catalog[publicId] ?? catalog[location] ?? (location === undefined ? catalog[namespace] : undefined);
    return mapped ? uriOf(mapped) : location && new URL(location.trim(), base).href;
  };
  const load = (request) => {
    const uri = resolve(request);
    if (!texts.has(uri)) throw new LoadError("missing", `${uri} does not exist.`);
    return { uri, content: texts.get(uri) };
  };
  const loader = { resolve, load };
  const uri = uriOf(name);
  const document = isDtd(name) ? undefined : parse(texts.get(uri), { uri, loader });
  const check = document && new DocumentCheck(document, { loader, store: new SchemaStore() });
  const context = {
    file: document?.tree ?? { uri, text: new TextBuffer(texts.get(uri)) },
    loader,
    guides: () => check?.guides() ?? [],
    workspaceFiles: (kind) =>
      [...texts]
        .filter(([uri]) => uri.startsWith(ROOT) && (kind === "dtd" ? isDtd(uri) : uri.endsWith(".xsd")))
        .map(([uri, content]) => ({ uri, content })),
  };
  const eachFile = (items, show) =>
    [...texts].map(([fileUri, content]) =>
      show(
        new TextBuffer(content),
        items.filter(({ file }) => (file?.uri ?? uri) === fileUri),
      ),
    );
  const expected = (replace) => marked.map(([, text]) => text.replace("$0", "").replace(/«(.*?)»/gs, replace));
  return {
    expected,
    definition: () => eachFile(definition(context, offset)?.targets ?? [], bracketed),
    references: (all = true) => eachFile(references(context, offset, all), bracketed),
    prepareRename: () => bracketed(context.file.text, [prepareRename(context, offset)]),
    rename: (newName) => eachFile(rename(context, offset, newName), (text, [file]) => edited(text, file?.edits ?? [])),
    links: () =>
      links(context).map(
        ({ start, end, target }) => `${context.file.text.slice(start, end)} → ${target.replace(ROOT, "")}`,
      ),
  };
}
