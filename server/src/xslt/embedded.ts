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
import { type NodeId, NONE } from "../syntax/tree/node";
import type { Tree } from "../syntax/tree/tree";
import type { Sequence } from "../xpath/model/items";
import { UNSUPPORTED } from "./errors";
import type { Expression, ExpressionScope } from "./expression";
import type { Frame } from "./frame";
import { compileBody } from "./instructions/body";
import { compileType, compileValue, evaluate } from "./instructions/values";
import type { Pattern } from "./pattern";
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

export interface EmbeddedElement {
  readonly tree: Tree;
  readonly id: NodeId;
}

export interface EmbeddingOptions {
  /** 1 for XPath 1.0 mode; 2 or 3 for XPath 3.1, in which alone `xsl:function` is allowed. */
  readonly version: number;
  /** The prefixes of expressions. An XSLT element also knows those that are declared around it. */
  readonly namespaces: ReadonlyMap<string, string>;
  /** What `document()` resolves a relative URI against, unless a scope or an element's file says otherwise. */
  readonly baseUri?: string;
  /** The variables that `ExecutionOptions.global` supplies. */
  readonly globals?: ExpressionScope["globals"];
  /** The `xsl:key` and `xsl:function` elements. */
  readonly declarations?: readonly EmbeddedElement[];
}

export class EmbeddedXslt {
  private readonly declarations: Declarations;
  private readonly byBase = new Map<string | undefined, Surroundings>();

  constructor(private readonly options: EmbeddingOptions) {
    this.declarations = new Declarations(options.globals ?? new Set());
    const sites = (options.declarations ?? []).map((declaration) => this.siteOf(declaration));
    for (const { element } of sites) {
      checkDeclaration(element);
      if (element.xslName !== "key" && element.xslName !== "function") {
        element.fail(UNSUPPORTED, `${element.tag} is not supported here: only xsl:key and xsl:function are.`);
      }
    }
    compileKeysAndFunctions(sites);
  }

  /** For an expression or a pattern that sees these variables of its `Frame`. */
  scope(locals: readonly string[] = [], baseUri = this.options.baseUri): ExpressionScope {
    const { version, namespaces } = this.options;
    if (!this.byBase.has(baseUri)) this.byBase.set(baseUri, { version, namespaces, baseUri });
    return this.declarations.scope(this.byBase.get(baseUri)!, locals);
  }

  /** The value of an element that acts as `xsl:variable`: that of `select`, or else of its content. `as` applies. */
  variable(element: EmbeddedElement, locals: readonly string[], select?: Expression): (frame: Frame) => Sequence {
    if (select && element.tree.attribute(element.id, "as") === NONE) return (frame) => select.items(frame);
    const site = this.siteOf(element, locals);
    const convert = compileType(site, `$${site.element.attribute("name")}`);
    if (select) return (frame) => convert(select.items(frame), frame);
    const value = compileValue(site, convert);
    return (frame) => evaluate(value, frame);
  }

  addKey(name: string, match: Pattern, use: Expression): void {
    this.declarations.keys.add(name, match, use);
  }

  private siteOf({ tree, id }: EmbeddedElement, locals?: readonly string[]): Site {
    const { version, namespaces, baseUri } = this.options;
    const outer = {
      version,
      namespaces: tree.namespacesInScope(id),
      impliedNamespaces: namespaces,
      baseUri: tree.uri ?? baseUri,
    };
    return new Site(new StyleElement(tree, id, outer), this.declarations, compileBody, locals);
  }
}
