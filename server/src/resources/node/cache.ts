/** Downloaded grammars on disk. docs/trust.md describes the format. */
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";
import type { Resource } from "../../syntax/loader";
import { errorCode } from "./file-errors";
import { writeFileAtomically } from "./write-file";

export type Environment = Readonly<Record<string, string | undefined>>;

export interface Download extends Resource {
  readonly content: Uint8Array;
}

/** Another format gets another folder, so that two versions of Xylem can share the cache. */
const FORMAT = "grammars-1";
const ENTRY_NAME = /^[\da-f]{64}$/;
const LINE_FEED = 0x0a;

/** The editor and the command share it, so what one has downloaded the other has offline. */
export function defaultCacheFolder(environment: Environment = process.env): string {
  if (environment.XYLEM_CACHE_DIR) return path.resolve(environment.XYLEM_CACHE_DIR);
  if (environment.XDG_CACHE_HOME) return path.resolve(environment.XDG_CACHE_HOME, "xylem");
  if (environment.LOCALAPPDATA) return path.join(environment.LOCALAPPDATA, "xylem", "Cache");
  return path.join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache", "xylem");
}

function sha256(data: Uint8Array | string): string {
  return createHash("sha256").update(data).digest("hex");
}

export class GrammarCache {
  private readonly folder: string;

  constructor(cacheFolder: string) {
    this.folder = path.join(cacheFolder, FORMAT);
  }

  /** An entry that is damaged or unreadable counts as absent. */
  read(url: string): Download | undefined {
    let entry: Buffer;
    try {
      entry = readFileSync(this.fileFor(url));
    } catch {
      return undefined;
    }
    const start = entry.indexOf(LINE_FEED) + 1;
    if (entry.toString("latin1", 0, start) !== `${sha256(entry.subarray(start))}\n`) return undefined;
    const headerEnd = entry.indexOf("\n\n", start);
    const [requested, uri] = entry.toString("utf8", start, headerEnd).split("\n");
    return requested === url ? { uri, content: entry.subarray(headerEnd + 2) } : undefined;
  }

  write(url: string, { uri, content }: Download): void {
    const checked = Buffer.concat([Buffer.from(`${url}\n${uri}\n\n`), content]);
    try {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      writeFileAtomically(this.fileFor(url), Buffer.concat([Buffer.from(`${sha256(checked)}\n`), checked]));
    } catch {
      // A cache that cannot be written, as in a read-only container, costs the next run a download and no more.
    }
  }

  /** Returns how many entries there were. Other files in the cache folder are not ours, and stay. */
  clear(): number {
    try {
      const count = readdirSync(this.folder).filter((name) => ENTRY_NAME.test(name)).length;
      rmSync(this.folder, { recursive: true, force: true });
      return count;
    } catch (error) {
      if (errorCode(error) === "ENOENT") return 0;
      throw error;
    }
  }

  private fileFor(url: string): string {
    return path.join(this.folder, sha256(url));
  }
}
