import { qNameKey } from "../../datatypes/values/qname";
import { collapseWhiteSpace } from "../../datatypes/values/white-space";
import { XML_NAMESPACE } from "../../syntax/names";
import { escapeAttribute, escapeText } from "../../syntax/serialize";
import { Kind, type NodeId, NONE } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { NOT_PRINTABLE_ASCII, percentEncode } from "../functions/uris";
import type { Run } from "../model/context";
import { characterReference, expand } from "./characters";
import type { Parameters } from "./parameters";

const XHTML = "http://www.w3.org/1999/xhtml";
const VOID_ELEMENTS =
  /^(area|base|basefont|br|col|embed|frame|hr|img|input|isindex|keygen|link|meta|param|source|track|wbr)$/;
const URI_ATTRIBUTES =
  /^(action|archive|background|cite|classid|codebase|data|formaction|href|longdesc|poster|profile|src|usemap)$/;
const BOOLEAN_ATTRIBUTES =
  /^(async|autofocus|checked|compact|declare|defer|disabled|hidden|ismap|multiple|nohref|noresize|noshade|nowrap|readonly|required|selected)$/;
/** White space inside or beside these shows on the page. */
const SPACE_SENSITIVE =
  /^(a|abbr|b|bdo|big|br|button|cite|code|dfn|em|font|i|img|input|kbd|label|pre|q|s|samp|script|select|small|span|strong|style|sub|sup|textarea|tt|u|var)$/;

/** What is still to be written: a node, or finished markup. */
type Task = string | { readonly node: NodeId; readonly indent: string | undefined };

/** Serialization 3.1 §5 to §7: the xml, xhtml and html output methods, for one node that is not a document. */
export class MarkupWriter {
  constructor(
    private readonly tree: Tree,
    private readonly parameters: Parameters,
    private readonly run: Run,
  ) {}

  write(top: NodeId): string {
    const tasks: Task[] = [{ node: top, indent: this.parameters.indents ? "\n" : undefined }];
    let markup = "";
    for (let task = tasks.pop(); task !== undefined; task = tasks.pop()) {
      this.run.tick();
      if (typeof task === "string") markup += task;
      else if (this.tree.kind(task.node) !== Kind.Element) markup += this.leaf(task.node, task.node === top);
      else markup += this.openElement(task.node, task.node === top, task.indent, tasks);
    }
    return markup;
  }

  /** The lower-case name of an HTML element; `""` for any other node, and always with the xml method. */
  private htmlName(node: NodeId): string {
    const { method } = this.parameters;
    const { uri, local } = this.tree.name(node);
    const isHtml = method !== "xml" && this.tree.kind(node) === Kind.Element && (uri === XHTML || uri === "");
    return isHtml ? local.toLowerCase() : "";
  }

  private isListed(element: NodeId, names: ReadonlySet<string>): boolean {
    const { uri, local } = this.tree.name(element);
    return names.size > 0 && names.has(qNameKey({ prefix: "", namespace: uri, local }));
  }

  /** Returns the start tag, and leaves the content and the end tag as tasks. */
  private openElement(element: NodeId, isTop: boolean, indent: string | undefined, tasks: Task[]): string {
    const { tree, parameters } = this;
    const { qualified } = tree.name(element);
    const html = this.htmlName(element);
    const tag = `<${qualified}${this.declarations(element, isTop)}${tree
      .attributes(element)
      .map((each) => this.attribute(each, html))
      .join("")}`;
    const addsMeta = html === "head" && parameters.includesContentType;
    let children = tree.children(element).filter((child) => !addsMeta || !this.isContentType(child));
    const voidEnd = parameters.method === "html" ? ">" : " />";
    if (children.length === 0 && (html === "" || VOID_ELEMENTS.test(html))) return tag + (html === "" ? "/>" : voidEnd);
    const inner = indent !== undefined && this.mayIndent(element, children) ? `${indent}  ` : undefined;
    if (inner) children = children.filter((child) => tree.kind(child) !== Kind.Text);
    tasks.push(`${inner && children.length > 0 ? indent : ""}</${qualified}>`);
    for (const node of children.reverse()) tasks.push({ node, indent: inner }, inner ?? "");
    if (!addsMeta) return `${tag}>`;
    const content = escapeAttribute(`${parameters.mediaType ?? "text/html"}; charset=${parameters.encoding}`);
    return `${tag}>${inner ?? ""}<meta http-equiv="Content-Type" content="${content}"${voidEnd}`;
  }

  private isContentType(node: NodeId): boolean {
    const attribute = this.htmlName(node) === "meta" ? this.tree.attribute(node, "http-equiv") : NONE;
    return attribute !== NONE && this.tree.value(attribute).trim().toLowerCase() === "content-type";
  }

  private mayIndent(element: NodeId, children: readonly NodeId[]): boolean {
    const { tree } = this;
    const space = tree.attribute(element, "space", XML_NAMESPACE);
    if ((space !== NONE && tree.value(space) === "preserve") || this.isListed(element, this.parameters.unindented))
      return false;
    const isText = (node: NodeId): boolean => tree.kind(node) === Kind.Text;
    if (children.every(isText) || [element, ...children].some((node) => SPACE_SENSITIVE.test(this.htmlName(node))))
      return false;
    return children.every((child) => !isText(child) || collapseWhiteSpace(tree.value(child)) === "");
  }

  private declarations(element: NodeId, isTop: boolean): string {
    const { tree } = this;
    const bindings = isTop
      ? [...tree.namespacesInScope(element)]
      : tree.namespaceDeclarations(element).map((each) => [tree.name(each).declares!, tree.value(each)]);
    return bindings
      .filter(([prefix, uri]) => prefix !== "xml" && (prefix === "" || uri !== ""))
      .map(([prefix, uri]) => ` xmlns${prefix && ":"}${prefix}="${escapeAttribute(uri)}"`)
      .join("");
  }

  private attribute(attribute: NodeId, html: string): string {
    const { parameters } = this;
    const { qualified } = this.tree.name(attribute);
    const name = html === "" ? "" : qualified.toLowerCase();
    let value = this.tree.value(attribute);
    if (parameters.escapesUris && URI_ATTRIBUTES.test(name))
      value = percentEncode(value.normalize("NFC"), NOT_PRINTABLE_ASCII);
    if (parameters.method !== "html" || html === "")
      return ` ${qualified}="${expand(value, parameters, escapeAttribute)}"`;
    if (BOOLEAN_ATTRIBUTES.test(name) && value.toLowerCase() === name) return ` ${qualified}`;
    const escape = (text: string): string => escapeAttribute(text).replaceAll("&lt;", "<").replaceAll("&amp;{", "&{");
    return ` ${qualified}="${expand(value, parameters, escape)}"`;
  }

  private leaf(node: NodeId, isTop: boolean): string {
    const { tree, parameters } = this;
    const value = tree.value(node);
    const isHtml = parameters.method === "html";
    if (tree.kind(node) === Kind.Comment) return `<!--${value}-->`;
    if (tree.kind(node) === Kind.Instruction)
      return `<?${tree.name(node).qualified}${value && " "}${value}${isHtml ? ">" : "?>"}`;
    const html = isHtml ? this.htmlName(tree.parent(node)) : "";
    if (!isTop && (html === "script" || html === "style")) return value;
    if (isTop || html !== "" || !this.isListed(tree.parent(node), parameters.cdataElements))
      return expand(value, parameters, escapeText);
    const outside = (character: string): string => `]]>${characterReference(character)}<![CDATA[`;
    const escape = (text: string): string => text.replaceAll("]]>", "]]]]><![CDATA[>").replaceAll("\r", outside);
    const content = expand(value, { ...parameters, characterMap: new Map() }, escape, outside);
    return `<![CDATA[${content}]]>`.replaceAll("<![CDATA[]]>", "");
  }
}
