/** Resolution through a list of catalogs: OASIS XML Catalogs 1.1 §7. */
import { LoadError, type Resource } from "../../syntax/loader";
import { canonicalUri } from "../locations";
import type { CatalogSource } from "../options";
import { type Action, brokenCatalog, type CatalogFile, type Entry, readCatalogFile } from "./catalog-file";
import { normalisePublicId, normaliseSystemId, unwrapUrn } from "./identifiers";

export interface Mapping {
  readonly uri: string;
  /** Made by a rewrite rule, which matches a whole family of names whether or not there is a file for each. */
  readonly isRewritten: boolean;
}

interface Query {
  readonly kind: "system" | "uri";
  /** The spellings of one system identifier or URI, normalised. */
  readonly names: readonly string[];
  readonly publicId?: string;
}

interface Delegation {
  readonly query: Query;
  readonly catalogs: string[];
}

/** Each file is read when it is first needed. One that is broken counts as empty (§8) and shows in `faults`. */
export class Catalogs {
  private readonly files = new Map<string, CatalogFile>();

  /** The sources' locations are canonical URIs. `read` throws a `LoadError`. */
  constructor(
    private readonly sources: readonly CatalogSource[],
    private readonly read: (uri: string) => Resource,
  ) {}

  /**
   * Looks a reference up as an external identifier, then as a URI: people use either kind of entry for either purpose.
   * `spellings` are those of one location, such as the written and the absolute one.
   */
  lookUp(spellings: readonly string[], publicId?: string): Mapping | undefined {
    if (this.sources.length === 0) return undefined;
    // §7.1.1: a URN in place of the system identifier is a public identifier, and yields to one that is given.
    const unwrapped = spellings.map(unwrapUrn).find((identifier) => identifier !== undefined);
    const names = unwrapped === undefined ? spellings.map(normaliseSystemId) : [];
    const written = publicId ?? unwrapped;
    return (
      this.search({ kind: "system", names, publicId: written && normalisePublicId(written) }) ??
      this.search({ kind: "uri", names })
    );
  }

  /** The files and rewrite prefixes named by the catalogs that may widen reads. */
  grantedPlaces(): string[] {
    return this.reachableFrom(this.sources.filter((source) => source.widensReads))
      .flatMap((file) => file.entries)
      .filter((entry) => entry.action !== "delegate")
      .map((entry) => entry.target);
  }

  /** What is wrong with any of the catalogs, or with those that they lead to. */
  faults(): string[] {
    return this.reachableFrom(this.sources).flatMap((file) => file.faults);
  }

  /** The catalogs that have been needed so far. */
  get consulted(): Iterable<string> {
    return this.files.keys();
  }

  /** Has a catalog read again. Returns whether it had been read. */
  forget(uri: string): boolean {
    return this.files.delete(uri);
  }

  private search(first: Query): Mapping | undefined {
    let query = first;
    let stack = this.sources.map((source) => source.location).reverse();
    const visited = new Set<string>();
    for (let uri = stack.pop(); uri !== undefined; uri = stack.pop()) {
      // Delegation drops one identifier, so the same file may fairly be asked a second, narrower question.
      const visit = `${query.names.length} ${query.publicId !== undefined} ${uri}`;
      if (visited.has(visit)) continue;
      visited.add(visit);
      const file = this.file(uri);
      const answer = answerByName(file, query) ?? answerByPublicId(file, query);
      if (answer === undefined) stack = stack.concat(file.nextCatalogs.toReversed());
      else if ("uri" in answer) return answer;
      else [query, stack] = [answer.query, answer.catalogs.reverse()];
    }
    return undefined;
  }

  private reachableFrom(sources: readonly CatalogSource[]): CatalogFile[] {
    const uris = new Set(sources.map((source) => source.location));
    for (const uri of uris) {
      const { entries, nextCatalogs } = this.file(uri);
      for (const next of nextCatalogs) uris.add(next);
      for (const entry of entries) if (entry.action === "delegate") uris.add(entry.target);
    }
    return Array.from(uris, (uri) => this.file(uri));
  }

  private file(uri: string): CatalogFile {
    let file = this.files.get(uri);
    if (file) return file;
    try {
      file = readCatalogFile(this.read(uri));
    } catch (error) {
      if (!(error instanceof LoadError)) throw error;
      file = brokenCatalog(`A catalog cannot be used. ${error.message}`);
    }
    this.files.set(uri, file);
    return file;
  }
}

function matches({ action, key }: Entry, name: string): boolean {
  if (action === "map") return name === key;
  return action === "suffix" ? name.endsWith(key) : name.startsWith(key);
}

/** Among equals, the first in the file stays first. */
function longestFirst(entries: Entry[], action: Action): Entry[] {
  return entries.filter((entry) => entry.action === action).sort((a, b) => b.key.length - a.key.length);
}

function answerByName(file: CatalogFile, { kind, names }: Query): Mapping | Delegation | undefined {
  for (const name of names) {
    const found = file.entries.filter((entry) => entry.kind === kind && matches(entry, name));
    const exact = found.find((entry) => entry.action === "map");
    if (exact) return { uri: exact.target, isRewritten: false };
    const rewritten = rewrite(longestFirst(found, "rewrite").at(0), name);
    if (rewritten !== undefined) return { uri: rewritten, isRewritten: true };
    const bySuffix = longestFirst(found, "suffix").at(0);
    if (bySuffix) return { uri: bySuffix.target, isRewritten: false };
    const catalogs = longestFirst(found, "delegate").map((entry) => entry.target);
    if (catalogs.length > 0) return { query: { kind, names }, catalogs };
  }
  return undefined;
}

/** A name that would climb out of the new prefix, by `..` in any spelling, is not rewritten. */
function rewrite(entry: Entry | undefined, name: string): string | undefined {
  if (!entry) return undefined;
  const rest = name.slice(entry.key.length);
  return /(^|[/]|%2F|%5C)([.]|%2E){2}($|[/?#]|%2F|%5C)/.test(rest) ? undefined : canonicalUri(entry.target + rest);
}

function answerByPublicId(file: CatalogFile, { kind, names, publicId }: Query): Mapping | Delegation | undefined {
  if (publicId === undefined) return undefined;
  const found = file.entries.filter(
    (entry) => entry.kind === "public" && (entry.prefersPublic || names.length === 0) && matches(entry, publicId),
  );
  const exact = found.find((entry) => entry.action === "map");
  if (exact) return { uri: exact.target, isRewritten: false };
  const catalogs = longestFirst(found, "delegate").map((entry) => entry.target);
  return catalogs.length > 0 ? { query: { kind, names: [], publicId }, catalogs } : undefined;
}
