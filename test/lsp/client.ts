/** A small client that talks to the built server over standard input and output, as an editor does. */
import { type ChildProcess, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll } from "vitest";
import {
  type CancellationToken,
  type ClientCapabilities,
  type ConfigurationParams,
  createMessageConnection,
  type Diagnostic,
  type MessageConnection,
  type Position,
  type PublishDiagnosticsParams,
  type Range,
  StreamMessageReader,
  StreamMessageWriter,
  type TextEdit,
} from "vscode-languageserver/node";
import { URI } from "vscode-uri";
import type { Params, Requests, Result, SchemaStatus } from "../../server/src/lsp/protocol";

const DIST = path.join(__dirname, "../../dist");

export interface ClientOptions {
  /** None by default. */
  capabilities?: ClientCapabilities;
  /** Pushed to the server, on top of downloads being off. */
  settings?: Record<string, unknown>;
  /** Answers `workspace/configuration`. */
  configuration?: (section: string, scopeUri: string | undefined) => unknown;
  /** Workspace folders below the client's own; by default that one itself. */
  folders?: string[];
  trusted?: boolean;
  /** What Node runs. */
  args?: string[];
}

const running = new Set<Client>();
afterAll(() => Promise.all([...running].map((client) => client.stop())));

export class Client {
  readonly folder = realpathSync(mkdtempSync(path.join(tmpdir(), "xylem-lsp-")));
  readonly connection: MessageConnection;
  readonly process: ChildProcess;
  readonly published: PublishDiagnosticsParams[] = [];
  readonly statuses = new Map<string, SchemaStatus>();
  private readonly waiting = new Set<() => void>();

  /** The client is stopped after the tests of its file. */
  static async start(options: ClientOptions = {}): Promise<Client> {
    const client = new Client(options);
    const { capabilities = {}, folders = ["."], trusted, settings } = options;
    await client.connection.sendRequest("initialize", {
      processId: process.pid,
      rootUri: null,
      capabilities,
      workspaceFolders: folders.map((name) => ({ name, uri: client.uri(name) })),
      initializationOptions: { trusted, settings: { "xylem.downloads.enabled": false, ...settings } },
    });
    await client.connection.sendNotification("initialized", {});
    return client;
  }

  private constructor({ args = ["server.js"], configuration }: ClientOptions) {
    const env = {
      ...process.env,
      XML_CATALOG_FILES: "",
      NO_PROXY: "127.0.0.1",
      XYLEM_CACHE_DIR: undefined,
      XDG_CACHE_HOME: path.join(this.folder, ".cache"),
    };
    this.process = spawn(process.execPath, args, { cwd: DIST, env, stdio: ["pipe", "pipe", "inherit"] });
    const { stdout, stdin } = this.process;
    this.connection = createMessageConnection(new StreamMessageReader(stdout!), new StreamMessageWriter(stdin!));
    this.connection.onNotification("textDocument/publishDiagnostics", (params: PublishDiagnosticsParams) => {
      this.published.push(params);
      this.waiting.forEach((wake) => wake());
    });
    this.connection.onNotification("xylem/schemaStatus", (status: SchemaStatus) => {
      this.statuses.set(status.textDocument.uri, status);
      this.waiting.forEach((wake) => wake());
    });
    this.connection.onRequest("client/registerCapability", () => null);
    this.connection.onRequest("workspace/configuration", ({ items }: ConfigurationParams) =>
      items.map(({ section, scopeUri }) => configuration!(section!, scopeUri) ?? null),
    );
    // A server that dies fails the requests that wait for it.
    this.connection.onClose(() => this.connection.dispose());
    this.connection.listen();
    running.add(this);
  }

  /** A name with a scheme is a URI already. */
  uri(name: string): string {
    return /^\w+:/.test(name) ? name : URI.file(path.join(this.folder, name)).toString();
  }

  /** Writes a file on disk, and returns its URI. */
  write(name: string, content: string | Uint8Array): string {
    const file = path.join(this.folder, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, content);
    return this.uri(name);
  }

  open(name: string, text: string, languageId = "xml"): OpenFile {
    const file = new OpenFile(this, this.uri(name), text);
    this.notify("textDocument/didOpen", { textDocument: { uri: file.uri, languageId, version: 1, text } });
    return file;
  }

  configure(settings: Record<string, unknown>): void {
    this.notify("workspace/didChangeConfiguration", { settings: { "xylem.downloads.enabled": false, ...settings } });
  }

  notify(method: string, params: object): void {
    void this.connection.sendNotification(method, params);
  }

  request<M extends keyof Requests>(method: M, params: Params<M>, token?: CancellationToken): Promise<Result<M>> {
    return token ? this.connection.sendRequest(method, params, token) : this.connection.sendRequest(method, params);
  }

  /** Waits until the latest diagnostics of a document fit. */
  async diagnostics(uri: string, fit: (params: PublishDiagnosticsParams) => boolean): Promise<Diagnostic[]> {
    return (await this.until(() => this.published.findLast((params) => params.uri === uri), fit)).diagnostics;
  }

  /** Waits until a file, open or not, has exactly these codes. */
  codes(uri: string, ...codes: string[]): Promise<Diagnostic[]> {
    return this.diagnostics(uri, ({ diagnostics }) => diagnostics.map(({ code }) => code).join() === codes.join());
  }

  status(uri: string, fit: (status: SchemaStatus) => boolean = () => true): Promise<SchemaStatus> {
    return this.until(() => this.statuses.get(uri), fit);
  }

  private until<T>(read: () => T | undefined, fit: (value: T) => boolean): Promise<T> {
    return new Promise((resolve) => {
      const look = () => {
        const latest = read();
        if (!latest || !fit(latest)) return;
        this.waiting.delete(look);
        resolve(latest);
      };
      this.waiting.add(look);
      look();
    });
  }

  /** Returns the server's exit status. */
  async stop(): Promise<number | null> {
    running.delete(this);
    const exited = new Promise<number | null>((resolve) => this.process.on("exit", resolve));
    await this.connection.sendRequest("shutdown");
    await this.connection.sendNotification("exit");
    const status = await exited;
    this.connection.dispose();
    rmSync(this.folder, { recursive: true, force: true });
    return status;
  }
}

/** The client's side of an open document. */
export class OpenFile {
  version = 1;
  readonly textDocument;

  constructor(
    private readonly client: Client,
    readonly uri: string,
    public text: string,
  ) {
    this.textDocument = { uri };
  }

  /** The position of the first `part`, or of the `$0` in it. */
  at(part: string): Position {
    const found = this.text.indexOf(part.replace("$0", ""));
    if (found < 0) throw new Error(`The document holds no ${part}`);
    return this.positionAt(found + Math.max(part.indexOf("$0"), 0));
  }

  positionAt(offset: number): Position {
    const lines = this.text.slice(0, offset).split(/\r\n?|\n/);
    return { line: lines.length - 1, character: lines.at(-1)!.length };
  }

  textOf({ start, end }: Range): string {
    return this.text.slice(this.offsetAt(start), this.offsetAt(end));
  }

  replace(part: string, text: string): void {
    this.change({ range: { start: this.at(part), end: this.at(`${part}$0`) }, text });
  }

  /** Sends the changes in one notification. */
  change(...contentChanges: { range?: Range; text: string }[]): void {
    for (const { range, text } of contentChanges) this.text = range ? this.after([{ range, newText: text }]) : text;
    const textDocument = { uri: this.uri, version: ++this.version };
    this.client.notify("textDocument/didChange", { textDocument, contentChanges });
  }

  /** The text that the edits would leave. */
  after(edits: readonly TextEdit[]): string {
    return edits.reduceRight(
      (text, { range, newText }) =>
        text.slice(0, this.offsetAt(range.start)) + newText + text.slice(this.offsetAt(range.end)),
      this.text,
    );
  }

  /** Those of the current version, once they fit. */
  diagnostics(fit: (diagnostics: Diagnostic[]) => boolean = () => true): Promise<Diagnostic[]> {
    return this.client.diagnostics(
      this.uri,
      ({ version, diagnostics }) => version === this.version && fit(diagnostics),
    );
  }

  /** A standard request about this document, such as `documentSymbol`. */
  ask<Answer>(name: string, params: object = {}): Promise<Answer> {
    return this.client.connection.sendRequest(`textDocument/${name}`, { textDocument: this.textDocument, ...params });
  }

  query(expression: string, params: Partial<Params<"xylem/query">> = {}, token?: CancellationToken) {
    return this.client.request("xylem/query", { textDocument: this.textDocument, expression, ...params }, token);
  }

  async values(expression: string, params: Partial<Params<"xylem/query">> = {}): Promise<string[]> {
    return (await this.query(expression, params)).items.map((item) => item.value);
  }

  close(): void {
    this.client.notify("textDocument/didClose", { textDocument: this.textDocument });
  }

  private offsetAt({ line, character }: Position): number {
    const lines = this.text.split(/(?<=\n|\r(?!\n))/, line);
    return lines.reduce((offset, { length }) => offset + length, character);
  }
}
