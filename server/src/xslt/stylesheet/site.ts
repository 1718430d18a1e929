import { compileValueTemplate, Expression, type ExpressionScope, type ValueTemplate } from "../expression";
import type { Instruction } from "../execution";
import { Pattern } from "../pattern";
import type { SourceText } from "../source-text";
import type { Declarations } from "./declarations";
import type { StyleElement } from "./element";

export type Content = readonly (StyleElement | SourceText)[];

/** An element that is being compiled, with the names that it can see. */
export class Site {
  constructor(
    readonly element: StyleElement,
    readonly declarations: Declarations,
    private readonly compileBody: (site: Site, content: Content) => Instruction,
    readonly locals: readonly string[] = [],
  ) {}

  get scope(): ExpressionScope {
    return this.declarations.scope(this.element.surroundings, this.locals);
  }

  at(element: StyleElement, locals = this.locals): Site {
    return new Site(element, this.declarations, this.compileBody, locals);
  }

  body(content: Content = this.element.content()): Instruction {
    return this.compileBody(this, content);
  }

  expression(attribute: string): Expression {
    return new Expression(this.element.required(attribute), this.scope);
  }

  /** For an attribute that may be left out, and then stands for `fallback`. */
  expressionOr(attribute: string, fallback: string): Expression {
    if (this.element.has(attribute)) return this.expression(attribute);
    return new Expression({ text: fallback, place: () => this.element.place() }, this.scope);
  }

  pattern(attribute: string): Pattern {
    return new Pattern(this.element.required(attribute), this.scope);
  }

  valueTemplate(attribute: string): ValueTemplate {
    return compileValueTemplate(this.element.required(attribute), this.scope);
  }

  optionalValueTemplate(attribute: string): ValueTemplate | undefined {
    return this.element.has(attribute) ? this.valueTemplate(attribute) : undefined;
  }
}
