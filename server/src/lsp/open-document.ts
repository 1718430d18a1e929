import type { TextDocumentContentChangeEvent, TextDocumentItem } from "vscode-languageserver";
import type { DocumentPlace } from "../features/settings/file-patterns";
import type { SettingLookup } from "../features/settings/lookup";
import { canonicalUri } from "../resources/locations";
import type { DocumentLoader } from "../resources/node/document-loader";
import { XmlDocument } from "../syntax/document";
import { type DtdFile, parseDtdFile } from "../syntax/dtd/dtd-file";
import type { FileKind } from "../syntax/file-kind";
import type { Problem } from "../syntax/problem";
import type { TextEdit } from "../syntax/text/edits";
import { TextBuffer } from "../syntax/text/text-buffer";
import { encodeUtf8 } from "../syntax/text/utf8";
import { HEAD_BYTES, kindOf } from "./document-kind";
import { damageAfter, damageOf, mayBeReload } from "./encoding-damage";
import type { Loaders } from "./loaders";
import { asOneEdit, toEdit } from "./ranges";

/** Each edit moves the rest of the text and the tree, so beyond this many one larger edit is cheaper. */
const MOST_SEPARATE_EDITS = 16;

/** A file that the client has open. Its text lives in one buffer, which a document's tree shares. */
export class OpenDocument {
  readonly uri: string;
  readonly canonicalUri: string;
  readonly text: TextBuffer;
  version: number;
  /** `undefined` for a DTD, and for a file that only shares its extension with XML. */
  xml: XmlDocument | undefined;
  /** Set while the client shows the file in another encoding than it has. No edit is made then. */
  damage: Problem | undefined;
  loader!: DocumentLoader;
  settings!: SettingLookup;
  place!: DocumentPlace;

  private readonly languageId: string;
  private loaders!: Loaders;
  private kind!: FileKind;
  private parsedDtd: DtdFile | undefined;

  constructor({ uri, version, languageId, text }: TextDocumentItem, loaders: Loaders) {
    this.uri = uri;
    this.canonicalUri = canonicalUri(uri);
    this.version = version;
    this.languageId = languageId;
    this.text = new TextBuffer(text);
    this.reload(loaders);
    this.checkEncoding();
  }

  /** A DTD is parsed whole, when it is first asked for after a change. */
  get dtd(): DtdFile | undefined {
    if (this.kind !== "dtd") return undefined;
    return (this.parsedDtd ??= parseDtdFile(this.text, { uri: this.uri, loader: this.loader }));
  }

  /** Parses anew, for when the settings or the files that the text refers to have changed. */
  reload(loaders = this.loaders): void {
    const { text, uri } = this;
    this.loaders = loaders;
    this.loader = loaders.loaderFor(uri);
    const { lookup, folder } = loaders.workspace.scopeOf(uri);
    this.settings = lookup;
    this.place = { uri: this.canonicalUri, folder };
    this.kind = this.currentKind();
    this.xml = this.kind === "document" ? new XmlDocument(text, "document", { uri, loader: this.loader }) : undefined;
    this.parsedDtd = undefined;
  }

  /** Returns the edits that the changes came to, each in the offsets that the one before it left. */
  change(version: number, changes: readonly TextDocumentContentChangeEvent[]): TextEdit[] {
    const merged = changes.length > MOST_SEPARATE_EDITS ? asOneEdit(this.text, changes) : undefined;
    const edits = merged ? [this.apply(merged)] : changes.map((change) => this.apply(toEdit(this.text, change)));
    this.version = version;
    if (edits.some(({ start }) => start < HEAD_BYTES) && this.currentKind() !== this.kind) this.reload();
    if (changes.some((change) => mayBeReload(change, this.damage !== undefined))) this.checkEncoding();
    return edits;
  }

  checkEncoding(): void {
    this.damage = this.kind === "other" ? undefined : damageOf(this.uri, this.text);
  }

  private apply(edit: TextEdit): TextEdit {
    if (this.xml) this.xml.edit(edit.start, edit.end, edit.text);
    else this.text.replace(edit.start, edit.end, encodeUtf8(edit.text));
    this.parsedDtd = undefined;
    this.damage &&= damageAfter(this.damage, edit);
    return edit;
  }

  /** The language matters where the name says nothing, as in an untitled editor. */
  private currentKind(): FileKind {
    const kind = kindOf(this.uri, this.text.content);
    return kind === "document" && this.languageId === "dtd" ? "dtd" : kind;
  }
}
