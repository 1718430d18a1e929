import { LoadError } from "../../syntax/loader";
import type { Advice } from "../advice";
import type { Download, GrammarCache } from "./cache";
import type { DownloadOptions } from "./download/download";

/** Ends a chain of grammars in which each names a new one. */
const MAX_DOWNLOADS = 1000;

/** Gives remote grammars to synchronous callers: from the cache, or else after a download in the background. */
export class RemoteGrammars {
  /** The downloads under way. Their promises never reject. */
  readonly running = new Map<string, Promise<void>>();
  /** Each download's file, so that it serves even where the cache cannot be written, or the cause of its failure. */
  private readonly outcomes = new Map<string, Download | string>();

  constructor(
    private readonly cache: GrammarCache,
    private readonly isOffline: boolean,
    private readonly options: DownloadOptions,
    private readonly advice: Advice,
  ) {}

  /** @throws LoadError */
  get(url: string): Download {
    const outcome = this.outcomes.get(url);
    const known = typeof outcome === "object" ? outcome : this.cache.read(url);
    if (known) return known;
    if (typeof outcome === "string") throw this.failure(url, outcome);
    if (this.isOffline) {
      const { offline, catalog } = this.advice;
      throw new LoadError("unavailable", `${url} is not in the cache, and ${offline}, or ${catalog}.`);
    }
    if (!this.running.has(url)) {
      if (this.outcomes.size + this.running.size >= MAX_DOWNLOADS) {
        throw this.failure(url, `the limit of ${MAX_DOWNLOADS} downloads in one run is reached`);
      }
      this.running.set(url, this.fetch(url));
    }
    throw new LoadError("pending", `Downloading ${url}…`);
  }

  /** Lets the downloads that failed be tried again, and returns their URLs. */
  forgetFailures(): string[] {
    const failed = [...this.outcomes.keys()].filter((url) => typeof this.outcomes.get(url) === "string");
    for (const url of failed) this.outcomes.delete(url);
    return failed;
  }

  clear(): number {
    this.outcomes.clear();
    return this.cache.clear();
  }

  private async fetch(url: string): Promise<void> {
    try {
      // Most runs download nothing, and need not load Node's network modules.
      const { download } = await import("./download/download");
      const grammar = await download(url, this.options);
      this.cache.write(url, grammar);
      this.outcomes.set(url, grammar);
    } catch (error) {
      this.outcomes.set(url, error instanceof Error ? error.message : String(error));
    } finally {
      this.running.delete(url);
    }
  }

  private failure(url: string, cause: string): LoadError {
    const remedy = `Check the address and the connection, or ${this.advice.catalog}`;
    return new LoadError("unavailable", `Cannot download ${url}: ${cause}. ${remedy}.`);
  }
}
