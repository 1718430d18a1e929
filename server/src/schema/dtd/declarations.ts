/** The validity constraints on a DTD's own declarations. */
import { quoted } from "../../datatypes/nearest";
import type { AttributeDeclaration, Dtd } from "../../syntax/dtd/dtd";
import type { Place, Problem } from "../../syntax/problem";
import { findAmbiguity } from "../content/determinism";
import { toProblem } from "../validation/findings";
import { formFault } from "./attributes";
import { toParticle } from "./grammar";

export function declarationProblems(dtd: Dtd): Problem[] {
  const problems = [...dtd.faults];
  const report = (place: Place, message: string, code = "invalid-declaration"): void => {
    problems.push(toProblem("dtd", place, { code, message }));
  };
  const checkNotation = (name: string, place: Place): void => {
    if (dtd.isComplete && !dtd.notations.has(name))
      report(place, `The notation "${name}" is not declared.`, "undeclared-notation");
  };
  for (const { notation, place } of dtd.entities.values()) if (notation !== undefined) checkNotation(notation, place);
  for (const [element, list] of dtd.attributes) {
    const attributes = [...list.values()];
    for (const type of ["ID", "NOTATION"]) {
      const second = attributes.filter((attribute) => attribute.type === type).at(1);
      if (second) report(second.place, `<${element}> may have only one attribute of the type ${type}.`);
    }
    for (const attribute of attributes) {
      const fault = attributeFault(attribute, dtd.elements.get(element)?.content.kind === "empty");
      if (fault !== undefined) report(attribute.place, fault);
      if (attribute.type === "NOTATION") for (const name of attribute.choices) checkNotation(name, attribute.place);
    }
  }
  return problems;
}

function attributeFault(attribute: AttributeDeclaration, isOnEmpty: boolean): string | undefined {
  const { name, type, value, choices } = attribute;
  if (type === "ID" && value !== undefined)
    return `The ID "${name}" cannot have a default. Write #REQUIRED or #IMPLIED.`;
  if (type === "NOTATION" && isOnEmpty) return "An EMPTY element cannot have a NOTATION attribute.";
  if (name === "xml:space" && type !== "ENUMERATION")
    return "xml:space must be declared as (default | preserve), or as one of them.";
  if (name === "xml:space" && choices.some((choice) => choice !== "default" && choice !== "preserve")) {
    return 'xml:space can only be "default" or "preserve".';
  }
  const fault = value === undefined ? undefined : formFault(attribute, value);
  return fault && `The default of "${name}" ${fault}, but is ${quoted(value!)}.`;
}

/** XML 1.0 Appendix E. Such a model is still matched rightly here, but other parsers refuse it. */
export function ambiguityWarnings(dtd: Dtd): Problem[] {
  return [...dtd.elements.values()].flatMap(({ name, content, place }) => {
    if (content.kind !== "choice" && content.kind !== "sequence") return [];
    const rivals = findAmbiguity(toParticle(content), { names: (term) => [term] });
    if (!rivals) return [];
    const message = `The content of <${name}> is ambiguous: a <${rivals[0].term}> can match in two places.`;
    return [toProblem("dtd", place, { code: "ambiguous-content", message, severity: "warning" })];
  });
}
