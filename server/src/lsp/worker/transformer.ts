/** The process that runs one stylesheet or rule module. */
import { resourceSettings } from "../../features/settings/resources";
import { displayName } from "../../resources/locations";
import { readRegularFile } from "../../resources/node/local-file";
import { placeToPath } from "../../resources/node/paths";
import { parse } from "../../syntax/document";
import { parseHtml } from "../../syntax/html/parse";
import { TextBuffer } from "../../syntax/text/text-buffer";
import { type Access, compileStylesheet, type Message, type Stylesheet, XsltError } from "../../xslt/xslt";
import { declined, pathOnDisk } from "../failure";
import { Loaders } from "../loaders";
import type { Transformed } from "../protocol";
import { changedLines, toProtocolEdits, toRange } from "../ranges";
import { Workspace } from "../workspace";
import { failed } from "./failures";
import type { Outcome, ToTransformer, TransformInput } from "./messages";
import { requireWellFormed } from "./sources";

type Output = Omit<Transformed, "printed" | "version">;

async function answer(job: ToTransformer): Promise<unknown> {
  const { transformation, input, overlay } = job;
  const loaders = new Loaders(new Workspace(job.workspace), (uri) => overlay.get(uri), true);
  if (input && job.isRuleModule) return runRules(transformation, input, loaders.workspace);
  try {
    const content = overlay.get(transformation) ?? readRegularFile(pathOnDisk(transformation));
    const stylesheet = compileStylesheet({ uri: transformation, content }, accessFor(loaders, transformation));
    return input ? runStylesheet(stylesheet, input, loaders) : stylesheet.parameters;
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    const { code, message, place } = error;
    const location = { uri: place.file.uri ?? transformation, range: toRange(place.file.text, place) };
    throw declined(message, { reason: "transformation", code, location });
  }
}

function accessFor(loaders: Loaders, uri: string): Access {
  return (allow) => loaders.resourcesFor(uri).loaderFor(uri, { allow, localOnly: true });
}

function runStylesheet(stylesheet: Stylesheet, input: TransformInput, loaders: Loaders): Output {
  const { uri, content, isHtml } = input;
  const document = isHtml ? undefined : parse(content, { uri, loader: loaders.loaderFor(uri) });
  if (document) requireWellFormed(document);
  const parameters = new Map(Object.entries(input.parameters));
  for (const name of parameters.keys()) {
    if (!stylesheet.parameters.includes(name)) console.error(`warning: The stylesheet has no parameter "${name}".`);
  }
  const options = { parameters, access: accessFor(loaders, uri), onMessage };
  const { text, method, encoding } = stylesheet.transform(document?.tree ?? parseHtml(content, uri), options);
  return { output: { text, method, encoding } };
}

function onMessage({ kind, text, place }: Message): void {
  const where =
    place && `${displayName(place.file.uri ?? "")}:${place.file.text.lines.positionAt(place.start).line + 1}: `;
  console.error("%s", kind === "message" ? text : `warning: ${where ?? ""}${text}`);
}

async function runRules(module: string, input: TransformInput, workspace: Workspace): Promise<Output> {
  const { runRuleModule, XylemError } = await import("../../library/index");
  const { uri, content, isHtml: html, parameters } = input;
  const { lookup, folder } = workspace.scopeOf(uri);
  const { catalogs = [], allowRead } = resourceSettings(lookup, { folder, isTrusted: true });
  const file = pathOnDisk(module);
  // A module's relative paths mean what they do when the command is run in the workspace.
  process.chdir(placeToPath(folder?.startsWith("file:") ? folder : new URL(".", module).href));
  const before = new TextBuffer(content);
  try {
    const places = { catalogs: catalogs.map(({ location }) => location), allowRead };
    const url = uri.startsWith("file:") ? uri : undefined;
    const { isDocument, text } = await runRuleModule(file, before.toString(), { ...places, url, html, parameters });
    if (!isDocument) return { output: { text, method: "text", encoding: "UTF-8" } };
    return { edits: toProtocolEdits(before, changedLines(before, new TextBuffer(text))) };
  } catch (error) {
    if (!(error instanceof XylemError)) throw error;
    // The library words a fault of the module as `file:line:column: cause`.
    const place = error.message.startsWith(file) ? /^:(\d+)(?::(\d+))?: /.exec(error.message.slice(file.length)) : null;
    if (!place) throw declined(error.message, { reason: "transformation" });
    const start = { line: Number(place[1]) - 1, character: Number(place[2] ?? 1) - 1 };
    const location = { uri: module, range: { start, end: start } };
    throw declined(error.message.slice(file.length + place[0].length), { reason: "transformation", location });
  }
}

function send(outcome: Outcome): void {
  // Once both are flushed, the server has all that was printed.
  process.stdout.write("", () => process.stderr.write("", () => process.send!(outcome)));
}

process.once("message", (job: ToTransformer) => {
  void answer(job).then(
    (result) => send({ type: "done", result }),
    (error: unknown) => send(failed(error, "The transformation")),
  );
});
