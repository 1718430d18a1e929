/** `npm run test:package`: gets and uses the project in each way that a user can. */
import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { listFiles, PackageManager } from "@vscode/vsce";
import manifest from "../../package.json";
import { runCommand } from "../../scripts/commands";
import { projectRoot, runScript } from "../../scripts/project";
import { scratchFolder } from "../../scripts/scratch";
import { packScratchVsix } from "../../scripts/vsix";
import { writeFileIn } from "../editor/harness/files";
import { exitWith, runInTurn } from "../editor/harness/tally";
import { assertCommandWorks } from "./installed-command";
import { assertLibraryWorks } from "./installed-library";
import { checkBrowserStart, checkDesktopStart } from "./start";

const VSIX_LIMIT_BYTES = 3_000_000;
const NOTICES = "dist/THIRD-PARTY-NOTICES.txt";

/** Without the variables that `npm run` sets, as in a user's shell. */
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("npm_"))),
  PATH: process.env.PATH?.split(path.delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(path.delimiter),
};

function npm(cwd: string, ...args: string[]) {
  return runCommand("npm", [...args, "--no-audit", "--no-fund", "--prefer-offline"], { cwd, env });
}

function assertLicences(folder: string) {
  assert.match(readFileSync(path.join(folder, "LICENSE"), "utf8"), /MIT License/);
  const notices = readFileSync(path.join(folder, NOTICES), "utf8");
  for (const name of ["commander", "iconv-lite", "sax", "vscode-languageclient", "xpath"]) {
    assert.match(notices, new RegExp(`^${name} \\d`, "m"), `The notices lack ${name}.`);
  }
}

async function checkVsix() {
  const { size } = statSync(packScratchVsix());
  assert.ok(size < VSIX_LIMIT_BYTES, `The .vsix has grown to ${size} bytes.`);

  const files = await listFiles({ cwd: projectRoot, packageManager: PackageManager.None });
  const named = [...JSON.stringify(manifest).matchAll(/"(?:\.\/)?((?:dist|media|syntaxes)\/[^"]+)"/g)].map(
    ([, file]) => file,
  );
  const built = readdirSync(path.join(projectRoot, "dist")).filter((name) => !name.startsWith("."));
  const needed = ["LICENSE", "README.md", NOTICES, ...named, ...built.map((name) => `dist/${name}`)];
  assert.deepEqual(
    needed.filter((file) => !files.includes(file)),
    [],
  );
  assert.deepEqual(
    files.filter((file) => /^(client|node_modules|scripts|server|test)\/|\.map$/.test(file)),
    [],
  );
  assertLicences(projectRoot);
}

async function checkInstalled(folder: string, command: string) {
  assert.deepEqual(readdirSync(folder).sort(), ["LICENSE", "README.md", "dist", "package.json"]);
  assertLicences(folder);
  await assertCommandWorks(command);
}

function installInProject(specifier: string) {
  const project = scratchFolder();
  writeFileIn(project, "package.json", "{}");
  npm(project, "install", specifier);
  assertLibraryWorks(project);
  return checkInstalled(
    path.join(project, "node_modules", manifest.name),
    path.join(project, "node_modules/.bin/xylem"),
  );
}

function installGlobally(specifier: string) {
  const prefix = scratchFolder();
  npm(prefix, "install", "--global", `--prefix=${prefix}`, specifier);
  return checkInstalled(path.join(prefix, "lib/node_modules", manifest.name), path.join(prefix, "bin/xylem"));
}

function packTarball() {
  const folder = scratchFolder();
  npm(projectRoot, "pack", `--pack-destination=${folder}`);
  return path.join(folder, readdirSync(folder)[0]);
}

/** A repository of the working tree, so that changes are tested before they are committed. */
function gitUrl() {
  const cwd = scratchFolder();
  const files = runCommand("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], {
    cwd: projectRoot,
  });
  for (const file of files.split("\0").filter((each) => each !== "" && existsSync(path.join(projectRoot, each)))) {
    cpSync(path.join(projectRoot, file), path.join(cwd, file));
  }
  const settings = ["user.name=test", "user.email=test@example.org", "commit.gpgsign=false"].flatMap((each) => [
    "-c",
    each,
  ]);
  runCommand("git", ["init"], { cwd });
  runCommand("git", ["add", "."], { cwd });
  runCommand("git", [...settings, "commit", "--quiet", "--message=Snapshot"], { cwd });
  return `git+${pathToFileURL(cwd)}`;
}

runScript(async () => {
  const tally = await runInTurn([
    { name: "the .vsix is small, and holds what the extension needs and no source", run: checkVsix },
    { name: "the tarball of npm pack installs a working command", run: () => installGlobally(packTarball()) },
    { name: "a git URL installs a working command and library in a project", run: () => installInProject(gitUrl()) },
    { name: "a git URL installs a working command globally", run: () => installGlobally(gitUrl()) },
    { name: "npm start hands the examples to `code`", run: checkDesktopStart },
    { name: "npm start serves the examples to a browser that has the password", run: checkBrowserStart },
  ]);
  exitWith([tally]);
});
