import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";

export type Content = string | Uint8Array;

/** Writes a file and the folders above it, and returns its absolute path. */
export function writeFileIn(folder: string, name: string, content: Content): string {
  const file = path.resolve(folder, name);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, content);
  return file;
}
