/** Makes components from definitions, each once and when it is first referred to. */
import { builtinType } from "../../../datatypes/builtin-types";
import { XSD_NAMESPACE } from "../../../datatypes/builtins";

import type { SimpleType } from "../../../datatypes/simple-type";
import type { XsdVersion } from "../../../datatypes/version";
import { XML_NAMESPACE } from "../../../syntax/names";
import {
  ANY_TYPE,
  type ComplexType,
  type ElementDeclaration,
  type IdentityConstraint,
  type Schema,
  type TypeDefinition,
} from "../components";
import type { Assembly } from "../documents/assembly";
import { type Definitions, type Space, SPACE_WORDS } from "../documents/definitions";
import type { SchemaNode } from "../documents/schema-node";
import { namespaceWords, XSI_NAMESPACE, type XsdName } from "../names";
import { UndefinedReferences } from "./undefined-references";

/** These may be referred to with no import. */
const ALWAYS_KNOWN = [XSD_NAMESPACE, XSI_NAMESPACE, XML_NAMESPACE];

export class Builder {
  readonly version: XsdVersion;
  readonly definitions: Definitions;
  readonly schema: Schema;
  readonly undefinedReferences: UndefinedReferences;
  readonly complexTypes: ComplexType[] = [];
  /** All declarations, global and local. */
  readonly elements: ElementDeclaration[] = [];
  readonly constraints = new Map<XsdName, IdentityConstraint>();
  /** The components that lack a part, through a fault that is reported. Judging them further would echo it. */
  readonly incomplete = new Set<object>();
  /** Counts the parts found lacking, so that a component can tell whether any of its own were. */
  gaps = 0;
  private readonly built = new Map<SchemaNode, object | undefined>();
  private readonly building = new Set<SchemaNode>();

  constructor(private readonly assembly: Assembly) {
    this.version = assembly.version;
    this.definitions = assembly.definitions;
    this.undefinedReferences = new UndefinedReferences(assembly);
    this.schema = {
      version: this.version,
      names: this.definitions.names,
      namespaces: assembly.namespaces,
      elements: new Map(),
      attributes: new Map(),
      types: new Map(),
      simpleTypeSources: new Map(),
    };
  }

  get anySimpleType(): SimpleType {
    return builtinType("anySimpleType", this.version)!;
  }

  /** Whether what the schema has just been seen to use, which is new in XSD 1.1, is allowed. */
  allowsVersion11(): boolean {
    this.assembly.faults.wantsVersion11 = true;
    return this.version === "1.1";
  }

  /** The component of a node. A node is always given the same `make`. */
  once<Component extends object | undefined>(
    node: SchemaNode,
    make: (builder: Builder, node: SchemaNode) => Component,
  ): Component {
    const known = this.built.get(node);
    if (known || this.built.has(node)) {
      if (!known || this.incomplete.has(known)) this.gaps++;
      return known as Component;
    }
    const { gaps } = this;
    this.building.add(node);
    const component = make(this, node);
    this.building.delete(node);
    this.built.set(node, component);
    if (component && this.gaps > gaps) this.incomplete.add(component);
    return component;
  }

  /** The definition that an attribute, or one word of it, refers to. Says why if there is none. */
  find(space: Space, node: SchemaNode, attribute: string, text = node.value(attribute)): SchemaNode | undefined {
    if (text === undefined) return this.gap();
    const name = this.definitions.resolve(node, text);
    const found = this.definitions.selfReferences.get(node) ?? this.definitions.in(space).get(name);
    if (!found) return this.reportUndefined(SPACE_WORDS[space], this.definitions.in(space), node, attribute, text);
    this.checkImported(node, attribute, text);
    if (!this.building.has(found) || !isNeededAtOnce(found, node)) return found;
    const message = `The ${SPACE_WORDS[space]} ${text} is defined in terms of itself.`;
    node.report("circular-definition", message, node.place(attribute, text));
    return this.gap();
  }

  builtin(node: SchemaNode, text: string): TypeDefinition | undefined {
    const { uri, local } = this.definitions.resolve(node, text);
    if (uri !== XSD_NAMESPACE) return undefined;
    return local === "anyType" ? ANY_TYPE : builtinType(local, this.version);
  }

  /** Notes that a part is lacking. */
  gap(): undefined {
    this.gaps++;
    return undefined;
  }

  checkImported(node: SchemaNode, attribute: string, text: string): void {
    const { uri } = this.definitions.resolve(node, text);
    const { targetNamespace, imports } = node.document;
    if (uri === targetNamespace || imports.has(uri) || ALWAYS_KNOWN.includes(uri)) return;
    if (node.schema.document.imports.has(uri)) return;
    const message = `${text} is in ${namespaceWords(uri)}, which this file does not import. Add an ${node.tagOf("import")} for it.`;
    node.report("not-imported", message, node.place(attribute, text));
  }

  reportUndefined(
    what: string,
    known: ReadonlyMap<XsdName, unknown>,
    node: SchemaNode,
    attribute: string,
    text: string,
  ): undefined {
    const name = this.definitions.resolve(node, text);
    this.undefinedReferences.add({ what, text, name, node, place: node.place(attribute, text) }, known.keys());
    return this.gap();
  }
}

/** Attribute groups may hold each other in XSD 1.1. A complex type is needed at once only as a base. */
function isNeededAtOnce(definition: SchemaNode, reference: SchemaNode): boolean {
  if (definition.kind !== "complexType") return definition.kind !== "attributeGroup";
  return reference.parent?.kind === "complexContent" || reference.parent?.kind === "simpleContent";
}
