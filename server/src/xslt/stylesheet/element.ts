import { listAlternatives, nearMiss } from "../../datatypes/nearest";
import { splitQName } from "../../datatypes/values/qname";
import { splitList } from "../../datatypes/values/white-space";
import { type Name, XML_NAMESPACE } from "../../syntax/names";
import { Flag, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import { nameSpan, valueSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { quoted } from "../../xpath/errors";
import { expandedName } from "../../xpath/namespaces";
import { absoluteUri } from "../documents";
import { type FilePlace, UNSUPPORTED, XsltError } from "../errors";
import { type SourceText, sourceTextOf } from "../source-text";
import { ATTRIBUTES, STANDARD_ATTRIBUTES, XSLT } from "./vocabulary";

/** What an element inherits. One that changes nothing shares its parent's. */
export interface Surroundings {
  readonly version: number;
  readonly namespaces: ReadonlyMap<string, string>;
  /** Prefixes that expressions know without a declaration, as those of Schematron's `ns`. */
  readonly impliedNamespaces?: ReadonlyMap<string, string>;
  readonly baseUri: string | undefined;
  readonly excluded?: readonly string[];
  readonly extensions?: readonly string[];
  readonly defaultElementNamespace?: string;
  readonly preservesSpace?: boolean;
  readonly expandsText?: boolean;
}

const MAX_NESTING = 500;

/** An element of a stylesheet. */
export class StyleElement {
  readonly name: Name;
  /** The local name of an XSLT element; `""` for any other. */
  readonly xslName: string;
  readonly surroundings: Surroundings;

  constructor(
    readonly tree: Tree,
    readonly id: NodeId,
    outer: Surroundings,
    private readonly depth = 0,
  ) {
    this.name = tree.name(id);
    this.xslName = this.name.uri === XSLT ? this.name.local : "";
    if (depth > MAX_NESTING) this.fail("XPDY0130", `The stylesheet nests more than ${MAX_NESTING} elements deep.`);
    this.surroundings = tree.has(id, Flag.Declares) ? { ...outer, namespaces: tree.namespacesInScope(id) } : outer;
    const changes = this.changes();
    if (changes) this.surroundings = { ...this.surroundings, ...changes };
  }

  /** It is written for XSLT 2.0 or later, and so gets those rules and XPath 3.1. */
  get isModern(): boolean {
    return this.surroundings.version >= 2;
  }

  get tag(): string {
    return `<${this.name.qualified}>`;
  }

  /** Of the attribute's value, or else of the element's name. */
  place(attribute?: string, uri = ""): FilePlace {
    const { tree, id } = this;
    const node = attribute === undefined ? NONE : tree.attribute(id, attribute, uri);
    return { file: tree, ...(node === NONE ? nameSpan(tree, id) : valueSpan(tree, node)) };
  }

  fail(code: string, message: string, attribute?: string): never {
    throw new XsltError(code, message, this.place(attribute));
  }

  attribute(name: string, uri = ""): string | undefined {
    const node = this.tree.attribute(this.id, name, uri);
    return node === NONE ? undefined : this.tree.value(node);
  }

  has(name: string): boolean {
    return this.tree.attribute(this.id, name) !== NONE;
  }

  required(name: string): SourceText {
    if (!this.has(name)) this.fail("XTSE0010", `${this.tag} needs the attribute ${name}.`);
    return sourceTextOf(this.tree, this.tree.attribute(this.id, name));
  }

  /** Checks a value of the attribute, which may have come from a value template. */
  oneOf<Choice extends string>(name: string, value: string, choices: readonly Choice[]): Choice {
    const found = choices.find((choice) => choice === value.trim());
    return found ?? this.fail("XTSE0020", `${name} must be ${listAlternatives(choices)}, not ${quoted(value)}.`, name);
  }

  flag(name: string): boolean | undefined {
    const value = this.attribute(name);
    if (value === undefined) return undefined;
    return isYes(this.oneOf(name, value, this.isModern ? ["yes", "no", "true", "false", "1", "0"] : ["yes", "no"]));
  }

  /** The expanded name that an attribute, or the word `text` of it, spells. */
  expandedName(attribute: string, text = this.required(attribute).text): string {
    const { uri, local } = this.resolve(attribute, text);
    return expandedName(uri, local);
  }

  resolve(attribute: string, text: string, defaultUri = ""): { prefix: string; local: string; uri: string } {
    const name = splitQName(text.trim()) ?? this.fail("XTSE0020", `${quoted(text)} is not a name.`, attribute);
    return { ...name, uri: name.prefix === "" ? defaultUri : this.namespaceOf(name.prefix, attribute) };
  }

  namespaceOf(prefix: string, attribute: string): string {
    const { namespaces, impliedNamespaces } = this.surroundings;
    if (prefix === "#default") return namespaces.get("") ?? "";
    const uri = namespaces.get(prefix) ?? impliedNamespaces?.get(prefix);
    return uri ?? this.fail("XTSE0280", `The prefix "${prefix}" is not bound to a namespace.`, attribute);
  }

  /** XSLT 1.0 §3: comments and instructions are gone, and then so is text that is only white space. */
  content(): (StyleElement | SourceText)[] {
    const { tree, surroundings } = this;
    const keepsSpace = this.xslName === "text" || surroundings.preservesSpace === true;
    const content: (StyleElement | SourceText)[] = [];
    let texts: SourceText[] = [];
    const endText = (): void => {
      const text = texts.map((each) => each.text).join("");
      if (keepsSpace ? text !== "" : !isBlank(text)) content.push({ text, place: texts[0].place });
      texts = [];
    };
    for (const child of tree.children(this.id)) {
      if (tree.kind(child) === Kind.Text) texts.push(sourceTextOf(tree, child));
      if (tree.kind(child) !== Kind.Element) continue;
      endText();
      content.push(new StyleElement(tree, child, surroundings, this.depth + 1));
    }
    endText();
    return content;
  }

  /** The content, where that cannot be text. With `allowed`, only these XSLT elements may be in it. */
  elements(allowed?: readonly string[]): StyleElement[] {
    return this.content().flatMap((child) => {
      if (!(child instanceof StyleElement)) {
        if (isBlank(child.text)) return [];
        const range = { start: child.text.search(/[^ \t\r\n]/), end: child.text.trimEnd().length };
        throw new XsltError("XTSE0010", `Text is not allowed in ${this.tag}.`, child.place(range));
      }
      if (!allowed) return child;
      if (!allowed.includes(child.xslName)) child.fail("XTSE0010", `${child.tag} is not allowed in ${this.tag}.`);
      child.checkAttributes();
      return child;
    });
  }

  /** To ignore an attribute of a later version, as XSLT 1.0 §2.5 has it, would change the result without a word. */
  checkAttributes(): void {
    const { tree, isModern } = this;
    const { original, later } = ATTRIBUTES.get(this.xslName)!;
    for (const attribute of tree.attributes(this.id)) {
      const { uri, local } = tree.name(attribute);
      const isLater = later.includes(local) || STANDARD_ATTRIBUTES.includes(local);
      if (uri !== "" || original.includes(local) || (isModern && isLater)) continue;
      const place = { file: tree, ...nameSpan(tree, attribute) };
      const subject = `The attribute ${local} of ${this.tag}`;
      if (isLater)
        throw new XsltError(UNSUPPORTED, `${subject} needs version="2.0" or later on the stylesheet.`, place);
      const near = nearMiss(local, original);
      if (isModern && !near) throw new XsltError(UNSUPPORTED, `${subject} is not supported.`, place);
      throw new XsltError(
        "XTSE0090",
        `${subject} is not part of XSLT 1.0.${near ? ` Did you mean ${near}?` : ""}`,
        place,
      );
    }
  }

  private changes(): Partial<Surroundings> | undefined {
    const { tree, xslName } = this;
    let changes: Partial<Surroundings> | undefined;
    for (const attribute of tree.attributes(this.id)) {
      const { uri, local } = tree.name(attribute);
      const isStandard = uri === (xslName === "" ? XSLT : "") && STANDARD_ATTRIBUTES.includes(local);
      if (isStandard || uri === XML_NAMESPACE) changes = { ...changes, ...this.change(local, tree.value(attribute)) };
    }
    return changes;
  }

  private change(name: string, value: string): Partial<Surroundings> {
    const { namespaces, excluded = [], extensions = [], baseUri } = this.surroundings;
    const uris = (): string[] =>
      splitList(value).flatMap((prefix) =>
        prefix === "#all" ? [...namespaces.values()] : this.namespaceOf(prefix, name),
      );
    switch (name) {
      case "version":
        if (this.xslName === "output") return {};
        if (!/^\s*\d+(\.\d*)?\s*$/.test(value))
          this.fail("XTSE0110", `${quoted(value)} is not a version, such as 1.0.`, name);
        return { version: Number(value) };
      case "exclude-result-prefixes":
        return { excluded: [...excluded, ...uris()] };
      case "extension-element-prefixes":
        return { extensions: [...extensions, ...uris()] };
      case "xpath-default-namespace":
        return { defaultElementNamespace: value.trim() };
      case "expand-text":
        return { expandsText: isYes(value) };
      case "space":
        return { preservesSpace: value === "preserve" };
      case "base":
        return { baseUri: absoluteUri(value, baseUri) };
      default:
        return {};
    }
  }
}

export function isYes(value: string): boolean {
  return /^\s*(yes|true|1)\s*$/.test(value);
}

export function isBlank(text: string): boolean {
  return !/[^ \t\r\n]/.test(text);
}
