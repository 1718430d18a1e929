import { ConfigurationTarget, type QuickPickItem, type TextDocument, Uri, window, workspace } from "vscode";
import type { BindMethod } from "../../../server/src/lsp/protocol";
import { applyEdits } from "../apply-edits";
import { askFile } from "../ask-file";
import { activeXmlEditor, identify } from "../documents";
import { showStatus, withoutLinks } from "../messages";
import type { Server } from "../server";
import { userSettings } from "../settings";

export type Method = BindMethod | "association";

const TITLE = "Bind to Schema";
const SCHEMA_EXTENSIONS = ["xsd", "dtd", "rng", "rnc", "sch"];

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
  const schema = given.schema ?? (await askSchema(TITLE, document.uri, SCHEMA_EXTENSIONS));
  const method = schema && (given.method ?? (await askMethod([document.uri], schema, "Choose how to bind it")));
  if (schema && method) await bind(server, document, schema, method, given.pattern);
}

export async function bind(
  server: Server,
  document: TextDocument,
  schema: string,
  method: Method,
  pattern?: string,
): Promise<void> {
  if (method === "association") return associate(document, schema, pattern);
  const result = await server.request("xylem/bindSchema", { textDocument: identify(document.uri), schema, method });
  await applyEdits(document, result);
  if (result.outrankedBy === undefined) return;
  const message = `The schema is named, but it does not apply yet: ${result.outrankedBy} comes first. Remove that.`;
  void window.showWarningMessage(withoutLinks(message));
}

export function askSchema(title: string, near: Uri | undefined, extensions: string[]): Promise<string | undefined> {
  const address = { label: "$(globe) Enter an Address…", ask: () => askAddress(title) };
  return askFile({ title, placeHolder: "Choose a schema", near, extensions, others: [address] });
}

async function askAddress(title: string): Promise<string | undefined> {
  const validateInput = (text: string): string | undefined =>
    /^https?:\/\/\S/i.test(text.trim()) ? undefined : "Give an address that starts with https:// or http://.";
  return (await window.showInputBox({ title, prompt: "The schema's address", validateInput }))?.trim();
}

/** An association is offered for one saved document. */
export async function askMethod(
  documents: readonly Uri[],
  schema: string,
  placeHolder: string,
): Promise<Method | undefined> {
  const kind = SCHEMA_EXTENSIONS.find((extension) => Uri.parse(schema).path.toLowerCase().endsWith(`.${extension}`));
  const canAssociate = documents.length === 1 && documents[0].scheme !== "untitled";
  const items = METHODS.filter(({ onlyFor = kind }) => kind === undefined || onlyFor === kind).filter(
    ({ method }) => method !== "association" || canAssociate,
  );
  return (await window.showQuickPick(items, { title: TITLE, placeHolder }))?.method;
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
