import { ConfigurationTarget, type QuickPickItem, type TextDocument, Uri, window, workspace } from "vscode";
import type { BindMethod } from "../../../server/src/lsp/protocol";
import { applyEdits } from "../apply-edits";
import { activeXmlEditor, fileName, identify } from "../documents";
import { showStatus, withoutIcons, withoutLinks } from "../messages";
import { excludedGlob } from "../search/workspace-search";
import type { Server } from "../server";
import { userSettings } from "../settings";

type Method = BindMethod | "association";

const TITLE = "Bind to Schema";
const SCHEMA_EXTENSIONS = ["xsd", "dtd", "rng", "rnc"];
const MOST_LISTED = 2000;

const METHODS: readonly (QuickPickItem & { method: Method; onlyFor?: string })[] = [
  { method: "xsi", onlyFor: "xsd", label: "xsi:schemaLocation", description: "an attribute of the root element" },
  { method: "doctype", onlyFor: "dtd", label: "DOCTYPE", description: "also gives entities and defaults" },
  { method: "xml-model", label: "xml-model", description: "a processing instruction before the root" },
  { method: "association", label: "File association", description: "a setting; the document stays as it is" },
];

/** A caller may pass `{schema, method, pattern}`, and is asked for what it leaves out. `schema` is a URI. */
export async function bindToSchema(server: Server, argument: unknown): Promise<void> {
  const given = (argument ?? {}) as { schema?: string; method?: Method; pattern?: string };
  const { document } = await activeXmlEditor();
  const schema = given.schema ?? (await askSchema(document));
  const method = schema && (given.method ?? (await askMethod(document, schema)));
  if (!schema || !method) return;
  if (method === "association") return associate(document, schema, given.pattern);
  const result = await server.request("xylem/bindSchema", { textDocument: identify(document.uri), schema, method });
  await applyEdits(document, result);
  if (result.outrankedBy === undefined) return;
  const message = `The schema is named, but it does not apply yet: ${result.outrankedBy} comes first. Remove that.`;
  void window.showWarningMessage(withoutLinks(message));
}

async function askSchema(document: TextDocument): Promise<string | undefined> {
  const others = [
    { label: "$(folder-opened) Browse…", alwaysShow: true, ask: () => browse(document) },
    { label: "$(globe) Enter an Address…", alwaysShow: true, ask: askAddress },
  ];
  const items = schemasNear(document.uri).then((uris) => [
    ...uris.map((uri) => ({
      label: withoutIcons(fileName(uri)),
      description: withoutIcons(workspace.asRelativePath(uri).slice(0, -fileName(uri).length - 1)),
      ask: () => Promise.resolve(uri.toString()),
    })),
    ...others,
  ]);
  const options = { title: TITLE, placeHolder: "Choose a schema", matchOnDescription: true };
  return (await window.showQuickPick<QuickPickItem & { ask(): Promise<string | undefined> }>(items, options))?.ask();
}

/** The nearest first. */
async function schemasNear({ path }: Uri): Promise<Uri[]> {
  const uris = await workspace.findFiles(`**/*.{${SCHEMA_EXTENSIONS.join(",")}}`, excludedGlob(), MOST_LISTED);
  const folders = path.split("/");
  const shared = (uri: Uri): number => uri.path.split("/").findIndex((part, index) => part !== folders[index]);
  return uris.filter((uri) => uri.path !== path).sort((a, b) => shared(b) - shared(a) || a.path.localeCompare(b.path));
}

async function browse({ uri, isUntitled }: TextDocument): Promise<string | undefined> {
  const filters = { Schemas: SCHEMA_EXTENSIONS, "All files": ["*"] };
  const defaultUri = isUntitled ? undefined : Uri.joinPath(uri, "..");
  return (await window.showOpenDialog({ title: TITLE, defaultUri, filters }))?.[0].toString();
}

async function askAddress(): Promise<string | undefined> {
  const validateInput = (text: string): string | undefined =>
    /^https?:\/\/\S/i.test(text.trim()) ? undefined : "Give an address that starts with https:// or http://.";
  return (await window.showInputBox({ title: TITLE, prompt: "The schema's address", validateInput }))?.trim();
}

async function askMethod({ isUntitled }: TextDocument, schema: string): Promise<Method | undefined> {
  const kind = SCHEMA_EXTENSIONS.find((extension) => Uri.parse(schema).path.toLowerCase().endsWith(`.${extension}`));
  const items = METHODS.filter(({ onlyFor = kind }) => kind === undefined || onlyFor === kind).filter(
    ({ method }) => method !== "association" || !isUntitled,
  );
  return (await window.showQuickPick(items, { title: TITLE, placeHolder: "Choose how to bind it" }))?.method;
}

async function associate({ uri }: TextDocument, schema: string, givenPattern: string | undefined): Promise<void> {
  const folder = workspace.getWorkspaceFolder(uri);
  const path = folder ? `/${workspace.asRelativePath(uri, false)}` : uri.path.replace(/^\/(?=[a-z]:)/i, "");
  const prompt = "The files that the schema is for: a path, or a glob such as *.pom";
  const value = path.replace(/[*?[{]/g, "[$&]");
  const pattern = givenPattern ?? (await window.showInputBox({ title: TITLE, prompt, value }))?.trim();
  if (!pattern) return;
  const schemaUri = Uri.parse(schema);
  const isInFolder = folder !== undefined && workspace.getWorkspaceFolder(schemaUri) === folder;
  const systemId = isInFolder ? workspace.asRelativePath(schemaUri, false) : schema;
  // The list that is written hides those of other levels, and Red Hat's, so it takes over their entries.
  const [own, redHat] = ["xylem", "xml"].map((section) => userSettings(`${section}.fileAssociations`, folder?.uri, []));
  const entries = ([own, redHat].find(Array.isArray) ?? []) as ({ pattern?: unknown } | null)[];
  const list = [...entries.filter((entry) => entry?.pattern !== pattern), { pattern, systemId }];
  const target = folder ? ConfigurationTarget.WorkspaceFolder : ConfigurationTarget.Global;
  await workspace.getConfiguration("xylem", uri).update("fileAssociations", list, target);
  showStatus("Added the schema to the setting xylem.fileAssociations.");
}
