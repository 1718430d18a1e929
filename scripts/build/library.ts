/** The library's bundle and its type declarations. */
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { projectRoot } from "../project";
import type { Bundle } from "./bundles";

/** Separate, so that the command and the server share it with the rule modules that they run. */
export const libraryBundle: Bundle = { entry: "./server/src/library/index.ts", output: "library.js" };

export const LIBRARY_TYPES = "library.d.ts";

const SOURCES = path.join(projectRoot, "server/src/library");

/**
 * The declarations of the public API as one file, or nothing if `built` is up to date: loading TypeScript takes longer
 * than all the bundling. Each file is read alone, so what is public must spell out its types.
 */
export async function libraryTypes(built: string): Promise<string | undefined> {
  const stamp = `// Built from ${sourcesHash()}\n`;
  if (existsSync(built) && readFileSync(built, "utf8").startsWith(stamp)) return undefined;
  const { joinedDeclarations } = await import("./declarations");
  return stamp + joinedDeclarations(path.join(projectRoot, libraryBundle.entry));
}

function sourcesHash(): string {
  const hash = createHash("sha256").update(readFileSync(path.join(__dirname, "declarations.ts")));
  const files = readdirSync(SOURCES, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".ts"));
  for (const file of files.sort()) hash.update(readFileSync(path.join(SOURCES, file)));
  return hash.digest("hex").slice(0, 16);
}
