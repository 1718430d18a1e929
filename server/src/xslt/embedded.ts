/**
 * XSLT's expressions, patterns, keys and functions, for a language that embeds them, as Schematron does.
 *
 *     const xslt = new EmbeddedXslt({ version: 2, namespaces, globals, baseUri, declarations: [{ tree, id }] });
 *     const context = new Pattern(sourceTextOf(tree, contextAttribute), xslt.scope());
 *     const test = new Expression(sourceTextOf(tree, testAttribute), xslt.scope(["total"]));
 *
 *     const frame = new Frame(new Execution({ loader, known: [document], global, checkpoint }), node);
 *     frame.bind("total", total);
 *     if (context.matches(node, frame) && !test.test(frame)) …
 *
 * Expressions can call `key()`, `current()`, `generate-id()`, `document()` and the declared functions. Use one
 * `Execution` for each document: it keeps the keys' tables and the loaded files. Faults are `XsltError`s.
 */
import type { NodeId } from "../syntax/tree/node";
import type { Tree } from "../syntax/tree/tree";
import { UNSUPPORTED } from "./errors";
import type { ExpressionScope } from "./expression";
import { compileBody } from "./instructions/body";
import { checkDeclaration, compileKeysAndFunctions } from "./stylesheet/compile";
import { Declarations } from "./stylesheet/declarations";
import { StyleElement, type Surroundings } from "./stylesheet/element";
import { Site } from "./stylesheet/site";

export { UNSUPPORTED, XsltError } from "./errors";
export { Execution } from "./execution";
export { compileValueTemplate, Expression, type ExpressionScope } from "./expression";
export { Frame } from "./frame";
export { type Branch, Pattern } from "./pattern";
export { PatternIndex } from "./pattern-index";
export { type SourceText, sourceTextOf } from "./source-text";
export { XSLT } from "./stylesheet/vocabulary";

export interface EmbeddingOptions {
  /** 1 for XPath 1.0 mode; 2 or 3 for XPath 3.1, in which alone `xsl:function` is allowed. */
  readonly version: number;
  /** The prefixes of expressions. An XSLT element also knows those that are declared around it. */
  readonly namespaces: ReadonlyMap<string, string>;
  /** What `document()` resolves a relative URI against. */
  readonly baseUri?: string;
  /** The variables that `ExecutionOptions.global` supplies. */
  readonly globals?: ExpressionScope["globals"];
  /** The `xsl:key` and `xsl:function` elements. */
  readonly declarations?: readonly { readonly tree: Tree; readonly id: NodeId }[];
}

export class EmbeddedXslt {
  private readonly declarations: Declarations;
  private readonly surroundings: Surroundings;

  constructor({ version, namespaces, baseUri, globals = new Set(), declarations = [] }: EmbeddingOptions) {
    this.declarations = new Declarations(globals);
    this.surroundings = { version, namespaces, baseUri };
    const sites = declarations.map(({ tree, id }) => {
      const outer = {
        version,
        namespaces: tree.namespacesInScope(id),
        impliedNamespaces: namespaces,
        baseUri: tree.uri ?? baseUri,
      };
      const element = new StyleElement(tree, id, outer);
      checkDeclaration(element);
      if (element.xslName !== "key" && element.xslName !== "function") {
        element.fail(UNSUPPORTED, `${element.tag} is not supported here: only xsl:key and xsl:function are.`);
      }
      return new Site(element, this.declarations, compileBody);
    });
    compileKeysAndFunctions(sites);
  }

  /** For an expression or a pattern that sees these variables of its `Frame`. */
  scope(locals: readonly string[] = []): ExpressionScope {
    return this.declarations.scope(this.surroundings, locals);
  }
}
