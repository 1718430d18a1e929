/** Reads the XML syntax (§3). */
import { listAlternatives, nearMiss, quoted } from "../../../datatypes/nearest";
import type { PrefixResolver } from "../../../datatypes/values/qname";
import { collapseWhiteSpace } from "../../../datatypes/values/white-space";
import type { Place } from "../../../syntax/problem";
import type { Tree } from "../../../syntax/tree/tree";
import type { Faults } from "../faults";
import type { NameClass, Wildcard } from "../name-class";
import type { Parameter } from "./datatypes";
import type { FileReference, GrammarFiles } from "./files";
import { checkAttributeNames, checkWildcard, isSchemaName } from "./names";
import {
  type Combinator,
  combined,
  type DefinitionNode,
  type PatternNode,
  RELAXNG_NAMESPACE,
  START,
  unreadable,
} from "./nodes";
import { XmlElement } from "./xml-element";

const PATTERNS = [
  ...["element", "attribute", "ref", "text", "choice", "group", "optional", "zeroOrMore", "oneOrMore", "interleave"],
  ...["mixed", "list", "data", "value", "empty", "notAllowed", "parentRef", "externalRef", "grammar"],
];
const NAME_CLASSES = ["name", "anyName", "nsName", "choice"];
const NO_NAMES: NameClass = { kind: "choice", members: [] };

/** `namespace` is the one that the file inherits. */
export function readXml(tree: Tree, namespace: string, files: GrammarFiles): PatternNode | undefined {
  const root = new XmlElement(tree.root, { tree, faults: files.faults, namespace, library: "", base: tree.uri });
  if (tree.name(tree.root).uri === RELAXNG_NAMESPACE) return new XmlReader(files).pattern(root, undefined);
  const message = `This is not a RELAX NG schema: its root must be in the namespace "${RELAXNG_NAMESPACE}".`;
  files.faults.gap(root.place, "not-a-schema", message);
  return undefined;
}

class XmlReader {
  private readonly faults: Faults;

  constructor(private readonly files: GrammarFiles) {
    this.faults = files.faults;
  }

  pattern(element: XmlElement, parent: XmlElement | undefined): PatternNode {
    const node = this.accept(element, parent, PATTERNS) ? this.bare(element) : undefined;
    return node ? element.annotate(node) : unreadable(element.place);
  }

  private bare(element: XmlElement): PatternNode | undefined {
    const { tag: kind } = element;
    if (kind === "value") return this.value(element);
    const children = element.children();
    switch (kind) {
      case "element":
      case "attribute":
        return this.named(kind, element, children);
      case "group":
      case "interleave":
      case "choice":
        return this.patterns(kind, element, children);
      case "optional":
      case "zeroOrMore":
      case "oneOrMore":
      case "list":
      case "mixed":
        return { kind, content: this.patterns("group", element, children), place: element.place };
      case "data":
        return this.data(element, children);
      case "grammar":
        return { kind, definitions: this.definitions(element, children, true), place: element.place };
    }
    this.refuse(children, element, "which must be empty");
    if (kind === "empty" || kind === "text" || kind === "notAllowed") return { kind, place: element.place };
    if (kind === "ref" || kind === "parentRef") {
      const name = element.name("name");
      return name === undefined ? undefined : { kind, name, place: element.valuePlace("name") };
    }
    const reference = this.reference(element);
    return reference && this.files.external(reference);
  }

  private patterns(kind: Combinator, parent: XmlElement, children: readonly XmlElement[]): PatternNode {
    if (children.length === 0) {
      const advice = parent.tag === "element" ? "<empty/> or <text/>" : "<element> or <ref>";
      const message = `<${parent.tag}> is incomplete. Expected a pattern, such as ${advice}.`;
      this.faults.gap(parent.place, "missing-element", message);
    }
    const members = children.map((child) => this.pattern(child, parent));
    return combined(kind, members, parent.place);
  }

  private named(kind: "element" | "attribute", element: XmlElement, children: XmlElement[]): PatternNode | undefined {
    const written = element.attribute("name");
    let place = element.valuePlace("name");
    let names: NameClass;
    if (written !== undefined) {
      // §4.8: the name of an attribute inherits no namespace.
      const namespace = kind === "attribute" ? (element.attribute("ns") ?? "") : element.namespace;
      names = this.qualifiedName(written, element, namespace, place);
    } else if (children.length > 0 && NAME_CLASSES.includes(children[0].tag)) {
      place = children[0].tag === "name" ? children[0].valuePlace() : children[0].place;
      names = this.nameClass(children.shift()!, element);
    } else {
      element.required("name");
      return undefined;
    }
    if (kind === "element") return { kind, names, content: this.patterns("group", element, children), place };
    checkAttributeNames(names, place, this.faults);
    this.refuse(children.slice(1), element, "which takes one pattern");
    const content: PatternNode = children.length > 0 ? this.pattern(children[0], element) : { kind: "text", place };
    return { kind, names, content, place };
  }

  private nameClass(element: XmlElement, parent: XmlElement): NameClass {
    if (!this.accept(element, parent, NAME_CLASSES)) return NO_NAMES;
    const { tag, namespace } = element;
    if (tag === "name") return this.qualifiedName(element.text(), element, namespace, element.valuePlace());
    if (tag === "choice") return this.nameChoice(element);
    const exception = this.exception(element, element.children());
    const except = exception && this.nameChoice(exception);
    const wildcard: Wildcard = tag === "anyName" ? { kind: tag, except } : { kind: "nsName", uri: namespace, except };
    checkWildcard(wildcard, element.place, this.faults);
    return wildcard;
  }

  private nameChoice(element: XmlElement): NameClass {
    const members = element.children().map((child) => this.nameClass(child, element));
    if (members.length === 0) {
      const message = `<${element.tag}> is incomplete. Expected <name>, <anyName> or <nsName>.`;
      this.faults.gap(element.place, "missing-element", message);
    }
    return members.length === 1 ? members[0] : { kind: "choice", members };
  }

  private qualifiedName(written: string, element: XmlElement, namespace: string, place: Place): NameClass {
    const text = collapseWhiteSpace(written);
    const parts = text.split(":");
    if (parts.length > 2 || !parts.every(isSchemaName)) {
      this.faults.error(place, "invalid-value", `${quoted(text)} is not an XML name.`);
      return NO_NAMES;
    }
    const uri = parts.length === 1 ? namespace : element.tree.namespacesInScope(element.node).get(parts[0]);
    if (uri !== undefined) return { kind: "name", uri, local: parts[parts.length - 1] };
    this.faults.error(
      place,
      "undeclared-prefix",
      `The prefix "${parts[0]}" is not declared. Add xmlns:${parts[0]}="…".`,
    );
    return NO_NAMES;
  }

  private exception(
    parent: XmlElement,
    children: readonly XmlElement[],
    others: string[] = [],
  ): XmlElement | undefined {
    if (children.length === 0 || !this.accept(children[0], parent, [...others, "except"])) return undefined;
    this.refuse(children.slice(1), parent, "which ends with its <except>");
    return children[0];
  }

  private value(element: XmlElement): PatternNode | undefined {
    const isTyped = element.attribute("type") !== undefined;
    const name = isTyped ? element.name("type") : "token";
    if (name === undefined) return undefined;
    const type = { library: isTyped ? element.library : "", name, place: element.valuePlace("type") };
    return this.files.datatypes.value(type, element.text(), element.valuePlace(), (): PrefixResolver => {
      const scope = element.tree.namespacesInScope(element.node).set("", element.namespace);
      return (prefix) => scope.get(prefix);
    });
  }

  private data(element: XmlElement, children: XmlElement[]): PatternNode | undefined {
    const parameters: Parameter[] = [];
    while (children.at(0)?.tag === "param") {
      const child = children.shift()!;
      child.checkAttributes();
      const name = child.name("name");
      if (name !== undefined) parameters.push({ name, value: child.text(), place: child.valuePlace("name") });
    }
    const exception = this.exception(element, children, ["param"]);
    const except = exception && this.patterns("choice", exception, exception.children());
    const name = element.name("type");
    if (name === undefined) return undefined;
    const type = { library: element.library, name, place: element.valuePlace("type") };
    return this.files.datatypes.data(type, parameters, except);
  }

  private definitions(parent: XmlElement, children: readonly XmlElement[], mayInclude: boolean): DefinitionNode[] {
    const allowed = ["start", "define", "div", ...(mayInclude ? ["include"] : [])];
    return children.flatMap((child) => {
      if (!this.accept(child, parent, allowed)) return [];
      if (child.tag === "div") return this.definitions(child, child.children(), mayInclude);
      if (child.tag !== "include") return this.definition(child) ?? [];
      const overrides = this.definitions(child, child.children(), false);
      const reference = this.reference(child);
      return reference ? this.files.include(reference, overrides) : overrides;
    });
  }

  private definition(element: XmlElement): DefinitionNode | undefined {
    const name = element.tag === "start" ? START : element.name("name");
    const children = element.children();
    if (name === START) this.refuse(children.splice(1), element, "which takes one pattern");
    const body = this.patterns("group", element, children);
    if (name === undefined) return undefined;
    return element.annotate({ name, combine: this.combine(element), body, place: element.valuePlace("name") });
  }

  private combine(element: XmlElement): DefinitionNode["combine"] {
    const written = element.attribute("combine");
    const combine = written === undefined ? undefined : collapseWhiteSpace(written);
    if (combine === undefined || combine === "choice" || combine === "interleave") return combine;
    const message = `The value ${quoted(combine)} of combine must be "choice" or "interleave".`;
    this.faults.gap(element.valuePlace("combine"), "not-in-enumeration", message);
    return undefined;
  }

  private reference(element: XmlElement): FileReference | undefined {
    const href = element.required("href");
    const { base, namespace } = element;
    return href === undefined ? undefined : { href, base, namespace, place: element.valuePlace("href") };
  }

  private accept(element: XmlElement, parent: XmlElement | undefined, allowed: readonly string[]): boolean {
    if (allowed.includes(element.tag)) {
      element.checkAttributes();
      return true;
    }
    const expected = listAlternatives([nearMiss(element.tag, allowed) ?? allowed].flat().map((tag) => `<${tag}>`));
    const where = parent ? `in <${parent.tag}>` : "as the root";
    this.faults.gap(
      element.place,
      "unexpected-element",
      `<${element.tag}> is not allowed ${where}. Expected ${expected}.`,
    );
    return false;
  }

  private refuse(extra: readonly XmlElement[], parent: XmlElement, why: string): void {
    if (extra.length === 0) return;
    this.faults.gap(
      extra[0].place,
      "unexpected-element",
      `<${extra[0].tag}> is not allowed in <${parent.tag}>, ${why}.`,
    );
  }
}
