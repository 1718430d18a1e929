import {
  type CancellationToken,
  type Disposable,
  type ExtensionContext,
  type TextDocument,
  type TextEditor,
  Uri,
  window,
  workspace,
} from "vscode";
import {
  DidChangeConfigurationNotification,
  LanguageClient,
  type LanguageClientOptions,
  LSPErrorCodes,
  ResponseError,
  TransportKind,
} from "vscode-languageclient/node";
import {
  type Failure,
  type InitializationOptions,
  type Notifications,
  type Params,
  type Requests,
  type Result,
  SETTING_SECTIONS,
} from "../../server/src/lsp/protocol";
import { command } from "./command";
import { activeXmlEditor, LANGUAGES, PREVIEW_SCHEME } from "./documents";
import { DOWNLOAD_SCHEME, toEditorUri, toServerUri } from "./downloads";
import { Guests } from "./guests";
import { showFormattingRefusal } from "./messages";
import { userSettings } from "./settings";

/** Copies, which cannot be mended, and whose problems would often be listed twice. */
const SILENT_SCHEMES = [
  "git",
  "vscode-bulkeditpreview",
  "vscode-bulkeditpreview-editor",
  PREVIEW_SCHEME,
  DOWNLOAD_SCHEME,
];

interface Manifest {
  readonly capabilities: { readonly untrustedWorkspaces: { readonly restrictedConfigurations: readonly string[] } };
}

/** The language server's process, and the typed way to its own requests. */
export class Server {
  private readonly client: LanguageClient;
  private readonly guests: Guests;

  constructor(context: ExtensionContext) {
    const module = context.asAbsolutePath("dist/server.js");
    const options = clientOptions(context.extension.packageJSON as Manifest);
    this.client = new LanguageClient("xylem", "Xylem", { module, transport: TransportKind.stdio }, options);
    this.guests = new Guests(this.client);
    context.subscriptions.push(
      this.guests,
      command("xylem.restartServer", () => this.restart()),
      workspace.onDidGrantWorkspaceTrust(() => this.restart()),
      workspace.onDidChangeConfiguration(async (change) => {
        if (!SETTING_SECTIONS.some((section) => change.affectsConfiguration(section))) return;
        await this.client.sendNotification(DidChangeConfigurationNotification.type, { settings: null });
      }),
    );
  }

  start(): Promise<void> {
    return this.client.start();
  }

  async stop(): Promise<void> {
    if (this.client.needsStop()) await this.client.stop();
  }

  /** Opens a document, unless it is open, and sees to it that the server follows it whatever its language. */
  async open(uri: Uri): Promise<TextDocument> {
    const document = await workspace.openTextDocument(uri);
    if (!LANGUAGES.includes(document.languageId)) await this.guests.admit(document);
    return document;
  }

  /** As `activeXmlEditor`, for a command that also works on HTML. */
  async activeMarkupEditor(): Promise<TextEditor> {
    const editor = window.activeTextEditor;
    if (editor?.document.languageId !== "html") return activeXmlEditor();
    await this.guests.admit(editor.document);
    return editor;
  }

  request<Method extends keyof Requests>(
    method: Method,
    params: Params<Method>,
    token?: CancellationToken,
  ): Promise<Result<Method>> {
    return token ? this.client.sendRequest(method, params, token) : this.client.sendRequest(method, params);
  }

  onNotification<Method extends keyof Notifications>(
    method: Method,
    handler: (params: Notifications[Method]) => void,
  ): Disposable {
    return this.client.onNotification(method, handler);
  }

  private async restart(): Promise<void> {
    await this.stop();
    await this.start();
  }
}

function clientOptions(manifest: Manifest): LanguageClientOptions {
  const restricted = manifest.capabilities.untrustedWorkspaces.restrictedConfigurations;
  return {
    documentSelector: LANGUAGES.map((language) => ({ language })),
    initializationOptions: (): InitializationOptions => ({ trusted: workspace.isTrusted, commands: true }),
    uriConverters: { code2Protocol: toServerUri, protocol2Code: toEditorUri },
    middleware: {
      handleDiagnostics: (uri, diagnostics, next) => next(uri, SILENT_SCHEMES.includes(uri.scheme) ? [] : diagnostics),
      workspace: {
        configuration: ({ items }) =>
          items.map(({ section = "", scopeUri }) =>
            userSettings(section, scopeUri ? Uri.parse(scopeUri) : undefined, workspace.isTrusted ? [] : restricted),
          ),
      },
      // Formatting runs on every save, so its refusal goes to the status bar and not into a pop-up.
      sendRequest: async (type, params, token, next) => {
        try {
          return await next(type, params, token);
        } catch (error) {
          const method = typeof type === "string" ? type : type.method;
          if (!/^textDocument\/(range)?formatting$/i.test(method) || !failureOf(error)) throw error;
          showFormattingRefusal(error);
          return null as never;
        }
      },
    },
  };
}

/** Why the server declined a request; `undefined` for any other error. */
export function failureOf(error: unknown): Failure | undefined {
  const declined = error instanceof ResponseError && error.code === LSPErrorCodes.RequestFailed;
  return declined ? (error.data as Failure | undefined) : undefined;
}
