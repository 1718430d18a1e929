/** Reads a schema and the files that it includes into one tree of elements, and checks its vocabulary. */
import { displayName } from "../../resources/locations";
import { readDocument } from "../../syntax/document";
import { loadFault } from "../../syntax/external";
import { type Loader, LoadError, type Resource } from "../../syntax/loader";
import { Kind } from "../../syntax/tree/node";
import { nameSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { blockingProblem } from "../../xslt/documents";
import { UNSUPPORTED } from "../../xslt/embedded";
import { SchemaElement } from "./element";
import { type Faults, suggestion } from "./faults";
import { FORMS, LATER_ATTRIBUTES, LATER_ELEMENTS } from "./vocabulary";

/** Files that each include the next one twice would never end. */
const MOST_ELEMENTS = 200_000;
const MOST_NESTED_FILES = 200;

export class SchemaReader {
  /** By URI. A file that is not XML has none. */
  readonly trees = new Map<string, Tree | undefined>();
  /** The targets of the includes that are being read. */
  private readonly open: SchemaElement[] = [];
  private count = 0;

  constructor(
    private readonly loader: Loader,
    private readonly faults: Faults,
  ) {}

  /** The root of a file, with its children. */
  readRoot(resource: Resource): SchemaElement | undefined {
    const tree = this.treeOf(resource);
    if (!tree) return undefined;
    const root = new SchemaElement(tree, tree.root);
    this.open.push(root);
    return this.faults.attempt(() => {
      if (!FORMS.has(root.name)) refuseRoot(root);
      return this.fill(root);
    });
  }

  /** What these elements come to, where those of `allowed` may stand. `where` names that place in a message. */
  expand(elements: readonly SchemaElement[], allowed: readonly string[], where: string): SchemaElement[] {
    return elements.flatMap((element) => {
      if (element.name === "" || this.count > MOST_ELEMENTS) return [];
      return this.faults.attempt(() => this.expandOne(element, allowed, where)) ?? [];
    });
  }

  private expandOne(element: SchemaElement, allowed: readonly string[], where: string): SchemaElement[] {
    const { name } = element;
    if (++this.count > MOST_ELEMENTS) element.fail("too-complex", "The includes come to too many elements.");
    if (name === "include" || (name === "extends" && element.attribute("href") !== undefined)) {
      return this.include(element, allowed, where);
    }
    if (!allowed.includes(name)) refuseElement(element, allowed, where);
    return [this.fill(element)];
  }

  private fill(element: SchemaElement): SchemaElement {
    const form = FORMS.get(element.name);
    if (!form) return element;
    checkAttributes(element, this.faults);
    if (!form.children) return element;
    for (const child of this.expand(element.written(), form.children, `in ${element.tag}`))
      element.children.push(child);
    return element;
  }

  /** `include` stands for its target, and `extends` for the target's children, as does an included `schema`. */
  private include(reference: SchemaElement, allowed: readonly string[], where: string): SchemaElement[] {
    const target = this.targetOf(reference);
    if (!target) return [];
    if (this.open.some(({ tree, id }) => tree === target.tree && id === target.id)) {
      reference.fail("circular-include", `${reference.attribute("href")} includes itself.`, "href");
    }
    if (this.open.length > MOST_NESTED_FILES) reference.fail("too-complex", "The includes nest too deeply.", "href");
    if (target.name === "") {
      reference.fail(
        "not-schematron",
        `${reference.attribute("href")} is not Schematron: it holds ${target.tag}.`,
        "href",
      );
    }
    const isSpliced = reference.name === "extends" || target.name === "schema";
    this.open.push(target);
    try {
      return this.expand(isSpliced ? target.written() : [target], allowed, where);
    } finally {
      this.open.pop();
    }
  }

  private targetOf(reference: SchemaElement): SchemaElement | undefined {
    const [, location, id] = /^(.*?)(?:#([^#/\\]*))?$/s.exec(reference.source("href").text.trim())!;
    const tree = location === "" ? reference.tree : this.load(location, reference);
    if (!tree) return undefined;
    if (!id) return new SchemaElement(tree, tree.root);
    for (let node = tree.root; node < tree.count; node++) {
      const isId = tree.kind(node) === Kind.Attribute && /^(xml:)?id$/.test(tree.name(node).qualified);
      if (isId && tree.value(node).trim() === id) return new SchemaElement(tree, tree.parent(node));
    }
    return reference.fail("unknown-id", `No element of ${displayName(tree.uri!)} has the id "${id}".`, "href");
  }

  private load(location: string, reference: SchemaElement): Tree | undefined {
    try {
      return this.treeOf(this.loader.load({ location, base: reference.baseUri, purpose: "grammar" }));
    } catch (error) {
      if (!(error instanceof LoadError)) throw error;
      this.faults.add({ ...loadFault(error, "unavailable-schema", true), ...reference.place("href") });
      return undefined;
    }
  }

  private treeOf(resource: Resource): Tree | undefined {
    if (!this.trees.has(resource.uri)) {
      const document = readDocument(resource, { loader: this.loader });
      const problem = blockingProblem(document);
      if (problem) this.faults.add({ ...problem, file: problem.file ?? document.tree });
      this.trees.set(resource.uri, problem ? undefined : document.tree);
    }
    return this.trees.get(resource.uri);
  }
}

export function checkAttributes(element: SchemaElement, faults: Faults): void {
  const { tree, tag } = element;
  const { required, optional } = FORMS.get(element.name)!;
  for (const attribute of tree.attributes(element.id)) {
    const { uri, local } = tree.name(attribute);
    if (uri !== "" || required.includes(local) || optional.includes(local)) continue;
    const place = { file: tree, ...nameSpan(tree, attribute) };
    if (LATER_ATTRIBUTES.includes(local)) {
      faults.error(place, UNSUPPORTED, `The attribute ${local} is Schematron 2025, and is not supported.`);
    } else {
      const advice = suggestion(local, [...required, ...optional]);
      faults.warn(place, "unexpected-attribute", `${tag} has no attribute ${local}, so it is ignored.${advice}`);
    }
  }
  for (const name of required) element.source(name);
}

export function refuseElement(element: SchemaElement, allowed: readonly string[], where: string): never {
  const { name, tag } = element;
  if (name.startsWith("xsl:")) element.fail(UNSUPPORTED, `${tag} is not supported ${where}.`);
  if (LATER_ELEMENTS.includes(name)) element.fail(UNSUPPORTED, `${tag} is Schematron 2025, and is not supported.`);
  if (FORMS.has(name)) element.fail("unexpected-element", `${tag} is not allowed ${where}.`);
  return element.fail("unexpected-element", `There is no ${tag} in Schematron.${suggestion(name, allowed)}`);
}

function refuseRoot(root: SchemaElement): never {
  if (root.name !== "" && !root.name.startsWith("xsl:")) refuseElement(root, ["schema"], "as the root");
  const expected = '<schema xmlns="http://purl.oclc.org/dsdl/schematron">';
  return root.fail("not-schematron", `This is not Schematron: its root is ${root.tag}, and should be ${expected}.`);
}
