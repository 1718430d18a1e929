import { Uri, window, workspace } from "vscode";
import type { GeneratedSchema } from "../../../server/src/lsp/protocol";
import { activeXmlEditor, fileName, identify, oversizedFile } from "../documents";
import { counted, withProgress } from "../messages";
import { tellWithDetails } from "../report";
import { xmlFilesIn } from "../search/workspace-search";
import type { Server } from "../server";
import { askMethod, bind, type Method } from "../validation/bind";

const TITLE = "Generate XSD";

/** The Explorer passes its selection. A caller may pass `{target, method}`; `target` is a URI. */
export async function generateSchema(server: Server, argument: unknown, selected: unknown): Promise<void> {
  const given = (argument instanceof Uri ? {} : (argument ?? {})) as { target?: string; method?: Method };
  const clicked = argument instanceof Uri ? argument : (oversizedFile() ?? (await activeXmlEditor()).document.uri);
  const places = Array.isArray(selected) && selected.length > 0 ? (selected as Uri[]) : [clicked];
  const target = given.target ? Uri.parse(given.target) : await askTarget(places[0]);
  if (!target) return;
  const generated = await withProgress("Generating the schema", async (_progress, token) => {
    const found = await xmlFilesIn(server, places, token);
    // A folder may hold the schema of an earlier run.
    const uris = found.filter((uri) => places.includes(uri) || !/\.xsd$/i.test(uri.path));
    const params = { textDocuments: uris.map(identify), name: fileName(target) };
    return { uris, schema: await server.request("xylem/generateSchema", params, token) };
  });
  if (!generated || !(await write(target, generated.schema))) return;
  const { entries, obstacles } = generated.schema;
  await window.showTextDocument(target, { preview: false });
  if (obstacles.length > 0) {
    tellWithDetails("warning", `No schema can accept all of it. ${obstacles[0]}`, obstacles);
  }
  const { uris } = generated;
  const question = `Choose how to bind ${uris.length > 1 ? counted(uris.length, "document") : fileName(uris[0])} to it, or press Escape`;
  const method = given.method ?? (await askMethod(uris, target.toString(), question));
  if (!method) return;
  for (const [index, uri] of uris.entries()) {
    const document = await server.open(uri);
    await bind(server, document, Uri.joinPath(target, "..", entries[index]).toString(), method);
  }
}

async function askTarget(first: Uri): Promise<Uri | undefined> {
  const folder = workspace.workspaceFolders?.at(0)?.uri;
  const defaultUri =
    first.scheme === "untitled"
      ? folder && Uri.joinPath(folder, "schema.xsd")
      : first.with({ path: first.path.replace(/(\.[^./]*)?$/, ".xsd") });
  return window.showSaveDialog({ title: TITLE, defaultUri, filters: { "XML Schema": ["xsd"] } });
}

/** The dialog has asked about the first file. Returns false if the user keeps one of the others. */
async function write(target: Uri, { files }: GeneratedSchema): Promise<boolean> {
  const uris = files.map(({ name }, index) => (index === 0 ? target : Uri.joinPath(target, "..", name)));
  const found = await Promise.allSettled(uris.slice(1).map((uri) => workspace.fs.stat(uri)));
  const taken = files.slice(1).filter((_, index) => found[index].status === "fulfilled");
  if (taken.length > 0) {
    const message = `Each namespace needs a file of its own. Replace ${taken.map(({ name }) => name).join(", ")}?`;
    if (!(await window.showWarningMessage(message, { modal: true }, "Replace"))) return false;
  }
  for (const [index, uri] of uris.entries()) {
    await workspace.fs.writeFile(uri, new TextEncoder().encode(files[index].text));
  }
  return true;
}
