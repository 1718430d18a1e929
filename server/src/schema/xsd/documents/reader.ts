/** Reads a schema file's tree into nodes, and checks it against the vocabulary. What is refused is left out. */
import { XSD_NAMESPACE } from "../../../datatypes/builtins";
import { listAlternatives, nearestFirst, nearMiss } from "../../../datatypes/nearest";
import { isLanguage } from "../../../datatypes/values/language";
import { collapseWhiteSpace } from "../../../datatypes/values/white-space";
import type { XsdVersion } from "../../../datatypes/version";
import { XML_NAMESPACE } from "../../../syntax/names";
import type { Place } from "../../../syntax/problem";
import { isSpace } from "../../../syntax/text/characters";
import { Flag, Kind, type NodeId, NONE } from "../../../syntax/tree/node";
import { nameSpan, nodeSpan, valueSpan } from "../../../syntax/tree/spans";
import type { Tree } from "../../../syntax/tree/tree";
import { quoted } from "../../../xpath/errors";
import { namespaceWords } from "../names";
import { admits, VERSIONING_NAMESPACE } from "./conditional";
import { type SchemaDocument, SchemaNode } from "./schema-node";
import { holdsAnything, type Role, roleNamed } from "./vocabulary";

/** Building a schema recurses over its nesting, so that is bounded here. */
const MAX_DEPTH = 400;

export class SchemaReader {
  /** The names of global definitions that were refused. References to them are not faults of their own. */
  readonly refusedNames: string[] = [];
  private readonly tree: Tree;
  private readonly ids = new Map<string, SchemaNode>();
  private readonly missingPrefixes = new Set<string>();

  constructor(
    private readonly document: SchemaDocument,
    private readonly version: XsdVersion,
  ) {
    this.tree = document.tree;
  }

  read(): SchemaNode {
    const root = this.create(this.tree.root, undefined);
    if (this.isIncluded(root)) this.fill(root, "schema", 0);
    return root;
  }

  private create(element: NodeId, parent: SchemaNode | undefined): SchemaNode {
    const { tree } = this;
    const prefixes = parent && !tree.has(element, Flag.Declares) ? parent.prefixes : tree.namespacesInScope(element);
    return new SchemaNode(this.document, element, tree.name(element).local, parent, prefixes);
  }

  private isIncluded(node: SchemaNode): boolean {
    const { tree } = this;
    for (let attribute = node.id + 1, end = tree.afterAttributes(node.id); attribute < end; attribute++) {
      if (tree.name(attribute).uri === VERSIONING_NAMESPACE && !admits(node, attribute, this.version)) return false;
    }
    return true;
  }

  private fill(node: SchemaNode, roleName: string, depth: number): void {
    const role = roleNamed(roleName);
    this.readAttributes(node, role);
    if (depth > MAX_DEPTH) node.report("too-complex", `The schema is nested more than ${MAX_DEPTH} elements deep.`);
    else if (!holdsAnything(roleName)) this.readChildren(node, role, depth);
  }

  private readAttributes(node: SchemaNode, role: Role): void {
    const { tree } = this;
    for (let attribute = node.id + 1, end = tree.afterAttributes(node.id); attribute < end; attribute++) {
      if (tree.kinds[attribute] !== Kind.Attribute) continue;
      const { uri, local } = tree.name(attribute);
      if (uri === XML_NAMESPACE && local === "lang") this.checkLanguage(node, attribute);
      if (uri !== "" && uri !== XSD_NAMESPACE) continue;
      const rule = uri === "" ? role.attributes.get(local) : undefined;
      if (!rule || !this.isInVersion(rule)) {
        this.refuseAttribute(node, attribute, role, rule !== undefined);
        continue;
      }
      const text = rule.kind.keepsSpace ? tree.value(attribute) : collapseWhiteSpace(tree.value(attribute));
      const fault = rule.kind.fault(text, this.version, node.prefixes);
      node.set(rule.name, fault ? undefined : text);
      if (fault) this.refuseValue(node, local, text, fault);
      else if (local === "id") this.addId(node, text);
    }
    for (const required of role.requiredAttributes) {
      if (!node.has(required)) node.reportMissing("missing-attribute", `the attribute ${required}`);
    }
  }

  private refuseValue(node: SchemaNode, attribute: string, text: string, requirement: string): void {
    if (attribute === "name") this.refusedNames.push(text.slice(text.indexOf(":") + 1));
    // One declaration mends every use of a prefix.
    if (requirement.includes("xmlns:") && this.missingPrefixes.has(requirement)) return;
    this.missingPrefixes.add(requirement);
    node.report("invalid-value", `The value ${quoted(text)} of ${attribute} must be ${requirement}.`, attribute);
  }

  private checkLanguage(node: SchemaNode, attribute: NodeId): void {
    const text = this.tree.value(attribute);
    if (text === "" || isLanguage(collapseWhiteSpace(text))) return;
    const message = `The value "${text}" of xml:lang must be a language code, such as en or de-CH.`;
    node.report("invalid-value", message, { ...valueSpan(this.tree, attribute), file: this.tree });
  }

  private addId(node: SchemaNode, id: string): void {
    const first = this.ids.get(id);
    if (!first) this.ids.set(id, node);
    else
      node.report("duplicate-id", `The id "${id}" is already used.`, "id", {
        ...first.place("id"),
        message: "First used here",
      });
  }

  private isInVersion({ isVersion11 }: { readonly isVersion11: boolean }): boolean {
    if (isVersion11) this.document.faults.wantsVersion11 = true;
    return !isVersion11 || this.version === "1.1";
  }

  private refuseAttribute(node: SchemaNode, attribute: NodeId, role: Role, needsVersion11: boolean): void {
    const { qualified } = this.tree.name(attribute);
    const meant = nearMiss(qualified, role.attributes.keys());
    const where = node.isGlobal && node.has("name") ? `a global ${node.tag}` : `this ${node.tag}`;
    const message = needsVersion11
      ? `The attribute ${qualified} needs XSD 1.1.`
      : `The attribute ${qualified} is not allowed on ${where}.${meant ? ` Did you mean ${meant}?` : ""}`;
    node.isDamaged = true;
    node.report("unexpected-attribute", message, { ...nameSpan(this.tree, attribute), file: this.tree });
  }

  private readChildren(node: SchemaNode, role: Role, depth: number): void {
    const { tree } = this;
    /** The first child in each slot. */
    const filled: (SchemaNode | undefined)[] = [];
    let reached = 0;
    for (let id = tree.firstChild(node.id); id !== NONE; id = tree.nextSibling(id)) {
      if (tree.kinds[id] === Kind.Text && !tree.has(id, Flag.Blank)) this.checkText(node, id);
      if (tree.kinds[id] !== Kind.Element) continue;
      const child = this.create(id, node);
      if (!this.isIncluded(child)) continue;
      const rules = tree.name(id).uri === XSD_NAMESPACE ? role.children.get(child.kind) : undefined;
      if (!rules || !this.isInVersion(rules[0])) {
        this.refuseChild(node, child, role, rules !== undefined);
        continue;
      }
      const rule = rules.find(({ slot }) => slot >= reached) ?? rules[0];
      const rival = role.slots[rule.slot].repeats ? undefined : filled[rule.slot];
      if (rival) {
        const what = rival.kind === child.kind ? `only one ${child.tag}` : `${rival.tag} or ${child.tag}, but not both`;
        child.report("unexpected-element", `${node.tag} may have ${what}.`);
        continue;
      }
      // Whatever stands before these does not belong in the type at all, which is reported when it is built.
      if (rule.slot < reached && child.kind !== "simpleContent" && child.kind !== "complexContent") {
        const later = filled.find((other, slot) => other && slot > rule.slot)!;
        child.report("misplaced-element", `${child.tag} must come before ${later.tag}.`);
      }
      // An annotation that may stand anywhere says nothing about the order of the rest.
      if (rules.length === 1) filled[(reached = rule.slot)] ??= child;
      if (child.kind === "annotation" && this.isPlainAnnotation(id)) continue;
      this.fill(child, rule.role, depth + 1);
      if (child.kind !== "annotation") node.children.push(child);
    }
    role.slots.forEach(({ kinds, isRequired }, slot) => {
      if (!isRequired || filled[slot]) return;
      node.reportMissing("missing-element", listAlternatives(kinds.map((kind) => node.tagOf(kind))));
    });
  }

  /** Half of a large schema is documentation with no attributes, which cannot be wrong. */
  private isPlainAnnotation(annotation: NodeId): boolean {
    const { tree } = this;
    for (let id = annotation + 1, end = tree.after(annotation); id < end; id = tree.after(id)) {
      if (tree.kinds[id] === Kind.Text && tree.has(id, Flag.Blank)) continue;
      const { uri, local } = tree.name(id);
      const isDocumentation = tree.kinds[id] === Kind.Element && local === "documentation" && uri === XSD_NAMESPACE;
      if (!isDocumentation || tree.afterAttributes(id) > id + 1) return false;
    }
    return true;
  }

  private refuseChild(node: SchemaNode, child: SchemaNode, role: Role, needsVersion11: boolean): void {
    const { tree } = this;
    const name = tree.attribute(child.id, "name");
    if (name !== NONE) this.refusedNames.push(tree.value(name));
    node.isDamaged = true;
    const kinds = [...role.children].filter(([, [rule]]) => this.version === "1.1" || !rule.isVersion11);
    const expected = nearestFirst(child.kind, new Map(kinds).keys()).map((kind) => node.tagOf(kind));
    let message = `${child.tag} is not allowed in ${node.tag}. Expected ${listAlternatives(expected, 6)}.`;
    if (needsVersion11) message = `${child.tag} in ${node.tag} needs XSD 1.1.`;
    else if (role.children.has(child.kind)) {
      message = `${child.tag} is in ${namespaceWords(tree.name(child.id).uri)}. Expected ${node.tagOf(child.kind)}.`;
    }
    child.report("unexpected-element", message);
  }

  private checkText(node: SchemaNode, text: NodeId): void {
    if (collapseWhiteSpace(this.tree.value(text)) === "") return;
    const message = `Text is not allowed in ${node.tag}. Put it in a comment or in ${node.tagOf("documentation")}.`;
    node.report("unexpected-text", message, this.trimmedPlace(text));
  }

  private trimmedPlace(text: NodeId): Place {
    let { start, end } = nodeSpan(this.tree, text);
    const source = this.tree.text.slice(start, end);
    for (let index = 0; isSpace(source.charCodeAt(index)); index++) start++;
    for (let index = source.length - 1; isSpace(source.charCodeAt(index)); index--) end--;
    return { start, end, file: this.tree };
  }
}
