import { listAlternatives, nearestFirst, quoted } from "../../datatypes/nearest";
import { isName, isNameToken } from "../../syntax/text/characters";
import type { AttributeDeclaration, Dtd, ElementDeclaration } from "../../syntax/dtd/dtd";
import { Flag, type NodeId } from "../../syntax/tree/node";
import { valueSpan } from "../../syntax/tree/spans";
import { attributeValue, collapseSpaces } from "../../syntax/values";
import type { Fault, KeyConstraint, ValidationContext } from "../grammar";
import { narrowed } from "../validation/findings";

const IDS: KeyConstraint = {
  fault: (id) => ({ code: "duplicate-id", message: `The ID ${quoted(id)} is used twice.` }),
};
const ID_REFERENCES: KeyConstraint = {
  refers: IDS,
  fault: (id) => ({ code: "unknown-id", message: `No element has the ID ${quoted(id)}.` }),
};
const NO_ATTRIBUTES: ReadonlyMap<string, AttributeDeclaration> = new Map();

/** What is wrong with the form of a value, in words that follow the attribute's name. */
export function formFault({ type, choices }: AttributeDeclaration, value: string): string | undefined {
  if (type === "CDATA") return undefined;
  if (type === "ENUMERATION" || type === "NOTATION") {
    if (choices.includes(value)) return undefined;
    const ordered = choices.length > 8 ? nearestFirst(value, choices) : choices;
    return `must be ${listAlternatives(ordered.map((choice) => quoted(choice)))}`;
  }
  const isList = type.endsWith("S");
  const tokens = isList ? value.split(" ") : [value];
  if (type.startsWith("NMTOKEN")) {
    if (tokens.every(isNameToken)) return undefined;
    return `must be ${isList ? "words" : "one word"} of letters, digits and ".-_:"`;
  }
  if (tokens.every((token) => isName(token) && !token.includes(":"))) return undefined;
  return `must be ${isList ? "names" : "a name"}: a letter or "_", then letters, digits and ".-_"`;
}

export class AttributeChecker {
  /** By element, the attributes that it must have. */
  private readonly required = new Map<ElementDeclaration, readonly string[]>();

  constructor(private readonly dtd: Dtd) {}

  check(element: NodeId, declaration: ElementDeclaration, context: ValidationContext): void {
    const { tree } = context;
    const declared = this.dtd.attributes.get(declaration.name) ?? NO_ATTRIBUTES;
    const end = tree.afterAttributes(element);
    let unexpected: NodeId[] | undefined;
    let requiredSeen = 0;
    for (let node = element + 1; node < end; node++) {
      const attribute = declared.get(tree.name(node).qualified);
      if (attribute?.presence === "required") requiredSeen++;
      if (attribute) this.checkValue(node, attribute, context);
      else (unexpected ??= []).push(node);
    }
    let required = this.required.get(declaration);
    if (!required) {
      required = [...declared.values()].filter(({ presence }) => presence === "required").map(({ name }) => name);
      this.required.set(declaration, required);
    }
    if (!unexpected && requiredSeen === required.length) return;
    const written = new Set(
      Array.from({ length: end - element - 1 }, (_, index) => tree.name(element + 1 + index).qualified),
    );
    context.reportAttributes(element, {
      unexpected: unexpected ?? [],
      missing: required.filter((name) => !written.has(name)).map((local) => ({ local })),
      allowed: [...declared.keys()].map((local) => ({ local })),
      declaration: declaration.place,
    });
  }

  private checkValue(node: NodeId, attribute: AttributeDeclaration, context: ValidationContext): void {
    const { tree } = context;
    const { name, type, presence } = attribute;
    if (attribute.declaredExternally && tree.dialect.standalone) checkStandalone(node, attribute, context);
    if (type === "CDATA" && presence !== "fixed") return;
    const value = type === "CDATA" ? tree.value(node) : collapseSpaces(tree.value(node));
    const report = (code: string, message: string): void =>
      context.report(context.place(node, "value"), declaredFault(attribute, code, message));
    const fault =
      presence === "fixed" && value !== attribute.value
        ? `must be ${quoted(attribute.value!)}`
        : formFault(attribute, value);
    if (fault !== undefined) {
      // A default of the wrong form is reported where it is declared.
      if (!tree.has(node, Flag.Derived) || value !== attribute.value)
        report("invalid-value", `"${name}" ${fault}, but is ${quoted(value)}.`);
    } else if (type === "ID") context.keys.add(IDS, value, context.place(node, "value"));
    else if (type === "IDREF" || type === "IDREFS") {
      const whole = context.place(node, "value");
      let start = 0;
      for (const id of value.split(" ")) {
        context.keys.add(ID_REFERENCES, id, narrowed(whole, value, { start, end: start + id.length }));
        start += id.length + 1;
      }
    } else if (type === "ENTITY" || type === "ENTITIES") {
      const unknown = value.split(" ").find((entity) => this.dtd.entities.get(entity)?.notation === undefined);
      if (unknown !== undefined)
        report("invalid-value", `${quoted(unknown)} is not an entity that the DTD declares with NDATA.`);
    }
  }
}

function declaredFault({ place }: AttributeDeclaration, code: string, message: string): Fault {
  return { code, message, related: [{ ...place, message: "The attribute is declared here." }] };
}

/** VC Standalone Document Declaration: no value may depend on a declaration in another file. */
function checkStandalone(node: NodeId, attribute: AttributeDeclaration, context: ValidationContext): void {
  const { tree } = context;
  if (tree.has(tree.parent(node), Flag.Derived)) return;
  const { start, end } = valueSpan(tree, node);
  const expand = !tree.has(node, Flag.Broken);
  if (
    !tree.has(node, Flag.Derived) &&
    attributeValue(tree.text.slice(start, end), tree.dialect, expand) === tree.value(node)
  )
    return;
  const message = `The document says standalone="yes", but the value of "${attribute.name}" depends on another file. Remove standalone="yes".`;
  context.report(context.place(node, "name"), declaredFault(attribute, "not-standalone", message));
}
