import type { TextDocumentContentChangeEvent, TextDocumentItem } from "vscode-languageserver";
import type { DocumentPlace } from "../features/settings/file-patterns";
import type { SettingLookup } from "../features/settings/lookup";
import { validationSettings, type ValidationSettings } from "../features/settings/validation";
import { canonicalUri } from "../resources/locations";
import { checkCompactFile, checkDtdFile, type CheckOptions, type CheckResult, DocumentCheck } from "../schema/check";
import { XmlDocument } from "../syntax/document";
import { type DtdFile, parseDtdFile } from "../syntax/dtd/dtd-file";
import { readHtml } from "../syntax/html/parse";
import type { Problem } from "../syntax/problem";
import type { TextEdit } from "../syntax/text/edits";
import { TextBuffer } from "../syntax/text/text-buffer";
import { encodeUtf8 } from "../syntax/text/utf8";
import type { Tree } from "../syntax/tree/tree";
import { type DocumentKind, HEAD_BYTES, kindOf } from "./document-kind";
import { damageAfter, damageOf, isOnDisk, mayBeReload } from "./encoding-damage";
import type { Loaders } from "./loaders";
import { Pause } from "./pause";
import { asOneEdit, toEdit } from "./ranges";
import type { TrackedLoader } from "./tracked-loader";

/** What another file's change makes void: the `tree` for a DTD or an entity, and only the `check` for a schema. */
export type Outdated = "tree" | "check";

/** After an edit, a new address is not downloaded for so long. */
const ADDRESS_MILLISECONDS = 1000;

/** Each edit moves the rest of the text and the tree, so beyond this many one larger edit is cheaper. */
const MOST_SEPARATE_EDITS = 16;

/** A file that the client has open. Its text lives in one buffer, which a document's tree shares. */
export class OpenDocument {
  readonly uri: string;
  readonly canonicalUri: string;
  readonly text: TextBuffer;
  version: number;
  /** `undefined` for a DTD, compact RELAX NG and HTML, and for a file that only shares its extension with XML. */
  xml: XmlDocument | undefined;
  /** The validation of `xml`, which follows its edits. It is there even if the settings hide its problems. */
  check: DocumentCheck | undefined;
  /** Those of `check`. */
  checkOptions!: CheckOptions;
  wasEdited = false;
  /** Set while the client shows the file in another encoding than it has. No edit is made then. */
  damage: Problem | undefined;
  /** For what the parser reads. */
  loader!: TrackedLoader;
  settings!: SettingLookup;
  validation!: ValidationSettings;
  place!: DocumentPlace;

  private readonly languageId: string;
  private readonly typing = new Pause(ADDRESS_MILLISECONDS);
  private checkLoader!: TrackedLoader;
  private plainResult: CheckResult | undefined;
  private loaders!: Loaders;
  private kind!: DocumentKind;
  private parsedDtd: DtdFile | undefined;
  private parsedHtml: Tree | undefined;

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

  get isHtml(): boolean {
    return this.kind === "html";
  }

  /** Of XML, or of HTML, which is parsed as a DTD is. */
  get tree(): Tree | undefined {
    return this.isHtml
      ? (this.parsedHtml ??= readHtml(
          { uri: this.uri, content: this.text.toString() },
          { limits: this.loader.limits },
        ).tree)
      : this.xml?.tree;
  }

  /** Parses anew, for when the settings or the files that the text refers to have changed. */
  reload(loaders = this.loaders): void {
    const { text, uri } = this;
    this.loaders = loaders;
    this.loader = loaders.loaderFor(uri, this.typing);
    const { lookup, folder } = loaders.workspace.scopeOf(uri);
    this.settings = lookup;
    this.place = { uri: this.canonicalUri, folder };
    this.validation = validationSettings(lookup, this.place);
    this.kind = this.currentKind();
    this.xml = this.kind === "document" ? new XmlDocument(text, "document", { uri, loader: this.loader }) : undefined;
    this.parsedDtd = undefined;
    this.renewCheck();
  }

  /** For when a schema has changed. The tree stays. */
  renewCheck(): void {
    this.check?.dispose();
    this.checkLoader = this.loaders.loaderFor(this.uri, this.typing);
    this.checkOptions = this.loaders.checkOptions(this.uri, this.checkLoader);
    this.check = this.xml && new DocumentCheck(this.xml, this.checkOptions);
    this.plainResult = undefined;
  }

  /** All that is wrong with the text as it is now, and its schemas. */
  result(): CheckResult {
    return this.check?.result() ?? (this.plainResult ??= this.checkWithoutTree());
  }

  /** The canonical URIs of the files on which the tree and the check depend. */
  filesRead(): string[] {
    return [...this.loader.filesRead(), ...this.checkLoader.filesRead()];
  }

  partThatReads(uri: string): Outdated | undefined {
    return this.loader.hasRead(uri) ? "tree" : this.checkLoader.hasRead(uri) ? "check" : undefined;
  }

  /** The downloads that have begun since the last call, by the part that waits for them. */
  takePending(): Map<Outdated, Promise<unknown>> {
    const pending = new Map<Outdated, Promise<unknown>>();
    const [tree, check] = [this.loader.takePending(), this.checkLoader.takePending()];
    if (tree) pending.set("tree", tree);
    if (check) pending.set("check", check);
    return pending;
  }

  isAsOnDisk(): boolean {
    return isOnDisk(this.uri, this.text);
  }

  /** Returns the edits that the changes came to, each in the offsets that the one before it left. */
  change(version: number, changes: readonly TextDocumentContentChangeEvent[]): TextEdit[] {
    this.wasEdited = true;
    this.typing.restart();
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

  private checkWithoutTree(): CheckResult {
    const { kind, canonicalUri: uri, text, checkOptions } = this;
    let problems: Problem[] = [];
    if (kind === "dtd") problems = checkDtdFile(this, { loader: this.checkLoader });
    if (kind === "compact") problems = checkCompactFile({ uri, text }, checkOptions);
    return { problems, schemas: [], files: new Set() };
  }

  private apply(edit: TextEdit): TextEdit {
    if (this.xml) this.xml.edit(edit.start, edit.end, edit.text);
    else this.text.replace(edit.start, edit.end, encodeUtf8(edit.text));
    this.parsedDtd = this.parsedHtml = this.plainResult = undefined;
    this.damage &&= damageAfter(this.damage, edit);
    return edit;
  }

  private currentKind(): DocumentKind {
    return kindOf(this.uri, this.text.content, this.languageId);
  }
}
