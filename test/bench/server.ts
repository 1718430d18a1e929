/** The built language server, driven as an editor drives it. */
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { createMessageConnection, type Diagnostic, type Position } from "vscode-languageserver/node";
import { FOLDER } from "./documents";
import { XYLEM } from "./measure";

export class Server {
  private readonly process = spawn(XYLEM[0], [XYLEM[1], "lsp", "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
  readonly connection = createMessageConnection(this.process.stdout, this.process.stdin);
  private readonly waiting = new Map<string, (diagnostics: Diagnostic[]) => void>();

  static async start(settings: object = {}): Promise<Server> {
    const server = new Server();
    server.connection.onNotification("textDocument/publishDiagnostics", ({ uri, version, diagnostics }) =>
      server.waiting.get(`${uri} ${version}`)?.(diagnostics),
    );
    server.connection.listen();
    await server.connection.sendRequest("initialize", {
      capabilities: { textDocument: { documentSymbol: { hierarchicalDocumentSymbolSupport: true } } },
      workspaceFolders: [{ name: "bench", uri: pathToFileURL(FOLDER).href }],
      initializationOptions: { settings: { "xylem.downloads.enabled": false, ...settings } },
    });
    await server.connection.sendNotification("initialized", {});
    return server;
  }

  /** Resident memory. */
  get megabytes(): number {
    return (Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${this.process.pid}/status`, "utf8"))![1]) * 1024) / 1e6;
  }

  file(path: string, text = readFileSync(path, "utf8")): OpenFile {
    return new OpenFile(this, pathToFileURL(path).href, text);
  }

  /** Sends a notification, and waits for the diagnostics of that version. */
  diagnose(method: string, params: { textDocument: { uri: string; version: number } }): Promise<Diagnostic[]> {
    const key = `${params.textDocument.uri} ${params.textDocument.version}`;
    void this.connection.sendNotification(`textDocument/${method}`, params);
    return new Promise<Diagnostic[]>((resolve) => this.waiting.set(key, resolve)).finally(() =>
      this.waiting.delete(key),
    );
  }

  async stop(): Promise<void> {
    await this.connection.sendRequest("shutdown");
    await this.connection.sendNotification("exit");
    this.connection.dispose();
  }
}

export class OpenFile {
  private version = 0;

  /** `text` stays as it was opened, so every change must be taken back. */
  constructor(
    private readonly server: Server,
    readonly uri: string,
    readonly text: string,
  ) {}

  open(): Promise<Diagnostic[]> {
    const textDocument = { uri: this.uri, version: ++this.version, languageId: "xml", text: this.text };
    return this.server.diagnose("didOpen", { textDocument });
  }

  close(): Promise<void> {
    return this.server.connection.sendNotification("textDocument/didClose", { textDocument: { uri: this.uri } });
  }

  /** The position after the first `part` behind this share of the text. */
  after(part: string, share = 0): Position {
    const offset = this.text.indexOf(part, share * this.text.length) + part.length;
    if (offset < part.length) throw new Error(`The document has no ${part} there.`);
    let line = 0;
    for (let at = this.text.indexOf("\n"); at >= 0 && at < offset; at = this.text.indexOf("\n", at + 1)) line++;
    return { line, character: offset - this.text.lastIndexOf("\n", offset - 1) - 1 };
  }

  /** Replaces `length` characters of one line. */
  change(start: Position, length: number, text: string): Promise<Diagnostic[]> {
    const range = { start, end: { line: start.line, character: start.character + length } };
    const params = { textDocument: { uri: this.uri, version: ++this.version }, contentChanges: [{ range, text }] };
    return this.server.diagnose("didChange", params);
  }

  ask<Answer>(method: string, params: object = {}): Promise<Answer> {
    return this.server.connection.sendRequest(method, { textDocument: { uri: this.uri }, ...params });
  }
}
