/** Installs code-server, which is VS Code for a browser, from npm packages alone. */
import { existsSync, mkdirSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { runCommand } from "../commands";
import { projectRoot } from "../project";
import { scratchFolder } from "../scratch";

const PLATFORM = `${process.platform}-${process.arch}`;
const NODE_PACKAGE = `node-${PLATFORM}`;
const RIPGREP_VERSION = "1.18.0";
/** The first release that ships its binary instead of downloading it. */
const ARGON2_VERSION = "0.44.0";

interface Release {
  /** code-server 4.N is VS Code 1.N. */
  readonly version: string;
  /** The version of Node that it needs, if that is newer than ours. */
  readonly node?: string;
  /** The modules that it cannot run without and that come as source. */
  readonly compiled: readonly string[];
}

const RELEASES = new Map<string, Release>([
  ["oldest", { version: "4.100.3", compiled: ["@vscode/spdlog", "native-watchdog"] }],
  ["newest", { version: "4.139.1", node: "24.24.0", compiled: ["@vscode/spdlog", "@vscode/native-watchdog"] }],
]);

export interface Installation {
  readonly node: string;
  readonly entry: string;
}

/** The release that `XYLEM_VSCODE` names, installed under .cache/ on first use. */
export function installCodeServer(): Installation {
  const name = process.env.XYLEM_VSCODE ?? "oldest";
  const release = RELEASES.get(name);
  if (!release) throw new Error(`XYLEM_VSCODE is "${name}". Expected ${[...RELEASES.keys()].join(" or ")}.`);
  const folder = path.join(projectRoot, ".cache", `code-server-${release.version}`);
  if (!existsSync(folder)) install(release, folder);
  return {
    node: release.node ? path.join(folder, "node_modules", NODE_PACKAGE, "bin/node") : process.execPath,
    entry: path.join(folder, "node_modules/code-server/out/node/entry.js"),
  };
}

function install(release: Release, destination: string): void {
  if (process.platform === "win32") {
    throw new Error("VS Code for the browser does not run on Windows. Put `code` on the PATH, or use WSL.");
  }
  console.error(`Installing VS Code for the browser in ${path.relative(projectRoot, destination)} (about a minute)...`);
  mkdirSync(path.dirname(destination), { recursive: true });
  // The folder gets its name last, so an interrupted installation is never taken for a whole one.
  const folder = scratchFolder(path.dirname(destination));
  const dependencies = {
    "code-server": release.version,
    "@vscode/ripgrep": RIPGREP_VERSION,
    [NODE_PACKAGE]: release.node,
  };
  const manifest = { private: true, dependencies, overrides: { argon2: ARGON2_VERSION } };
  writeFileSync(path.join(folder, "package.json"), JSON.stringify(manifest));
  // The install scripts download binaries and insist on one exact version of Node, so their work is done here.
  const npmInstall = ["install", "--omit=dev", "--ignore-scripts", "--no-audit", "--no-fund"];
  runCommand("npm", npmInstall, { cwd: folder });

  const modules = path.join(folder, "node_modules");
  const vscode = path.join(modules, "code-server/lib/vscode");
  const env = release.node ? environmentOfNode(path.join(modules, NODE_PACKAGE)) : process.env;
  runCommand("npm", npmInstall, { cwd: vscode, env });
  runCommand("npm", ["rebuild", ...release.compiled], { cwd: vscode, env: { ...env, JOBS: "max" } });
  linkIfMissing(path.join(vscode, "node_modules.asar"), path.join(vscode, "node_modules"));
  linkIfMissing(
    path.join(vscode, "node_modules/@vscode/ripgrep/bin/rg"),
    path.join(modules, `@vscode/ripgrep-${PLATFORM}/bin/rg`),
  );
  if (!existsSync(destination)) renameSync(folder, destination);
}

/** Makes npm run on the given Node, and compile against its headers. */
function environmentOfNode(folder: string): NodeJS.ProcessEnv {
  const PATH = [path.join(folder, "bin"), process.env.PATH].join(path.delimiter);
  return { ...process.env, PATH, npm_config_nodedir: folder };
}

function linkIfMissing(link: string, target: string): void {
  if (existsSync(link)) return;
  mkdirSync(path.dirname(link), { recursive: true });
  symlinkSync(path.relative(path.dirname(link), target), link);
}
