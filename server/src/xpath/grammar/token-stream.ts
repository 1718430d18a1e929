import { nearMiss } from "../../datatypes/nearest";
import type { PrefixResolver } from "../../datatypes/values/qname";
import type { Limits } from "../../syntax/limits";
import { XMLNS_NAMESPACE } from "../../syntax/names";
import { fail, quoted, type Range, XPathError } from "../errors";
import { STANDARD_PREFIXES } from "../namespaces";
import type { ResolvedName } from "./ast";
import { readToken, type Token } from "./lexer";

/** The part of the static context that decides what names mean. */
export interface NameOptions {
  /** Prefixes beyond `xml`, `xs`, `xsi`, `fn`, `map`, `array`, `math` and `err`; these win. */
  readonly namespaces?: ReadonlyMap<string, string>;
  /** The specification's default namespace for element and type names. */
  readonly defaultElementNamespace?: string;
  /** More namespaces in which an unprefixed element name matches, unless `strict`. */
  readonly defaultNamespaces?: readonly string[];
  /** Turns `defaultNamespaces` and `{uri}local` off. */
  readonly strict?: boolean;
  /**
   * XPath 1.0 compatibility mode, which also allows `a = b = c`. With `"exact"`, 1.0's answer wins where that mode would
   * give another (XPath 3.1 §H.3): how numbers are read and written, `floor(())`, `sum()` of text, and `<` beside a boolean.
   */
  readonly xpath1Compatibility?: boolean | "exact";
  /** For the depth of the expression. Without them it has the default, which the user cannot raise. */
  readonly limits?: Limits;
}

export function lookUpPrefix(options: NameOptions, prefix: string): string | undefined {
  if (prefix === "") return options.defaultElementNamespace ?? "";
  return options.namespaces?.get(prefix) ?? STANDARD_PREFIXES.get(prefix);
}

/** The namespaces in which an unprefixed element name matches. */
export function elementNamespaces({
  defaultElementNamespace = "",
  defaultNamespaces = [],
  strict,
}: NameOptions): string[] {
  return strict ? [defaultElementNamespace] : [defaultElementNamespace, ...defaultNamespaces];
}

export function prefixResolver(options: NameOptions): PrefixResolver {
  return (prefix) => lookUpPrefix(options, prefix);
}

export function unknownPrefix(options: NameOptions, prefix: string, range: Range): XPathError {
  const declared = [...(options.namespaces?.keys() ?? [])].filter((known) => known !== "");
  const near = nearMiss(prefix, [...declared, ...STANDARD_PREFIXES.keys()]);
  const known = declared.length > 0 ? ` The declared prefixes are ${declared.slice(0, 12).join(", ")}.` : "";
  const message = `The prefix "${prefix}" is not bound to a namespace.${near ? ` Did you mean "${near}"?` : known}`;
  return new XPathError("XPST0081", message, range);
}

/** The parser's view of the text: one token at a time, and the names in it resolved. */
export class TokenStream {
  token: Token;
  /** The end of the last token taken. */
  end = 0;
  /** The first fault that is not one of syntax. It waits, so that a syntax error is reported before it. */
  staticError: XPathError | undefined;

  /** In an `openEnded` text, whatever is missing at the end is taken as given. */
  constructor(
    readonly text: string,
    readonly options: NameOptions,
    private readonly openEnded = false,
  ) {
    this.token = readToken(text, 0);
  }

  get isCutShort(): boolean {
    return this.openEnded && this.token.type === "end";
  }

  next(): Token {
    const { token } = this;
    this.end = token.end;
    this.token = readToken(this.text, token.end);
    return token;
  }

  /** The current token's text, if it could be a symbol or a keyword. */
  get word(): string {
    return wordOf(this.token);
  }

  /** The same for the token after it. */
  get nextWord(): string {
    return wordOf(readToken(this.text, this.token.end));
  }

  accept(word: string): boolean {
    if (this.word !== word) return false;
    this.next();
    return true;
  }

  expect(word: string): void {
    if (!this.accept(word) && !this.isCutShort) this.unexpected(`"${word}"`);
  }

  unexpected(wanted: string): never {
    const { token } = this;
    if (token.type === "invalid") fail("XPST0003", token.value, token);
    const found =
      token.type === "end" ? "the expression ends" : `found ${quoted(this.text.slice(token.start, token.end))}`;
    return fail("XPST0003", `Expected ${wanted}, but ${found}.`, token);
  }

  /** The range from `start` to the end of the last token taken. */
  from(start: number): Range {
    return { start, end: Math.max(start, this.end) };
  }

  /** Items with commas between them, up to and including `close`. */
  list<Item>(close: string, readItem: () => Item): Item[] {
    const items: Item[] = [];
    if (this.accept(close)) return items;
    do items.push(readItem());
    while (this.accept(","));
    this.expect(close);
    return items;
  }

  report(code: string, message: string, range: Range): void {
    this.staticError ??= new XPathError(code, message, range);
  }

  /** Takes an EQName. */
  name(defaultUri: string): ResolvedName {
    const { type, value, prefix } = this.token;
    if (type !== "name" || value === "*" || prefix === "*") this.unexpected("a name");
    return { uri: this.namespaceOf(this.next()) ?? defaultUri, prefix: prefix ?? "", local: value };
  }

  /** The namespace that a name token spells out, by prefix or in braces. */
  namespaceOf(token: Token): string | undefined {
    const { prefix, uri, start } = token;
    if (uri === XMLNS_NAMESPACE) this.report("XQST0070", "No name can be in the xmlns namespace.", token);
    if (prefix === undefined) return uri;
    const bound = lookUpPrefix(this.options, prefix);
    if (!bound) this.staticError ??= unknownPrefix(this.options, prefix, { start, end: start + prefix.length });
    return bound ?? "";
  }
}

function wordOf({ type, value, prefix, uri }: Token): string {
  return type === "symbol" || (type === "name" && prefix === undefined && uri === undefined) ? value : "";
}
