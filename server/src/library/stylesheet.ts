import { parseHtml } from "../syntax/html/parse";
import { type Access, compileStylesheet, XsltError } from "../xslt/xslt";
import { brand } from "./brand";
import { summary, toDiagnostics } from "./diagnostics";
import type { Document } from "./document";
import { TransformationError } from "./errors";
import { resourcesFor } from "./node/files";
import type { XPathValue } from "./query-options";
import { toItems } from "./query/values";

export interface XsltOptions {
  readonly parameters?: Readonly<Record<string, XPathValue>>;
  /** Receives each `xsl:message` and warning. */
  readonly onMessage?: (text: string) => void;
}

/** An XSLT stylesheet that is compiled once, for any number of documents. */
export class Stylesheet {
  static {
    brand(this, "Stylesheet");
  }

  /** @internal */
  private readonly compiled: ReturnType<typeof compileStylesheet>;

  /** @throws TransformationError */
  constructor(stylesheet: Document) {
    const resource = { uri: stylesheet.sourceUrl!, content: stylesheet.toString() };
    this.compiled = reporting(() => compileStylesheet(resource, accessFor(stylesheet)));
  }

  /** The output as text, whatever its method. @throws TransformationError */
  transform(document: Document, options: XsltOptions = {}): string {
    return this.run(document, options).text;
  }

  /** @internal */
  run(document: Document, { parameters = {}, onMessage }: XsltOptions): { text: string; method: string } {
    const { cell, origin } = document;
    const tree = origin.isHtml ? parseHtml(document.toString(), origin.uri) : origin.currentTree(cell);
    const values = Object.entries(parameters).map(
      ([name, value]) => [name, typeof value === "string" ? value : toItems(value, `$${name}`)] as const,
    );
    const options = {
      parameters: new Map(values),
      access: accessFor(document),
      onMessage: ({ text }: { text: string }) => onMessage?.(text),
    };
    return reporting(() => this.compiled.transform(tree, options));
  }
}

function accessFor({ origin: { uri, options } }: Document): Access {
  return (allow) => resourcesFor(uri, options).loaderFor(uri, { allow });
}

function reporting<Result>(job: () => Result): Result {
  try {
    return job();
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    const { code, message, place } = error;
    const diagnostics = toDiagnostics([{ ...place, severity: "error", source: "xml", code, message }], place.file);
    throw new TransformationError(`${summary(diagnostics)} (${code})`, { cause: error });
  }
}
