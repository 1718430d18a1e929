/** Plans the types of elements that have `xsi:type`: each type that is named must derive from the declared one. */
import { XSD_NAMESPACE } from "../../datatypes/builtins";
import { XSI_NAMESPACE } from "../../schema/xsd/names";
import { Kind, type NodeId } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { append, reachable, remembered } from "../navigation/graph";
import { Shape } from "./model";
import type { ExpandedName, Names } from "./names";

interface Usage {
  readonly types: Set<ExpandedName>;
  /** Some have no `xsi:type`. */
  hasUntyped: boolean;
  /** Some have children or attributes. */
  isComplex: boolean;
  /** Some have text and no children. */
  hasValue: boolean;
}

export interface Plan {
  /** What the element is declared with. */
  readonly declared: Shape | ExpandedName;
  /** Takes the elements that name no type of the schema's own. */
  readonly rest: Shape;
}

export class NamedTypes {
  /** By the element's name. */
  readonly plans = new Map<ExpandedName, Plan>();
  /** By a type's name, the shape that takes its elements. */
  readonly shapes = new Map<ExpandedName, Shape>();
  readonly definitions: Shape[] = [];
  private readonly usages = new Map<ExpandedName, Usage>();

  constructor(
    trees: readonly Tree[],
    private readonly names: Names,
  ) {
    if (!trees.some((tree) => tree.names.all.some(({ uri, local }) => uri === XSI_NAMESPACE && local === "type")))
      return;
    for (const tree of trees) this.survey(tree);
    const users = new Map<ExpandedName, ExpandedName[]>();
    for (const [element, { types }] of this.usages) for (const type of types) append(users, type, element);
    for (const [element, { types }] of this.usages) {
      if (types.size === 0 || this.plans.has(element)) continue;
      // A type has one base, so the elements that share a type must share the declared type too.
      const family = reachable([element], (member) => this.ownTypes([member]).flatMap((type) => users.get(type)!));
      const plan = this.plan(family);
      for (const member of family) this.plans.set(member, plan);
    }
  }

  private survey(tree: Tree): void {
    const names = this.names.of(tree);
    for (let node = 0; node < tree.count; node++) {
      if (tree.kind(node) !== Kind.Element) continue;
      const usage = remembered(this.usages, names[tree.nameIds[node]], () => {
        return { types: new Set<ExpandedName>(), hasUntyped: false, isComplex: false, hasValue: false };
      });
      const type = this.names.typeOf(tree, node);
      if (type) usage.types.add(type);
      else usage.hasUntyped = true;
      const isParent = hasChildElement(tree, node);
      usage.isComplex ||= isParent || tree.attributes(node).some((each) => tree.name(each).uri !== XSI_NAMESPACE);
      usage.hasValue ||= !isParent && tree.afterAttributes(node) < tree.after(node);
    }
  }

  private plan(family: readonly ExpandedName[]): Plan {
    const usages = family.map((element) => this.usages.get(element)!);
    const own = this.ownTypes(family);
    const builtIn = usages.flatMap(({ types }) => [...types]).filter(({ uri }) => uri === XSD_NAMESPACE);
    if (builtIn.length > 0) {
      for (const type of own) this.shapes.set(type, this.define(type));
      const rest = Object.assign(new Shape("", ""), { isOpen: true });
      const isAny = own.length > 0 || usages[0].isComplex || builtIn.some(({ local }) => local === "anyType");
      if (!isAny && builtIn.length === 1 && !usages[0].hasUntyped) return { declared: builtIn[0], rest };
      return { declared: this.names.intern(XSD_NAMESPACE, isAny ? "anyType" : "anySimpleType"), rest };
    }
    const base = new Shape(family[0].uri || own[0].uri, family[0].local);
    // Only an empty base lets each type have content of its own; else the base has it all.
    base.isAbstract = !usages.some(({ hasUntyped, hasValue }) => hasUntyped || hasValue);
    this.definitions.push(base);
    for (const type of own) {
      const shape = Object.assign(this.define(type), { base });
      this.shapes.set(type, base.isAbstract ? shape : base);
    }
    return { declared: base, rest: base };
  }

  private ownTypes(elements: readonly ExpandedName[]): ExpandedName[] {
    const types = new Set(elements.flatMap((element) => [...this.usages.get(element)!.types]));
    return [...types].filter(({ uri }) => uri !== XSD_NAMESPACE);
  }

  private define(name: ExpandedName): Shape {
    const shape = Object.assign(new Shape(name.uri, name.local), { name });
    this.definitions.push(shape);
    return shape;
  }
}

export function hasChildElement(tree: Tree, element: NodeId): boolean {
  for (let node = element + 1, end = tree.after(element); node < end; node++) {
    if (tree.kinds[node] === Kind.Element) return true;
  }
  return false;
}
