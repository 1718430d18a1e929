/** Runs scripts in a real Node against the built library, in a folder of their own. */
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";

export const PROJECT = path.resolve(__dirname, "../..");
export const LIBRARY = path.join(PROJECT, "dist/library.js");

export function folderWith(files: Record<string, string>, { installed = false } = {}) {
  const folder = mkdtempSync(path.join(tmpdir(), "xylem-script-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(path.join(folder, name), content);
  if (installed) {
    mkdirSync(path.join(folder, "node_modules"));
    symlinkSync(PROJECT, path.join(folder, "node_modules/xylem-xml"), "junction");
  }
  return folder;
}

export function node(cwd: string, ...args: string[]) {
  const { stdout, stderr, status } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
  if (status !== 0 || stderr !== "") throw new Error(stderr);
  return stdout;
}
