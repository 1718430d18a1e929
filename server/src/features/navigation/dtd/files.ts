/** The files of DTDs, and how they pull each other in. */
import { canonicalUri } from "../../../resources/locations";
import { decodeResource } from "../../../syntax/encoding/decode";
import { readExternal } from "../../../syntax/external";
import { LoadError } from "../../../syntax/loader";
import type { SourceFile } from "../../../syntax/problem";
import { type Span, TextBuffer } from "../../../syntax/text/text-buffer";
import { DOCUMENT, Kind } from "../../../syntax/tree/node";
import { nodeSpan } from "../../../syntax/tree/spans";
import { Tree } from "../../../syntax/tree/tree";
import { reachable, remembered } from "../graph";
import { Passage } from "../passage";
import type { NavigationContext } from "../subject";
import { externalIdOf, partsOf, readDeclarations, type WrittenDeclaration } from "./declarations";

export interface DtdText {
  readonly file: SourceFile;
  readonly declarations: readonly WrittenDeclaration[];
}

/** Where a file has declarations: all of a DTD, the DOCTYPE of a document. */
export function declarationSpan(file: SourceFile): Span {
  if (!(file instanceof Tree)) return { start: 0, end: file.text.length };
  for (let node = DOCUMENT + 1; node < file.count && file.kind(node) !== Kind.Element; node++) {
    if (file.kind(node) === Kind.Doctype) return nodeSpan(file, node);
  }
  return { start: 0, end: 0 };
}

export function readDtdText(file: SourceFile): DtdText {
  return { file, declarations: readDeclarations(Passage.of(file.text, declarationSpan(file)).whole) };
}

export class DtdFiles {
  readonly current: DtdText;
  private readonly files = new Map<string, SourceFile | undefined>();
  private readonly texts = new Map<SourceFile, DtdText>();
  private readonly links = new Map<DtdText, DtdText[]>();
  private everything: DtdText[][] | undefined;

  constructor(private readonly context: NavigationContext) {
    this.files.set(canonicalUri(context.file.uri ?? ""), context.file);
    this.current = this.textOf(context.file);
  }

  /** A file and all that it pulls in, nearest first. */
  below(root: DtdText): DtdText[] {
    return reachable([root], (text) =>
      remembered(this.links, text, () => this.filesNamedIn(text, "grammar").map((file) => this.textOf(file))),
    );
  }

  /** The whole DTDs that the file at hand and those of the workspace make, but for those that are part of another. */
  all(): DtdText[][] {
    if (this.everything) return this.everything;
    const others = [...(this.context.workspaceFiles?.("dtd") ?? [])].flatMap((resource) => {
      const read = (): SourceFile => ({ uri: resource.uri, text: new TextBuffer(decodeResource(resource).utf8) });
      return remembered(this.files, canonicalUri(resource.uri), read) ?? [];
    });
    const dtds = [this.current, ...others.map((file) => this.textOf(file))].map((root) => this.below(root));
    const covered = new Set<DtdText>();
    this.everything = [];
    for (const dtd of dtds.sort((a, b) => b.length - a.length)) {
      if (covered.has(dtd[0])) continue;
      this.everything.push(dtd);
      for (const text of dtd) covered.add(text);
    }
    return this.everything;
  }

  /** As `grammar` the external subset and parameter entities; as `data` the general entities that are parsed. */
  filesNamedIn({ file, declarations }: DtdText, purpose: "grammar" | "data"): SourceFile[] {
    const { loader } = this.context;
    return declarations.flatMap((declaration) => {
      const id = externalIdOf(declaration);
      const { isParameter, rest } = partsOf(declaration);
      const isGrammar = isParameter || declaration.keyword === "DOCTYPE";
      if (!id || isGrammar !== (purpose === "grammar") || rest.some(({ text }) => text === "NDATA")) return [];
      const request = { location: id.location.text, publicId: id.publicId, base: file.uri, purpose };
      const uri = loader.resolve(request);
      const read = (): SourceFile | undefined => {
        const loaded = readExternal(loader, request);
        return loaded instanceof LoadError
          ? undefined
          : remembered(this.files, canonicalUri(loaded.uri!), () => loaded);
      };
      return (uri === undefined ? undefined : remembered(this.files, uri, read)) ?? [];
    });
  }

  private textOf(file: SourceFile): DtdText {
    return remembered(this.texts, file, () => readDtdText(file));
  }
}
