import { encode } from "../../syntax/encoding/encode";
import { unicodeWidth } from "../../syntax/encoding/detect";
import { encodeUtf8 } from "../../syntax/text/utf8";
import { unescapable } from "../../xpath/serialization/characters";
import type { MarkupAttribute, MarkupName, MarkupSink, NamespaceBinding } from "../../xpath/serialization/events";
import { HtmlLineBreaks, Indentation } from "../../xpath/serialization/layout";
import { MarkupWriter, XHTML } from "../../xpath/serialization/markup";
import type { Parameters } from "../../xpath/serialization/parameters";
import { Pieces } from "../../xpath/serialization/pieces";
import { declaration, doctype } from "../../xpath/serialization/serialize";

export type OutputMethod = "xml" | "html" | "xhtml" | "text";

/** What the `xsl:output` elements say. */
export interface OutputDefinition extends Partial<Parameters> {
  readonly method?: OutputMethod;
  /** The stylesheet is of version 2.0 or later, which knows the xhtml method. */
  readonly isModern: boolean;
}

export interface TransformResult {
  readonly text: string;
  readonly method: OutputMethod;
  readonly encoding: string;
  readonly mediaType: string;
  /** The text in `encoding`, which has all its characters. UTF-16 and UTF-32 get a byte-order mark. */
  bytes(): Uint8Array;
}

const MEDIA_TYPES = { xml: "text/xml", html: "text/html", xhtml: "text/html", text: "text/plain" };
const XHTML_1 = /^-\/\/W3C\/\/DTD XHTML 1\.0 (Strict|Transitional|Frameset)\/\/EN$/;

/** XSLT 1.0 §16. Where that leaves a choice, such as of line breaks, it is libxslt's. */
export class Serializer implements MarkupSink {
  private readonly pieces = new Pieces();
  private method: OutputMethod | undefined;
  private parameters: Parameters | undefined;
  private writer: MarkupSink | undefined;
  /** The method depends on the first element, so what comes before that waits. */
  private readonly waiting: ((writer: MarkupSink) => void)[] = [];
  private depth = 0;
  private hasRoot = false;
  private isAfterComment = false;

  constructor(private readonly definition: OutputDefinition) {}

  startElement(
    name: MarkupName,
    namespaces: readonly NamespaceBinding[],
    attributes: readonly MarkupAttribute[],
  ): void {
    const writer = this.writer ?? this.begin(name);
    if (this.depth++ === 0) this.atTop();
    if (!this.hasRoot && this.method !== "text") {
      const written = unescapable(doctype(name, this.parameters!), this.parameters!.encoding);
      if (written !== "") this.pieces.write(written + this.lineEnd);
    }
    this.hasRoot = true;
    writer.startElement(name, namespaces, attributes);
  }

  endElement(): void {
    this.depth--;
    this.writer!.endElement();
  }

  text(value: string, isRaw?: boolean): void {
    if (this.depth > 0) return this.writer!.text(value, isRaw);
    if (!this.writer && /[^ \t\r\n]/.test(value)) this.begin(undefined);
    this.isAfterComment = false;
    this.leaf((writer) => writer.text(value, isRaw));
  }

  comment(value: string): void {
    this.leaf((writer) => {
      this.atTop();
      writer.comment(value);
      this.isAfterComment = this.depth === 0;
    });
  }

  instruction(target: string, value: string): void {
    this.leaf((writer) => {
      this.atTop();
      writer.instruction(target, value);
    });
  }

  finish(): TransformResult {
    const isEmpty = !this.writer && this.waiting.length === 0;
    if (!this.writer) this.begin(undefined);
    const method = this.method!;
    const { encoding, mediaType = MEDIA_TYPES[method] } = this.parameters!;
    const text = isEmpty ? "" : this.pieces.toString() + this.lineEnd;
    return { text, method, encoding, mediaType, bytes: () => encoded(text, encoding) };
  }

  private get lineEnd(): string {
    return this.method === "text" || (this.method !== "html" && this.definition.indents === false) ? "" : "\n";
  }

  private leaf(write: (writer: MarkupSink) => void): void {
    if (this.writer) write(this.writer);
    else this.waiting.push(write);
  }

  private atTop(): void {
    if (this.isAfterComment && this.method !== "html") this.pieces.write(this.lineEnd);
    this.isAfterComment = false;
  }

  private begin(root: MarkupName | undefined): MarkupSink {
    const { definition, pieces } = this;
    const method = (this.method = definition.method ?? defaultMethod(root, definition.isModern));
    const parameters = (this.parameters = parametersOf(definition, method));
    const head = method === "text" ? "" : declaration(parameters, definition.encoding !== undefined);
    if (head !== "") pieces.write(`${head}\n`);
    const layout = method === "html" ? new HtmlLineBreaks(pieces) : new Indentation(pieces, false);
    const writer =
      method === "text"
        ? textWriter(pieces, parameters.encoding)
        : new MarkupWriter(pieces, parameters, parameters.indents ? layout : undefined);
    this.writer = writer;
    for (const write of this.waiting) write(writer);
    return writer;
  }
}

function defaultMethod(root: MarkupName | undefined, isModern: boolean): OutputMethod {
  if (root?.uri === "" && root.local.toLowerCase() === "html") return "html";
  return isModern && root?.uri === XHTML && root.local === "html" ? "xhtml" : "xml";
}

function parametersOf(definition: OutputDefinition, method: OutputMethod): Parameters {
  // A page that says it is XHTML 1.0 follows that standard's Appendix C, so that browsers can read it as HTML.
  const isXhtml1 = method === "xml" && XHTML_1.test(definition.doctypePublic ?? "");
  const omitsDeclaration = definition.omitsDeclaration ?? false;
  return {
    method: isXhtml1 ? "xhtml" : method,
    jsonNodeMethod: "xml",
    allowsDuplicateNames: false,
    cdataElements: definition.cdataElements ?? new Set(),
    characterMap: new Map(),
    doctypePublic: definition.doctypePublic,
    doctypeSystem: definition.doctypeSystem,
    encoding: definition.encoding ?? "UTF-8",
    escapesUris: definition.escapesUris ?? !isXhtml1,
    htmlVersion: definition.htmlVersion ?? (method === "html" ? Number(definition.version ?? 4) : 4),
    includesContentType: definition.includesContentType ?? true,
    indents: definition.indents ?? (method === "html" || method === "xhtml"),
    itemSeparator: undefined,
    mediaType: definition.mediaType,
    normalization: "none",
    omitsDeclaration,
    standalone: omitsDeclaration ? undefined : definition.standalone,
    unindented: new Set(),
    // §16.1: for a version of XML that it does not know, a processor uses one that it does.
    version: definition.version === "1.1" ? "1.1" : "1.0",
  };
}

function textWriter(pieces: Pieces, encoding: string): MarkupSink {
  const ignore = (): void => {};
  const text = (value: string): void => pieces.write(unescapable(value, encoding));
  return { text, startElement: ignore, endElement: ignore, comment: ignore, instruction: ignore };
}

function encoded(text: string, encoding: string): Uint8Array {
  const width = unicodeWidth(encoding);
  const needsMark = width > 8 && !/[lb]e$/i.test(encoding);
  return encode(encodeUtf8(text), { name: needsMark ? `UTF-${width}LE` : encoding, bom: needsMark });
}
