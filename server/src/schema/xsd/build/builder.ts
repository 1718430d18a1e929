/** Makes components from definitions, each once and when it is first referred to. */
import { builtinType, builtinTypeNames } from "../../../datatypes/builtin-types";
import { XSD_NAMESPACE } from "../../../datatypes/builtins";
import { nearMiss } from "../../../datatypes/nearest";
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

/** These may be referred to with no import. */
const ALWAYS_KNOWN = [XSD_NAMESPACE, XSI_NAMESPACE, XML_NAMESPACE];

export class Builder {
  readonly version: XsdVersion;
  readonly definitions: Definitions;
  readonly schema: Schema;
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
    if (this.built.has(node)) {
      const known = this.built.get(node);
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
    if (!this.building.has(found) || (space === "type" && found.kind === "complexType" && !isComplexBase(node))) {
      return found;
    }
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
    const dead = this.assembly.dead.filter(({ namespace }) => namespace === name.uri);
    const nearest = dead.find((each) => each.node.document === node.document) ?? dead.at(0);
    const isNewType = what === "type" && name.uri === XSD_NAMESPACE && builtinType(name.local, "1.1");
    const place = node.place(attribute, text);
    if (isNewType && !this.allowsVersion11()) {
      node.report("undefined-component", `The type ${text} needs XSD 1.1.`, place);
    } else if (nearest) {
      // One of the dead references answers for all that is missing of a namespace.
      if (!dead.some(({ needed }) => needed)) nearest.needed = `the ${what} ${text}`;
    } else if (!this.definitions.refusedNames.has(name.local)) {
      const builtins = what === "type" ? ["anyType", ...builtinTypeNames(this.version)] : [];
      const names = [...known.keys(), ...builtins.map((local) => ({ uri: XSD_NAMESPACE, local }))];
      node.report("undefined-component", `There is no ${what} ${text}${this.hint(name, names, node, text)}`, place);
    }
    return this.gap();
  }

  private hint(
    name: XsdName,
    known: readonly { uri: string; local: string }[],
    node: SchemaNode,
    text: string,
  ): string {
    const namesake = known.find(({ local }) => local === name.local);
    if (namesake) {
      const prefix = [...node.prefixes].find(([, uri]) => uri === namesake.uri)?.[0];
      const advice = prefix
        ? `Did you mean ${prefix}:${name.local}?`
        : `There is one in ${namespaceWords(namesake.uri)}.`;
      return ` in ${namespaceWords(name.uri)}. ${advice}`;
    }
    const locals = known.filter(({ uri }) => uri === name.uri).map(({ local }) => local);
    const meant = this.gaps < HINTED_FAULTS ? nearMiss(name.local, locals) : undefined;
    if (meant) return `. Did you mean ${text.slice(0, text.indexOf(":") + 1)}${meant}?`;
    const way = name.uri === node.document.targetNamespace ? "include" : "import";
    return name.uri === XSD_NAMESPACE ? "." : `. If another file defines it, add an ${node.tagOf(way)} of that file.`;
  }
}

/** Looking for a near miss among thousands of names is slow, and past this many faults they are not misspellings. */
const HINTED_FAULTS = 50;

/** Anywhere else a complex type is either refused as such, or needed only later. */
function isComplexBase(node: SchemaNode): boolean {
  return node.parent?.kind === "complexContent" || node.parent?.kind === "simpleContent";
}
