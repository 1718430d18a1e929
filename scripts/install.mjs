// Runs `npm ci` if node_modules lacks a package of the lock file, or has another version of it.
// Plain JavaScript, as it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const projectRoot = fileURLToPath(new URL("..", import.meta.url));

function readJson(file) {
  return JSON.parse(readFileSync(file, "utf8"));
}

function isInstalled([folder, locked]) {
  if (!folder.startsWith("node_modules/")) return true;
  const manifest = path.join(projectRoot, folder, "package.json");
  // An optional package may be meant for another platform.
  if (!existsSync(manifest)) return locked.optional === true;
  return readJson(manifest).version === locked.version;
}

const { packages } = readJson(path.join(projectRoot, "package-lock.json"));
if (!Object.entries(packages).every(isInstalled)) {
  console.error("Installing the dependencies (npm ci)...");
  // During a global install from git, npm hands --global down to this script.
  // No dependency needs its install script. On Windows npm is a batch file, which only a shell can start.
  const { status } = spawnSync("npm ci --no-global --include=dev --ignore-scripts --no-audit --no-fund", {
    cwd: projectRoot,
    shell: true,
    stdio: ["ignore", process.stderr, process.stderr],
  });
  process.exitCode = status ?? 1;
}
