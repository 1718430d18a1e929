/** Writes a skeleton as text, or as a snippet in the syntax of TextMate and LSP. */
import { escapeAttribute, escapeText } from "../../syntax/serialize";
import type { Skeleton, SkeletonAttribute, SkeletonValue } from "./skeleton";

export interface WriteOptions {
  /** One level. An editor turns a snippet's tab, the default, into its own. */
  readonly indent?: string;
  /** A line end and the indentation of the top element; "" writes one line. An editor indents a snippet itself. */
  readonly lineStart?: string;
  readonly quote?: '"' | "'";
  /** Values become tab stops. */
  readonly snippet?: boolean;
}

/** A longer list is easier to search in completion than in a snippet's menu. */
const MOST_CHOICES = 24;

export function escapeSnippet(text: string): string {
  return text.replace(/[\\$}]/g, "\\$&");
}

export function writeSkeleton(skeleton: Skeleton, options: WriteOptions = {}): string {
  return new Writer(options).element(skeleton, options.lineStart ?? "\n");
}

/** Each with a space before it. */
export function writeAttributes(attributes: readonly SkeletonAttribute[], options: WriteOptions = {}): string {
  return new Writer(options).attributes(attributes);
}

class Writer {
  private stops = 0;

  constructor(private readonly options: WriteOptions) {}

  element({ name, attributes, value, children, content }: Skeleton, lineStart: string): string {
    const start = `<${name}${this.attributes(attributes)}`;
    const innerStart = lineStart && lineStart + (this.options.indent ?? "\t");
    let inner = children.map((child) => innerStart + this.element(child, innerStart)).join("");
    if (children.length > 0) inner += lineStart;
    else if (content === "text") inner = this.value(value ?? { text: "" }, escapeText);
    else if (content === "elements" && this.options.snippet) inner = `${innerStart}$${++this.stops}${lineStart}`;
    return inner === "" ? `${start}/>` : `${start}>${inner}</${name}>`;
  }

  attributes(attributes: readonly SkeletonAttribute[]): string {
    const { quote = '"' } = this.options;
    const escape = (text: string): string => escapeAttribute(text, quote);
    return attributes.map(({ name, value }) => ` ${name}=${quote}${this.value(value, escape)}${quote}`).join("");
  }

  private value({ text, choices, isFixed }: SkeletonValue, escape: (text: string) => string): string {
    if (!this.options.snippet) return escape(text);
    if (isFixed) return escapeSnippet(escape(text));
    const stop = ++this.stops;
    if (choices && choices.length <= MOST_CHOICES && !choices.includes("")) {
      const menu = [...new Set([text, ...choices])].map((choice) => escape(choice).replace(/[\\,|]/g, "\\$&"));
      return `\${${stop}|${menu.join(",")}|}`;
    }
    return text === "" ? `$${stop}` : `\${${stop}:${escapeSnippet(escape(text))}}`;
  }
}
