/** One walk over each document, which sorts its elements into declarations and types. */
import { builtinType } from "../../datatypes/builtin-types";
import { XSD_NAMESPACE } from "../../datatypes/builtins";
import { isLanguage } from "../../datatypes/values/language";
import { XSI_NAMESPACE } from "../../schema/xsd/names";
import { XML_NAMESPACE } from "../../syntax/names";
import type { Place } from "../../syntax/problem";
import { isNCName } from "../../syntax/text/characters";
import { Flag, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import { nameSpan, nodeSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { remembered } from "../navigation/graph";
import { type Child, Declaration, type Model, Shape } from "./model";
import { hasChildElement, NamedTypes } from "./named-types";
import type { ExpandedName, Names } from "./names";
import { ValueTypes } from "./value-types";

/** Something in a document that no schema can accept. */
export interface Obstacle extends Place {
  readonly message: string;
}

/** An element whose children are being walked. */
interface Frame {
  readonly end: NodeId;
  readonly shape: Shape;
  readonly order: number[];
}

const XML_ATTRIBUTES = new Map<string, (value: string) => boolean>([
  ["lang", (value) => value === "" || isLanguage(value)],
  ["space", (value) => value === "default" || value === "preserve"],
  ["base", (value) => builtinType("anyURI", "1.0")!.accepts(value)],
  ["id", isNCName],
]);

export class Survey implements Model {
  readonly elements = new Map<ExpandedName, Declaration>();
  readonly attributes = new Map<ExpandedName, ValueTypes>();
  readonly types: Shape[] = [];
  /** The first of each kind. */
  readonly obstacles = new Map<string, Obstacle>();
  hasOddXmlAttribute = false;
  private readonly declarations: Declaration[] = [];
  /** By the element's name, then by the kind of type and its home. */
  private readonly shared = new Map<ExpandedName, Map<string, Shape>>();
  private readonly named: NamedTypes;
  private tree!: Tree;
  private namesById: ExpandedName[] = [];

  constructor(
    trees: readonly Tree[],
    private readonly names: Names,
  ) {
    this.named = new NamedTypes(trees, names);
    for (const tree of trees) this.walk(tree);
    for (const declaration of this.declarations) this.settle(declaration);
    this.types = this.types.concat(this.named.definitions);
  }

  private walk(tree: Tree): void {
    this.tree = tree;
    this.namesById = this.names.of(tree);
    const open: Frame[] = [];
    for (let node = tree.root, end = tree.after(node); node < end;) {
      const parent = open.at(-1);
      if (tree.kinds[node] !== Kind.Element) parent!.shape.noteText(this.textKind(node++));
      else {
        const frame = this.visit(node, parent);
        if (frame) open.push(frame);
        node = frame ? tree.afterAttributes(node) : tree.after(node);
      }
      while (open.at(-1)?.end === node) {
        const { shape, order } = open.pop()!;
        shape.orders.set(order.join(), order);
      }
    }
  }

  private visit(element: NodeId, parent: Frame | undefined): Frame | undefined {
    const { tree } = this;
    const name = this.namesById[tree.nameIds[element]];
    const declaration = parent && !parent.shape.isOpen ? this.enterChild(parent, name) : this.global(name);
    const isParent = hasChildElement(tree, element);
    const shape = this.shapeOf(element, declaration, isParent);
    shape.count++;
    const content = tree.afterAttributes(element);
    let isNil = false;
    for (let node = element + 1; node < content; node++) {
      if (tree.kinds[node] !== Kind.Attribute) continue;
      if (tree.name(node).uri === XSI_NAMESPACE) isNil = this.readXsi(node, declaration) || isNil;
      else this.readAttribute(node, shape);
    }
    const end = tree.after(element);
    if (isParent) return { end, shape, order: [] };
    if (isNil) return undefined;
    if (!shape.orders.has("")) shape.orders.set("", []);
    for (let node = content; node < end && shape.text !== "words"; node++) shape.noteText(this.textKind(node));
    if (!shape.values.isSettled) shape.values.add(tree.value(element));
    return undefined;
  }

  /** A name of another namespace can only be declared in that one's file. */
  private enterChild({ shape, order }: Frame, name: ExpandedName): Declaration {
    const child = remembered(shape.children, name, (): Child => {
      const isLocal = name.uri === shape.home || name.uri === "";
      const declaration = isLocal ? this.declare(name, shape.home, false) : this.global(name);
      return { index: shape.children.size, declaration, repeats: false };
    });
    if (order.at(-1) === child.index) child.repeats = true;
    else order.push(child.index);
    return child.declaration;
  }

  private global(name: ExpandedName): Declaration {
    return remembered(this.elements, name, () => this.declare(name, name.uri, true));
  }

  private declare(name: ExpandedName, home: string, isGlobal: boolean): Declaration {
    const declaration = new Declaration(name, home, isGlobal);
    declaration.type = this.named.plans.get(name)?.declared;
    this.declarations.push(declaration);
    return declaration;
  }

  /** Parents of one name share a type wherever they stand, which keeps a recursive document's schema finite. */
  private shapeOf(element: NodeId, declaration: Declaration, isParent: boolean): Shape {
    const plan = this.named.plans.get(declaration.name);
    if (plan) {
      const type = this.names.typeOf(this.tree, element);
      return (type && this.named.shapes.get(type)) ?? plan.rest;
    }
    return isParent ? ((declaration.type ??= this.sharedShape(declaration, "parent")) as Shape) : declaration.leaves;
  }

  private sharedShape({ name, home }: Declaration, kind: "parent" | "leaf"): Shape {
    const shapes = remembered(this.shared, name, () => new Map<string, Shape>());
    return remembered(shapes, `${kind} ${home}`, () => {
      const shape = new Shape(home, name.local);
      this.types.push(shape);
      return shape;
    });
  }

  private settle(declaration: Declaration): void {
    const { leaves } = declaration;
    if (leaves.attributes.size > 0) declaration.type ??= this.sharedShape(declaration, "leaf");
    if (declaration.type instanceof Shape) declaration.type.merge(leaves);
  }

  private readAttribute(attribute: NodeId, shape: Shape): void {
    const { tree } = this;
    const name = this.namesById[tree.nameIds[attribute]];
    const use = shape.attribute(name);
    // A reader that passes over the DTD does not see its defaults.
    if (!tree.has(attribute, Flag.Derived)) use.count++;
    const values = name.uri === "" ? use.values : remembered(this.attributes, name, () => new ValueTypes());
    if (!values.isSettled) values.add(tree.value(attribute));
    if (name.uri !== XML_NAMESPACE || XML_ATTRIBUTES.get(name.local)?.(tree.value(attribute))) return;
    this.hasOddXmlAttribute = true;
    if (!shape.isOpen) return;
    this.report(attribute, `In an element of the type xs:anyType, xml:${name.local} must have a standard value.`);
  }

  /** Returns whether the attribute makes its element nil. */
  private readXsi(attribute: NodeId, declaration: Declaration): boolean {
    const { tree } = this;
    const { local, qualified } = tree.name(attribute);
    const element = tree.parent(attribute);
    if (local === "type") this.checkType(attribute, element);
    else if (!/^(nil|schemaLocation|noNamespaceSchemaLocation)$/.test(local)) {
      this.report(attribute, `There is no attribute ${qualified}.`);
    }
    if (local !== "nil") return false;
    declaration.isNillable = true;
    const value = tree.value(attribute).trim();
    const isNil = value === "true" || value === "1";
    if (!isNil && value !== "false" && value !== "0") this.report(attribute, `${qualified} must be true or false.`);
    if (isNil && (hasChildElement(tree, element) || tree.value(element) !== "")) {
      this.report(attribute, "An element that is nil must be empty.");
    }
    return isNil;
  }

  private checkType(attribute: NodeId, element: NodeId): void {
    const { tree } = this;
    const name = this.names.typeOf(tree, element);
    if (!name) return this.report(attribute, "xsi:type needs a name with a declared prefix.");
    if (name.uri !== XSD_NAMESPACE || name.local === "anyType") return;
    const type = builtinType(name.local, "1.0");
    if (!type) return this.report(attribute, `XML Schema has no type ${name.local}.`);
    const isSimple =
      !hasChildElement(tree, element) &&
      tree.attributes(element).every((node) => tree.name(node).uri === XSI_NAMESPACE);
    const mayBeNil = tree.attribute(element, "nil", XSI_NAMESPACE) !== NONE;
    if (isSimple && (mayBeNil || type.accepts(tree.value(element), this.names.prefixesAt(tree, element)))) return;
    this.report(attribute, `The element is not a valid xs:${name.local}.`);
  }

  /** Some validators take a CDATA section for text even if it holds only white space. */
  private textKind(node: NodeId): Shape["text"] {
    const { tree } = this;
    if (tree.kinds[node] !== Kind.Text && tree.kinds[node] !== Kind.EmptyText) return "none";
    if (tree.has(node, Flag.Blank)) return "space";
    const { start, end } = nodeSpan(tree, node);
    return /[^ \t\r\n]/.test(tree.value(node)) || tree.text.slice(start, end).includes("<![") ? "words" : "space";
  }

  private report(attribute: NodeId, message: string): void {
    remembered(this.obstacles, message, () => ({ ...nameSpan(this.tree, attribute), file: this.tree, message }));
  }
}
