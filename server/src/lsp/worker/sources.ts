import { statSync } from "node:fs";
import type { SettingLookup } from "../../features/settings/lookup";
import { canonicalUri, displayName } from "../../resources/locations";
import { readRegularFile } from "../../resources/node/local-file";
import { parse, readDocument, type XmlDocument } from "../../syntax/document";
import { type HtmlDocument, readHtml } from "../../syntax/html/parse";
import type { Loader } from "../../syntax/loader";
import type { Limits } from "../../syntax/limits";
import { isSyntaxError } from "../../syntax/problem";
import { decodeUtf8 } from "../../syntax/text/utf8";
import { kindOf } from "../document-kind";
import { declined, pathOnDisk } from "../failure";
import { Loaders } from "../loaders";
import { toRange } from "../ranges";
import { Workspace, type WorkspaceState } from "../workspace";
import type { MirrorUpdate } from "./messages";

/** A file from disk may be huge, so it is kept only while the user is at work on it. */
const KEEP_MILLISECONDS = 120_000;

/** XML or HTML. */
export type Markup = XmlDocument | HtmlDocument;

export interface Source {
  /** `undefined` for a DTD, and for a file that only shares its extension with XML. */
  readonly xml: Markup | undefined;
  readonly loader: Loader;
  /** Of an open document. */
  version?: number;
}

/** The documents that the worker queries: copies of the open ones, and any other from disk. */
export class Sources {
  private readonly mirrors = new Map<string, Source>();
  private loaders!: Loaders;
  private recent: { readonly stamp: string; readonly source: Source } | undefined;
  private readonly release = setTimeout(() => (this.recent = undefined), KEEP_MILLISECONDS);

  get workspace(): Workspace {
    return this.loaders.workspace;
  }

  /** The main thread does the downloading. A search through a thousand files must not start a thousand more. */
  configure(state: WorkspaceState): void {
    this.loaders = new Loaders(new Workspace(state), () => undefined, true);
    this.recent = undefined;
  }

  update(update: MirrorUpdate): void {
    const { uri } = update;
    if (update.type === "close") this.mirrors.delete(uri);
    else if (update.type === "edit") {
      const mirror = this.mirrors.get(uri)!;
      for (const { start, end, text } of update.edits) (mirror.xml as XmlDocument).edit(start, end, text);
      mirror.version = update.version;
    } else {
      const { text, version, overlay, isHtml } = update;
      const loader = new Loaders(this.workspace, (other) => overlay.get(other), true).loaderFor(uri);
      const xml =
        text &&
        (isHtml
          ? readHtml({ uri, content: decodeUtf8(text) }, { limits: loader.limits })
          : parse(text, { uri, loader }));
      this.mirrors.set(uri, { xml, loader, version });
    }
  }

  limitsFor(uri: string): Limits {
    return this.loaders.resourcesFor(uri).limits;
  }

  settingsFor(uri: string): SettingLookup {
    return this.workspace.settingsFor(uri);
  }

  /** @throws LoadError */
  get(given: string): Source {
    const uri = canonicalUri(given);
    const mirror = this.mirrors.get(uri);
    if (mirror) return mirror;
    const file = pathOnDisk(uri);
    const stamp = stampOf(file);
    if (this.recent?.stamp !== stamp) {
      // Letting go first keeps two huge files from being in memory at once.
      this.recent = undefined;
      this.recent = { stamp, source: this.read(uri, file) };
    }
    this.release.refresh();
    return this.recent.source;
  }

  private read(uri: string, file: string): Source {
    const content = readRegularFile(file);
    const loader = this.loaders.loaderFor(uri);
    const kind = kindOf(uri, content);
    if (kind === "html") return { xml: readHtml({ uri, content }, { limits: loader.limits }), loader };
    return { xml: kind === "document" ? readDocument({ uri, content }, { loader }) : undefined, loader };
  }
}

/** For work whose result would be wrong on a tree that the parser has guessed at. */
export function requireWellFormed({ problems, tree }: Markup): void {
  const problem = problems.find(isSyntaxError);
  if (!problem) return;
  const { uri = "The document", text } = problem.file ?? tree;
  const range = toRange(text, problem);
  const message = `${displayName(uri)} is not well-formed on line ${range.start.line + 1}: ${problem.message}`;
  throw declined(message, { reason: "refused", range: problem.file ? undefined : range });
}

function stampOf(file: string): string {
  try {
    const { mtimeMs, ctimeMs, size } = statSync(file);
    return `${mtimeMs} ${ctimeMs} ${size} ${file}`;
  } catch {
    // Reading the file says what is wrong with it.
    return "";
  }
}
