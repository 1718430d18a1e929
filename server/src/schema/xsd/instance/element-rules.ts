/** Start tags: which declaration and type govern an element, XSD 1.1 part 1 §3.3.4. */
import { listAlternatives, nearMiss } from "../../../datatypes/nearest";
import { type NodeId, NONE } from "../../../syntax/tree/node";
import type { ElementDescription } from "../../description";
import type { DeclaredName, ElementRule, OpenElement, ValidationContext } from "../../grammar";
import {
  ANY_TYPE,
  type ElementDeclaration,
  elementContentOf,
  membersOf,
  type TypeDefinition,
  typeWords,
  type Wildcard,
} from "../components";
import { isDerived } from "../derivation";
import { namespaceWords, XSI_NAMESPACE, type XsdName } from "../names";
import { TypeTable } from "./alternatives";
import { TypedSubtree } from "./assertions";
import { checkAttributes, type SeenAttribute } from "./attributes";
import { describeElement, describeGlobal } from "./describe";
import { Frame } from "./frame";
import type { XsdGrammar } from "./grammar";
import { advance, type Cursor, tableOf, takeAttributes, Tuple } from "./keys";
import { Plan } from "./plan";
import type { Selection } from "./selection";
import { inherit } from "./start-tag";
import { link, nodeWords } from "./values";
import { readXsiNil, readXsiType } from "./xsi";

export class DeclarationRule implements ElementRule {
  private readonly typeTable: TypeTable | undefined;
  private readonly plans = new Map<TypeDefinition, Plan>();
  private readonly nilPlans = new Map<TypeDefinition, Plan>();
  /** Set once it is known that, with no xsi attribute, every such element has this plan and no fault in its name. */
  private usual: Plan | undefined;
  private description: ElementDescription | undefined;

  constructor(
    private readonly grammar: XsdGrammar,
    readonly declaration: ElementDeclaration | undefined,
  ) {
    this.typeTable = declaration?.alternatives.length ? new TypeTable(declaration.alternatives) : undefined;
  }

  /** The hot path. A valid element that no key or assertion looks at gets a shared frame. */
  open(element: NodeId, outer: OpenElement, context: ValidationContext): Frame {
    const { tree } = context;
    const { grammar, declaration } = this;
    const parent = outer as Frame;
    const end = tree.afterAttributes(element);
    let plan = this.usual;
    for (let node = element + 1; node < end; node++) {
      const name = grammar.nameOf(tree, node);
      if (name === grammar.xsiType || name === grammar.xsiNil) plan = undefined;
    }
    plan ??= this.choosePlan(element, parent, context);
    if (!plan) return grammar.skipped;

    let { selection } = parent;
    if (!selection.isIdle) selection = selection.child(declaration?.name ?? grammar.nameOf(tree, element));
    if (declaration && declaration.constraints.length > 0) {
      selection = selection.enter(declaration.constraints);
      for (const constraint of declaration.constraints) context.keys.openScope(tableOf(constraint));
    }
    if (plan.isObserved || parent.watch || parent.inherited || selection.targets.length > 0) {
      return openObserved(element, end, plan, selection, parent, context);
    }
    if (end > element + 1 || plan.requiredCount > 0) checkAttributes(element, end, plan, undefined, undefined, context);
    return plan.frameFor(selection);
  }

  describe(): ElementDescription | undefined {
    const { grammar, declaration } = this;
    if (!declaration) return undefined;
    const type = declaration.alternatives.find(({ test }) => !test)?.type ?? declaration.type;
    return (this.description ??= describeElement(new Plan(grammar, declaration, type, false)));
  }

  /** Undefined when the element's type is unknown, so that any fault in it would be a guess. */
  private choosePlan(element: NodeId, parent: Frame, context: ValidationContext): Plan | undefined {
    const { tree } = context;
    const { grammar, declaration } = this;
    const alternative = this.typeTable?.select(tree, element, parent.inherited);
    const declared = alternative?.type ?? declaration?.type ?? ANY_TYPE;
    const typeAttribute = tree.attribute(element, "type", XSI_NAMESPACE);
    const type =
      typeAttribute === NONE ? declared : readXsiType(typeAttribute, declaration, declared, grammar, context);
    if (!type) return undefined;
    const fault = this.whyUnusable(type, element, context);
    if (fault) {
      const related = link(alternative?.source ?? declaration?.source);
      context.report(context.place(element, "name"), { ...fault, related });
      return undefined;
    }
    const nilAttribute = tree.attribute(element, "nil", XSI_NAMESPACE);
    const isNil = nilAttribute !== NONE && readXsiNil(nilAttribute, declaration, grammar, context);
    const plans = isNil ? this.nilPlans : this.plans;
    let plan = plans.get(type);
    if (!plan) plans.set(type, (plan = new Plan(grammar, declaration, type, isNil)));
    if (!this.typeTable && type === declared && !isNil) this.usual = plan;
    return plan;
  }

  private whyUnusable(
    type: TypeDefinition,
    element: NodeId,
    context: ValidationContext,
  ): { code: string; message: string } | undefined {
    const tag = nodeWords(context.tree, element);
    const spell = (name: XsdName): string => context.spell(name, element, "element");
    if (this.declaration?.isAbstract) {
      const members = membersOf(this.declaration).filter(({ isAbstract }) => !isAbstract);
      const advice = listAlternatives(members.map(({ name }) => `<${spell(name)}>`));
      return { code: "abstract-element", message: `${tag} is abstract.${advice && ` Use ${advice} in its place.`}` };
    }
    if (type.variety === "union" && type.memberTypes.length === 0) {
      return { code: "error-type", message: `${tag} is not allowed like this: the schema gives it the type xs:error.` };
    }
    if (type.variety !== "complex" || !type.isAbstract) return undefined;
    const concrete = [...this.grammar.schema.types].filter(
      ([, each]) => !(each.variety === "complex" && each.isAbstract) && isDerived(each, type),
    );
    const advice = listAlternatives(concrete.map(([name]) => spell(name)));
    const message = `${tag} has ${typeWords(type)}, which is abstract.${advice && ` Set xsi:type to ${advice}.`}`;
    return { code: "abstract-type", message };
  }
}

/** Opens an element that a key, an assertion or a descendant's type alternative looks at. */
function openObserved(
  element: NodeId,
  end: NodeId,
  plan: Plan,
  selection: Selection,
  parent: Frame,
  context: ValidationContext,
): Frame {
  const seen: SeenAttribute[] = [];
  const ids = plan.gathersIds ? new Set<string>() : undefined;
  const isSound = checkAttributes(element, end, plan, seen, ids, context);
  const outer = parent.watch;
  const cursors: Cursor[] = outer?.cursors.length
    ? advance(outer.cursors, plan.grammar.nameOf(context.tree, element))
    : [];
  for (const cursor of cursors) takeAttributes(cursor, seen, context);

  const tuples: Tuple[] = [];
  for (const target of selection.targets) {
    const tuple = new Tuple(target);
    const { fields } = target.constraint;
    const waiting = cursors.length;
    for (let field = 0; field < fields.length; field++) {
      const cursor = { tuple, field, points: fields[field].paths };
      takeAttributes(cursor, seen, context);
      if (!fields[field].isInStartTag) cursors.push(cursor);
    }
    if (cursors.length > waiting) tuples.push(tuple);
    else tuple.finish(element, isSound, context);
  }

  const subtree = outer?.subtree ?? (plan.assertions.length > 0 ? new TypedSubtree() : undefined);
  subtree?.open(element, seen, isSound);
  const inherited = plan.passesAttributes ? inherit(parent.inherited, seen) : parent.inherited;
  const parentIds = plan.simple?.hasIds ? outer?.ids : undefined;
  if (cursors.length > 0 || subtree || ids || parentIds) {
    return new Frame(plan, selection, inherited, { tuples, cursors, subtree, ids, parentIds });
  }
  return inherited ? new Frame(plan, selection, inherited) : plan.frameFor(selection);
}

export class WildcardRule implements ElementRule {
  constructor(
    private readonly grammar: XsdGrammar,
    private readonly process: Wildcard["process"],
  ) {}

  open(element: NodeId, parent: OpenElement, context: ValidationContext): Frame {
    const { grammar } = this;
    if (this.process === "skip") return grammar.skipped;
    const name = grammar.nameOf(context.tree, element);
    const declaration = grammar.schema.elements.get(name);
    const hasType = declaration !== undefined || context.tree.attribute(element, "type", XSI_NAMESPACE) !== NONE;
    if (!hasType && this.process === "strict") {
      this.reportUndeclared(element, context);
      return grammar.skipped;
    }
    const frame = grammar.ruleOf(declaration).open(element, parent, context);
    if (grammar.schema.version === "1.1" && hasType && frame !== grammar.skipped) {
      this.checkConsistent(element, name, frame.plan.type, (parent as Frame).plan.type, context);
    }
    return frame;
  }

  describe(name: DeclaredName): ElementDescription | undefined {
    return describeGlobal(this.grammar, name);
  }

  private reportUndeclared(element: NodeId, context: ValidationContext): void {
    const { uri, local } = context.tree.name(element);
    const { namespaces, elements } = this.grammar.schema;
    const tag = nodeWords(context.tree, element);
    const meant = nearMiss(
      local,
      [...elements.keys()].filter((name) => name.uri === uri).map((name) => name.local),
    );
    const hint = meant ? ` Did you mean <${context.spell({ uri, local: meant }, element, "element")}>?` : "";
    const message = namespaces.has(uri)
      ? `${tag} is not declared in the schema for ${namespaceWords(uri)}.${hint}`
      : `${tag} must be declared, but there is no schema for ${namespaceWords(uri)}.`;
    context.report(context.place(element, "name"), { code: "undeclared-element", message });
  }

  /** §3.4.4.2, clause 5: a wildcard cannot give a name another type than the parent's type, or a base of it, does. */
  private checkConsistent(
    element: NodeId,
    name: XsdName,
    type: TypeDefinition,
    parentType: TypeDefinition,
    context: ValidationContext,
  ): void {
    let local: ElementDeclaration | undefined;
    for (let outer: TypeDefinition | undefined = parentType; outer && !local; outer = outer.base) {
      local = this.grammar.declarationsIn(elementContentOf(outer)).get(name);
    }
    if (!local || isDerived(type, local.type)) return;
    const message = `${nodeWords(context.tree, element)} has ${typeWords(type)} here, but its parent declares it with ${typeWords(local.type)}.`;
    context.report(context.place(element, "name"), { code: "inconsistent-type", message, related: link(local.source) });
  }
}

/** Checks an element by the declaration that its parent has for it elsewhere, or else by a global one. */
export class MisplacedRule implements ElementRule {
  constructor(private readonly grammar: XsdGrammar) {}

  open(element: NodeId, parent: OpenElement, context: ValidationContext): Frame {
    const { grammar } = this;
    if (!(parent instanceof Frame) || parent === grammar.skipped) return grammar.skipped;
    const name = grammar.nameOf(context.tree, element);
    const siblings = grammar.declarationsIn(elementContentOf(parent.plan.type));
    const declaration = siblings.get(name) ?? grammar.schema.elements.get(name);
    return declaration && !declaration.isAbstract
      ? grammar.ruleOf(declaration).open(element, parent, context)
      : grammar.skipped;
  }

  describe(name: DeclaredName): ElementDescription | undefined {
    return describeGlobal(this.grammar, name);
  }
}
