import { formatQName, splitQName } from "../../datatypes/values/qname";
import { Kind } from "../../syntax/tree/node";
import { NodeItem } from "../../xpath/model/node";
import { expandedName } from "../../xpath/namespaces";
import { type EmbeddedXslt, Expression, Pattern, type SourceText, sourceTextOf } from "../../xslt/embedded";
import { SchemaElement } from "./element";
import type { Faults } from "./faults";
import { NO_PARAMETERS, type Parameters, withParameters } from "./parameters";
import type { Message, Variable } from "./program";
import { checkAttributes, refuseElement } from "./reader";
import { FORMS, IN_TEXT } from "./vocabulary";

export const VARIABLE_ELEMENTS = ["let", "xsl:variable", "xsl:param"];

/** As expressions know it. */
export function variableName(element: SchemaElement, namespaces: ReadonlyMap<string, string>): string {
  const written = element.source("name").text.trim();
  const { prefix, local } = splitQName(written) ?? element.fail("bad-name", `"${written}" is not a name.`, "name");
  const uri = prefix === "" ? "" : namespaces.get(prefix);
  if (uri === undefined) element.fail("bad-name", `The prefix "${prefix}" is not declared by an <ns>.`, "name");
  return expandedName(uri, local);
}

/** Compiles the queries of a schema, with the parameters and the rule variables that one place in it sees. */
export class Scope {
  constructor(
    private readonly xslt: EmbeddedXslt,
    readonly faults: Faults,
    private readonly parameters: Parameters = NO_PARAMETERS,
    readonly locals: readonly string[] = [],
  ) {}

  withParameters(parameters: Parameters): Scope {
    return new Scope(this.xslt, this.faults, parameters);
  }

  withLocal(name: string): Scope {
    return new Scope(this.xslt, this.faults, this.parameters, [...this.locals, name]);
  }

  source(element: SchemaElement, attribute: string): SourceText {
    return withParameters(element.source(attribute), this.parameters);
  }

  expression(element: SchemaElement, attribute: string): Expression {
    return new Expression(this.source(element, attribute), this.xslt.scope(this.locals, element.baseUri));
  }

  optionalExpression(element: SchemaElement, attribute: string): Expression | undefined {
    return element.token(attribute) === undefined ? undefined : this.expression(element, attribute);
  }

  pattern(element: SchemaElement, attribute: string): Pattern {
    return new Pattern(this.source(element, attribute), this.xslt.scope([], element.baseUri));
  }

  variable(element: SchemaElement, name: string): Variable {
    const attribute = element.name === "let" ? "value" : "select";
    const select = element.attribute(attribute) === undefined ? undefined : this.expression(element, attribute);
    const isEmpty = element.tree.children(element.id).length === 0;
    if (!select && isEmpty && element.name === "let") {
      element.fail("missing-attribute", `${element.tag} needs the attribute value, or content.`);
    }
    return { name, element, value: this.xslt.variable(element, this.locals, select) };
  }

  /** The text of an assertion, a diagnostic or a property. Markup such as `emph` counts for its text. */
  message(holder: SchemaElement): Message {
    const { tree } = holder;
    const parts: Message[number][] = [];
    for (let node = holder.id + 1; node < tree.after(holder.id); node++) {
      if (tree.kind(node) === Kind.Text) parts.push(withParameters(sourceTextOf(tree, node), this.parameters).text);
      if (tree.kind(node) !== Kind.Element) continue;
      const query = this.queryOf(new SchemaElement(tree, node, holder.baseUri), holder);
      if (query) parts.push(query);
    }
    return parts;
  }

  private queryOf(element: SchemaElement, holder: SchemaElement): Message[number] | undefined {
    const { name } = element;
    if (name !== "" && !IN_TEXT.includes(name)) refuseElement(element, IN_TEXT, `in ${holder.tag}`);
    if (FORMS.has(name)) checkAttributes(element, this.faults);
    if (name === "name") return this.nameQuery(element);
    if (!name.endsWith("-of")) return undefined;
    const select = this.expression(element, "select");
    return (frame) => select.string(frame);
  }

  /** Schemas write both `path=".."`, as the standard has it, and `path="name(..)"`, as the XSLT skeleton needs it. */
  private nameQuery(element: SchemaElement): Message[number] {
    const path = this.optionalExpression(element, "path");
    return (frame) => {
      const item = path ? path.items(frame).at(0) : frame.item;
      if (item instanceof NodeItem) return item.name ? formatQName(item.name) : "";
      return item === undefined ? "" : path!.string(frame);
    };
  }
}
