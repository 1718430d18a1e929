import { spawnSync, type SpawnSyncOptions } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";

export function findOnPath(name: string): string | undefined {
  const fileName = process.platform === "win32" ? `${name}.cmd` : name;
  return (process.env.PATH ?? "")
    .split(path.delimiter)
    .filter((folder) => folder !== "")
    .map((folder) => path.join(folder, fileName))
    .find((file) => existsSync(file));
}

/** Returns the command's standard output. A failure is thrown with all that the command printed. */
export function runCommand(command: string, args: readonly string[], options: SpawnSyncOptions = {}): string {
  const { status, error, stdout, stderr } = spawnSync(command, args, { ...options, encoding: "utf8" });
  if (status === 0) return stdout;
  throw new Error(`${[command, ...args].join(" ")} failed.\n${error?.message ?? stdout + stderr}`);
}
