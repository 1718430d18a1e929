import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readFileSync } from "node:fs";
import path from "node:path";
import { runCommand } from "../../scripts/commands";
import { projectRoot } from "../../scripts/project";
import { atExit, scratchFolder } from "../../scripts/scratch";
import { eventually } from "../editor/harness/eventually";
import { writeFileIn } from "../editor/harness/files";

const START = ["--import=tsx", "scripts/start.ts"];
const EXAMPLES = path.join(projectRoot, "examples");

export function checkDesktopStart(): void {
  const folder = scratchFolder();
  const code = writeFileIn(folder, "code", `#!/bin/sh\nprintf '%s\\n' "$@" > "$0.arguments"\n`);
  chmodSync(code, 0o755);
  runCommand(process.execPath, START, { cwd: projectRoot, env: { ...process.env, PATH: folder } });
  const passed = readFileSync(`${code}.arguments`, "utf8").trim().split("\n");
  assert.deepEqual(passed, ["--new-window", `--extensionDevelopmentPath=${projectRoot}`, EXAMPLES]);
}

export async function checkBrowserStart(): Promise<void> {
  const child = spawn(process.execPath, [...START, "--browser"], {
    cwd: projectRoot,
    stdio: ["ignore", "pipe", "inherit"],
  });
  atExit(() => child.kill());
  let output = "";
  for await (const chunk of child.stdout) if (/Password: \S+\n/.test((output += chunk))) break;
  const [, address, password] = /(http:\/\/127\.0\.0\.1:\d+\/)\s+Password: (\S+)/.exec(output) ?? assert.fail(output);

  /** Where the address leads after an attempt to log in. */
  async function destination(attempt: string) {
    const body = new URLSearchParams({ password: attempt });
    const login = await fetch(`${address}login`, { method: "POST", body, redirect: "manual" });
    const cookie = login.headers.get("set-cookie")?.split(";")[0] ?? "";
    return new URL((await fetch(address, { headers: { cookie } })).url);
  }
  assert.equal((await destination("wrong")).pathname, "/login");
  assert.equal((await destination(password)).searchParams.get("folder"), EXAMPLES);

  child.kill("SIGINT");
  await once(child, "exit");
  await eventually(() => assert.rejects(fetch(address), "The server outlives Ctrl+C."));
}
