import { splitList } from "../../datatypes/values/white-space";
import type { Severity } from "../../syntax/problem";
import type { SchemaElement } from "./element";
import { suggestion } from "./faults";
import type { ActivePattern, Assertion, Note, Rule, Variable } from "./program";
import { type Scope, VARIABLE_ELEMENTS, variableName } from "./scope";
import { namesNeededToFail } from "./vacuity";

/** What a rule can refer to. */
export interface Referents {
  readonly namespaces: ReadonlyMap<string, string>;
  readonly diagnostics: ReadonlyMap<string, SchemaElement>;
  readonly properties: ReadonlyMap<string, SchemaElement>;
  /** Those of the rule's own pattern. */
  readonly abstractRules: ReadonlyMap<string, SchemaElement>;
}

/** Yields after each assertion, as one rule may have hundreds. */
export function* compileRule(
  element: SchemaElement,
  pattern: ActivePattern,
  outer: Scope,
  referents: Referents,
): Generator<void, Rule> {
  const { faults } = outer;
  const context = outer.source(element, "context").text;
  const body = faults.attempt(() => bodyOf(element, referents)) ?? [];
  const variables: Variable[] = [];
  const assertions: Assertion[] = [];
  let scope = outer;
  for (const child of body) {
    faults.attempt(() => {
      if (child.name === "assert" || child.name === "report") {
        assertions.push(compileAssertion(child, element, scope, referents));
      } else if (VARIABLE_ELEMENTS.includes(child.name)) {
        const [before, name] = [scope, variableName(child, referents.namespaces)];
        if (before.locals.includes(name)) child.fail("duplicate-variable", `This rule already has a $${name}.`, "name");
        // Even a faulty variable is known from here on, so that its uses are not faults too.
        scope = before.withLocal(name);
        variables.push(before.variable(child, name));
      }
    });
    yield;
  }
  return { pattern, element, context, variables, assertions };
}

/** The rule's children, with those of each abstract rule that it extends in their place, once. */
function bodyOf(rule: SchemaElement, { abstractRules }: Referents): SchemaElement[] {
  const body: SchemaElement[] = [];
  const taken = new Set<SchemaElement>();
  const open = [{ rule, rest: rule.children.toReversed() }];
  while (open.length > 0) {
    const child = open.at(-1)!.rest.pop();
    if (!child) open.pop();
    else if (child.name !== "extends") body.push(child);
    else {
      const id = child.source("rule").text.trim();
      const message = `This pattern has no abstract rule "${id}".${suggestion(id, abstractRules.keys())}`;
      const base = abstractRules.get(id) ?? child.fail("unknown-id", message, "rule");
      if (open.some((each) => each.rule === base))
        child.fail("circular-rule", `The rule "${id}" extends itself.`, "rule");
      if (!taken.has(base)) open.push({ rule: base, rest: base.children.toReversed() });
      taken.add(base);
    }
  }
  return body;
}

function compileAssertion(element: SchemaElement, rule: SchemaElement, scope: Scope, referents: Referents): Assertion {
  const notes = (attribute: "diagnostics" | "properties", noun: string): Note[] =>
    splitList(element.attribute(attribute) ?? "").map((id) => {
      const known = referents[attribute];
      const note =
        known.get(id) ??
        element.fail("unknown-id", `There is no ${noun} "${id}".${suggestion(id, known.keys())}`, attribute);
      return { element: note, message: scope.message(note) };
    });
  const [test, isReport] = [scope.expression(element, "test"), element.name === "report"];
  return {
    element,
    isReport,
    id: element.token("id"),
    severity: severityOf(levelOf(element) ?? levelOf(rule) ?? ""),
    test,
    neededNames: isReport ? [] : namesNeededToFail(test.syntax),
    subject: scope.optionalExpression(element, "subject") ?? scope.optionalExpression(rule, "subject"),
    message: scope.message(element),
    diagnostics: notes("diagnostics", "diagnostic"),
    properties: notes("properties", "property"),
  };
}

function levelOf(element: SchemaElement): string | undefined {
  return element.token("flag") ?? element.token("role") ?? element.token("severity");
}

function severityOf(level: string): Severity {
  if (/^(warn|warning|nonfatal)$/i.test(level)) return "warning";
  return /^(info|information)$/i.test(level) ? "info" : "error";
}
