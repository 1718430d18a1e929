/** Runs VS Code for the browser on 127.0.0.1, behind a generated password, with a profile that is thrown away. */
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { createHash, randomBytes } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { runCommand } from "../commands";
import { atExit, scratchFolder } from "../scratch";
import { installCodeServer } from "./install";

export type Settings = Readonly<Record<string, unknown>>;

/** No welcome pages and no calls to the network. Saving is explicit, as on the desktop. */
const BASE_SETTINGS: Settings = {
  "chat.disableAIFeatures": true,
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.openRepositoryInParentFolders": "never",
  "json.schemaDownload.enable": false,
  "remote.autoForwardPorts": false,
  "telemetry.telemetryLevel": "off",
  "workbench.enableExperiments": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

/** Variables by which code-server would take another address or password, or hand over to a running VS Code. */
const OVERRIDING_VARIABLE = /^(PORT|PASSWORD|HASHED_PASSWORD|CODE_SERVER_.*|VSCODE_IPC_HOOK_CLI)$/;

export interface CodeServerOptions {
  readonly vsix?: string;
  /** The folder that opens when the address names none. */
  readonly folder?: string;
  /** By default, any free one. */
  readonly port?: number;
  readonly env?: NodeJS.ProcessEnv;
}

export interface CodeServer {
  readonly origin: string;
  readonly password: string;
  /** Replaces the user's settings. */
  configure(settings: Settings): void;
  /** The server also stops when this process ends. */
  stop(): void;
}

export async function startCodeServer(options: CodeServerOptions): Promise<CodeServer> {
  const { node, entry } = installCodeServer();
  const profile = scratchFolder();
  const password = randomBytes(15).toString("base64url");
  // Given the plain password, code-server runs Argon2 for every request. A random one needs no slow hash.
  const hash = createHash("sha256").update(password).digest("hex");
  writeFileSync(path.join(profile, "config.yaml"), `auth: password\nhashed-password: "${hash}"\n`);
  mkdirSync(path.join(profile, "User"));
  const configure = (settings: Settings): void =>
    writeFileSync(path.join(profile, "User/settings.json"), JSON.stringify({ ...BASE_SETTINGS, ...settings }));
  configure({});

  const inherited = Object.entries(process.env).filter(([name]) => !OVERRIDING_VARIABLE.test(name));
  const folders = { TMPDIR: profile, XDG_CACHE_HOME: profile, XDG_CONFIG_HOME: profile, XDG_DATA_HOME: profile };
  const env = { ...Object.fromEntries(inherited), ...folders, EXTENSIONS_GALLERY: "{}", ...options.env };
  const common = [entry, `--config=${profile}/config.yaml`, `--user-data-dir=${profile}`, "--disable-telemetry"];
  if (options.vsix) runCommand(node, [...common, "--install-extension", options.vsix], { env });

  const serving = [`--bind-addr=127.0.0.1:${options.port ?? 0}`, "--disable-update-check", "--disable-proxy"];
  if (options.folder) serving.push(options.folder);
  // In a process group of its own, so that one signal also ends its extension hosts and language servers.
  const child = spawn(node, [...common, ...serving], { env, detached: true });
  const stop = (): void => killGroup(child);
  atExit(stop);
  return { origin: await listeningOrigin(child), password, configure, stop };
}

function killGroup(child: ChildProcessWithoutNullStreams): void {
  if (child.pid === undefined) return;
  try {
    process.kill(-child.pid, "SIGKILL");
  } catch {
    // The group has ended already.
  }
}

function listeningOrigin(child: ChildProcessWithoutNullStreams): Promise<string> {
  return new Promise((resolve, reject) => {
    let log = "";
    const read = (chunk: Buffer): void => {
      log += chunk.toString();
      const origin = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(log)?.[1];
      if (origin === undefined) return;
      for (const stream of [child.stdout, child.stderr]) stream.off("data", read);
      resolve(origin);
    };
    for (const stream of [child.stdout, child.stderr]) stream.on("data", read);
    child.on("error", reject);
    child.on("close", () => reject(new Error(`VS Code for the browser did not start.\n${log}`)));
  });
}
