import {
  Diagnostic,
  type DiagnosticCollection,
  type Disposable,
  languages,
  type TextEditor,
  Uri,
  ViewColumn,
  window,
  workspace,
} from "vscode";
import { isRuleModule, type Transformed } from "../../../server/src/lsp/protocol";
import { askFile } from "../ask-file";
import { command } from "../command";
import { fileName, identify, isAsOnDisk, reveal, showUntitled, toRange } from "../documents";
import { toEditorUri } from "../downloads";
import { messageOf, showStatus, withoutIcons, withoutLinks, withProgress } from "../messages";
import { applyAfterPreview } from "../preview";
import { writeReport } from "../report";
import { failureOf, type Server } from "../server";

const TITLE = "Apply Transformation";
const STYLESHEET_EXTENSIONS = ["xsl", "xslt"];

type Parameters = Readonly<Record<string, string>>;

/** By transformation, the parameters of its last run. The most recent is last. */
const recent = new Map<string, Parameters>();

export function registerTransform(server: Server): Disposable[] {
  const faults = languages.createDiagnosticCollection("xylem-transform");
  return [
    faults,
    workspace.onDidChangeTextDocument(({ document }) => faults.delete(document.uri)),
    command("xylem.transform", async (argument?: unknown) => {
      faults.clear();
      await transform(server, argument).catch((error: unknown) => showFault(faults, error));
    }),
  ];
}

/** A caller may pass `{transformation, parameters}`: a URI or a path in the workspace folder, and values by name. */
async function transform(server: Server, argument: unknown): Promise<void> {
  const given = (argument ?? {}) as { transformation?: string; parameters?: Parameters };
  const editor = await server.activeMarkupEditor();
  const { uri } = editor.document;
  const transformation = given.transformation ? locate(given.transformation, uri) : await askTransformation(uri);
  if (!transformation) return;
  const name = fileName(Uri.parse(transformation));
  if (isRuleModule(transformation) && !isAsOnDisk(Uri.parse(transformation))) {
    throw new Error(`A rule module runs from disk. Save ${name} first.`);
  }
  const parameters = given.parameters ?? (await askParameters(server, transformation));
  if (!parameters) return;
  recent.delete(transformation);
  recent.set(transformation, parameters);
  const result = await withProgress(`Applying ${withoutLinks(name)}`, (_, token) =>
    server.request("xylem/transform", { textDocument: identify(uri), transformation, parameters }, token),
  );
  if (result) await deliver(editor, result, name);
}

function locate(place: string, document: Uri): string {
  if (/^[a-z][\w+.-]+:/i.test(place)) return place;
  const folder = workspace.getWorkspaceFolder(document) ?? workspace.workspaceFolders?.at(0);
  const isAbsolute = /^([a-z]:)?[\\/]/i.test(place);
  return (folder && !isAbsolute ? Uri.joinPath(folder.uri, place) : Uri.file(place)).toString();
}

/** A workspace's .js files are seldom rule modules, so those are left to the dialog. */
function askTransformation(near: Uri): Promise<string | undefined> {
  const { isTrusted } = workspace;
  return askFile({
    title: TITLE,
    placeHolder: isTrusted
      ? "Choose an XSLT stylesheet or a rule module"
      : "Choose an XSLT stylesheet. Rule modules need a trusted workspace",
    near,
    extensions: isTrusted ? [...STYLESHEET_EXTENSIONS, "mjs"] : STYLESHEET_EXTENSIONS,
    first: [...recent.keys()].reverse().map((uri) => Uri.parse(uri)),
  });
}

async function askParameters(server: Server, transformation: string): Promise<Parameters | undefined> {
  if (isRuleModule(transformation)) return {};
  const names = await withProgress("Reading the stylesheet", (_, token) =>
    server.request("xylem/transformParameters", { transformation }, token),
  );
  if (!names?.length) return names && {};
  const values = new Map(Object.entries(recent.get(transformation) ?? {}).filter(([name]) => names.includes(name)));
  for (;;) {
    const rows = names.map((name) => {
      const value = values.get(name);
      return { label: withoutIcons(name), description: value === undefined ? "" : withoutIcons(`= ${value}`), name };
    });
    const options = { title: TITLE, placeHolder: "Run, or choose a parameter to set" };
    const row = await window.showQuickPick([{ label: "$(play) Run", name: undefined }, ...rows], options);
    if (row?.name === undefined) return row && Object.fromEntries(values);
    const prompt = `The text of $${row.name}. Leave it empty for the stylesheet's default.`;
    const value = await window.showInputBox({
      title: TITLE,
      prompt: withoutLinks(prompt),
      value: values.get(row.name),
    });
    if (value) values.set(row.name, value);
    else if (value === "") values.delete(row.name);
  }
}

async function deliver(editor: TextEditor, result: Transformed, name: string): Promise<void> {
  const { version, edits = [], output, printed } = result;
  if (printed) writeReport([printed]).show(true);
  if (output) {
    const language = { text: "plaintext", html: "html" }[output.method] ?? "xml";
    await showUntitled(output.text, language, ViewColumn.Beside);
    if (/^(UTF-8|(US-)?ASCII)$/i.test(output.encoding) || output.method === "text") return;
    void window.showInformationMessage(
      withoutLinks(`The result declares ${output.encoding}. Save it with that encoding.`),
    );
  } else if (edits.length === 0) showStatus(`${name} changes nothing.`, "info");
  else await applyAfterPreview(editor, { version, edits }, `Apply ${name}`);
}

/** Marks the place in the stylesheet or the module, until that is edited or run again. */
async function showFault(faults: DiagnosticCollection, error: unknown): Promise<never> {
  const { location, code, printed } = failureOf(error) ?? {};
  if (printed) writeReport([printed]).show(true);
  if (!location) throw error;
  const uri = toEditorUri(location.uri);
  faults.set(uri, [
    Object.assign(new Diagnostic(toRange(location.range), messageOf(error)), { source: "transformation", code }),
  ]);
  await reveal(uri, location.range, { fallbackColumn: ViewColumn.Beside });
  throw new Error(`${fileName(uri)}, line ${location.range.start.line + 1}: ${messageOf(error)}`);
}
