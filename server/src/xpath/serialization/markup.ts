import { qNameKey } from "../../datatypes/values/qname";
import { XML_NAMESPACE } from "../../syntax/names";
import { escapeAttribute, escapeText } from "../../syntax/serialize";
import { describeCharacter } from "../../syntax/text/characters";
import { fail } from "../errors";
import { NOT_PRINTABLE_ASCII, percentEncode } from "../functions/uris";
import { characterReference, expand, unescapable } from "./characters";
import type { MarkupAttribute, MarkupName, MarkupSink, NamespaceBinding } from "./events";
import type { Layout } from "./layout";
import type { Parameters } from "./parameters";
import type { Pieces } from "./pieces";

export const XHTML = "http://www.w3.org/1999/xhtml";
const VOID_ELEMENTS =
  /^(area|base|basefont|br|col|embed|frame|hr|img|input|isindex|keygen|link|meta|param|source|track|wbr)$/;
const URI_ATTRIBUTES =
  /^(action|archive|background|cite|classid|codebase|data|formaction|href|longdesc|poster|profile|src|usemap)$/;
const BOOLEAN_ATTRIBUTES =
  /^(async|autofocus|checked|compact|declare|defer|disabled|hidden|ismap|multiple|nohref|noresize|noshade|nowrap|readonly|required|selected)$/;

/** Most values have none of these, and need no closer look. */
const SPECIAL_IN_TEXT = /[^\t\n -%'-;=?-~]/;
const SPECIAL_IN_ATTRIBUTE = /[^ !#-%'-;=?-~]/;

interface OpenElement {
  readonly name: MarkupName;
  /** The lower-case name of an HTML element; `""` for any other, and always with the xml method. */
  readonly html: string;
  readonly holdsCdata: boolean;
}

/** Serialization 3.1 §5 to §7: the xml, xhtml and html output methods. The declarations that it gets must suffice. */
export class MarkupWriter implements MarkupSink {
  private readonly elements: OpenElement[] = [];
  private parent: OpenElement | undefined;
  /** The last start tag still lacks its `>`. */
  private isTagOpen = false;
  /** Adjacent runs of text share one CDATA section. */
  private cdata = "";
  /** The depth inside a `meta` element that the added one replaces. */
  private skipped = 0;
  private readonly changesPlainText: boolean;

  constructor(
    private readonly pieces: Pieces,
    private readonly parameters: Parameters,
    private readonly layout: Layout | undefined,
  ) {
    this.changesPlainText = parameters.characterMap.size > 0 || parameters.normalization !== "none";
  }

  startElement(
    name: MarkupName,
    namespaces: readonly NamespaceBinding[],
    attributes: readonly MarkupAttribute[],
  ): void {
    const { method, includesContentType, cdataElements } = this.parameters;
    const html = method !== "xml" && (name.uri === XHTML || name.uri === "") ? name.local.toLowerCase() : "";
    const isReplaced = html === "meta" && includesContentType && this.parent?.html === "head";
    if (this.skipped > 0 || (isReplaced && attributes.some(isContentType))) {
      this.skipped++;
      return;
    }
    this.beforeMarkup(html);
    let tag = `<${this.verbatim(name.qualified)}`;
    for (const [prefix, uri] of namespaces) {
      if (prefix === "xml" || (prefix !== "" && uri === "")) continue;
      tag += ` xmlns${prefix && ":"}${prefix}="${expand(uri, this.parameters, escapeAttribute)}"`;
    }
    for (const attribute of attributes) tag += this.attribute(attribute, html);
    this.pieces.write(tag);
    this.isTagOpen = true;
    const holdsCdata = (html === "" || method !== "html") && isListed(name, cdataElements);
    this.elements.push((this.parent = { name, html, holdsCdata }));
    this.layout?.open(html, attributes.some(preservesSpace) || isListed(name, this.parameters.unindented));
    if (html === "head" && includesContentType) this.addContentType();
  }

  endElement(): void {
    if (this.skipped > 0) {
      this.skipped--;
      return;
    }
    this.endCdata();
    const { name, html } = this.elements.pop()!;
    this.parent = this.elements.at(-1);
    this.layout?.close();
    if (!this.isTagOpen) this.pieces.write(`</${name.qualified}>`);
    else if (html === "") this.pieces.write("/>");
    else this.pieces.write(VOID_ELEMENTS.test(html) ? this.voidEnd : `></${name.qualified}>`);
    this.isTagOpen = false;
  }

  text(value: string, isRaw = false): void {
    if (this.skipped > 0) return;
    const { parent, parameters } = this;
    if (parent?.holdsCdata && !isRaw) {
      this.cdata += value;
      return;
    }
    this.endCdata();
    const isScript = parameters.method === "html" && (parent?.html === "script" || parent?.html === "style");
    if (isScript) this.writeText(this.verbatim(value));
    else if (isRaw) this.writeText(expand(value, parameters, String));
    else if (this.changesPlainText || SPECIAL_IN_TEXT.test(value))
      this.writeText(expand(this.allowed(value), parameters, escapeText));
    else this.writeText(value);
  }

  comment(value: string): void {
    this.leaf(`<!--${value}-->`);
  }

  instruction(target: string, value: string): void {
    this.leaf(`<?${target}${value && " "}${value}${this.parameters.method === "html" ? ">" : "?>"}`);
  }

  private get voidEnd(): string {
    return this.parameters.method === "html" ? ">" : " />";
  }

  private leaf(markup: string): void {
    if (this.skipped > 0) return;
    this.beforeMarkup("");
    this.pieces.write(this.verbatim(markup));
  }

  /** Text in a place where a character reference would mean nothing. */
  private verbatim(text: string): string {
    return unescapable(text, this.parameters.encoding);
  }

  /** Returns the text, unless it has a control character, which only XML 1.1 can refer to. */
  private allowed(text: string): string {
    const { method, version } = this.parameters;
    const code = /(?![\t\n\r\x7f-\x9f])\p{Cc}/u.exec(text)?.[0].charCodeAt(0);
    if (code === undefined || method === "html" || (version === "1.1" && code > 0)) return text;
    return fail("SERE0006", `The result has ${describeCharacter(code)}, which XML ${version ?? "1.0"} does not allow.`);
  }

  private beforeMarkup(html: string): void {
    this.endCdata();
    this.closeTag();
    this.layout?.beforeMarkup(html);
  }

  private closeTag(): void {
    if (this.isTagOpen) this.pieces.write(">");
    this.isTagOpen = false;
  }

  private writeText(markup: string): void {
    this.closeTag();
    if (this.layout) this.layout.text(markup);
    else this.pieces.write(markup);
  }

  private endCdata(): void {
    if (this.cdata === "") return;
    const outside = (character: string): string => `]]>${characterReference(character)}<![CDATA[`;
    const escape = (text: string): string => text.replaceAll("]]>", "]]]]><![CDATA[>").replaceAll("\r", outside);
    const content = expand(this.allowed(this.cdata), { ...this.parameters, characterMap: new Map() }, escape, outside);
    this.cdata = "";
    this.writeText(`<![CDATA[${content}]]>`.replaceAll("<![CDATA[]]>", ""));
  }

  private addContentType(): void {
    const { mediaType = "text/html", encoding } = this.parameters;
    const content = escapeAttribute(`${mediaType}; charset=${encoding}`);
    this.beforeMarkup("meta");
    this.pieces.write(`<meta http-equiv="Content-Type" content="${content}"${this.voidEnd}`);
  }

  private attribute({ name: { qualified }, value }: MarkupAttribute, html: string): string {
    const { parameters } = this;
    const name = html === "" ? "" : qualified.toLowerCase();
    const isHtml = parameters.method === "html" && html !== "";
    if (isHtml && BOOLEAN_ATTRIBUTES.test(name) && value.toLowerCase() === name) return ` ${qualified}`;
    if (this.changesPlainText || SPECIAL_IN_ATTRIBUTE.test(value)) {
      const isUri = parameters.escapesUris && URI_ATTRIBUTES.test(name);
      const text = isUri ? percentEncode(value.normalize("NFC"), NOT_PRINTABLE_ASCII) : value;
      value = expand(this.allowed(text), parameters, isHtml ? escapeHtmlAttribute : escapeXmlAttribute);
    }
    return ` ${this.verbatim(qualified)}="${value}"`;
  }
}

function escapeXmlAttribute(text: string): string {
  return escapeAttribute(text).replaceAll(">", "&gt;");
}

function escapeHtmlAttribute(text: string): string {
  return escapeAttribute(text).replaceAll("&lt;", "<").replaceAll("&amp;{", "&{");
}

function isListed({ uri, local }: MarkupName, names: ReadonlySet<string>): boolean {
  return names.size > 0 && names.has(qNameKey({ prefix: "", namespace: uri, local }));
}

function isContentType({ name, value }: MarkupAttribute): boolean {
  return name.qualified.toLowerCase() === "http-equiv" && value.trim().toLowerCase() === "content-type";
}

function preservesSpace({ name, value }: MarkupAttribute): boolean {
  return name.uri === XML_NAMESPACE && name.local === "space" && value === "preserve";
}
