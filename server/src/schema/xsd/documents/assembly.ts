/** Gathers a schema's files and their definitions: include, import, redefine and override, XSD 1.1 part 1 §4.2. */
import { XSD_NAMESPACE } from "../../../datatypes/builtins";
import { collapseWhiteSpace } from "../../../datatypes/values/white-space";
import type { XsdVersion } from "../../../datatypes/version";
import type { XmlDocument } from "../../../syntax/document";
import { LoadError, type Resource } from "../../../syntax/loader";
import { isSyntaxError } from "../../../syntax/problem";
import { NONE } from "../../../syntax/tree/node";
import { nameSpan } from "../../../syntax/tree/spans";
import type { Tree } from "../../../syntax/tree/tree";
import type { Steps } from "../../steps";
import { Faults } from "../faults";
import { NamePool, namespaceWords } from "../names";
import { BUILT_IN_SCHEMAS } from "./built-in";
import { Definitions, reportDuplicate, SPACE_WORDS, spaceOf } from "./definitions";
import type { SchemaFiles } from "./files";
import { SchemaReader } from "./reader";
import { redefine } from "./redefine";
import type { SchemaDocument, SchemaNode } from "./schema-node";

/** A reference that brought no file. */
export interface DeadReference {
  readonly node: SchemaNode;
  readonly namespace: string;
  /** Undefined when the fault lies elsewhere, and is reported already. */
  readonly error: LoadError | undefined;
  /** The first component that is missing for want of it: `the type Price`. */
  needed?: string;
}

/** The children of `override` elements that are in force, by kind and name. */
type Overrides = ReadonlyMap<string, SchemaNode>;
const NO_OVERRIDES: Overrides = new Map();

interface Part {
  readonly root: SchemaNode;
  /** The files that it includes, redefines or overrides. */
  readonly included: Set<Part>;
  readonly visits: Overrides[];
}

export class Assembly {
  readonly definitions = new Definitions(new NamePool());
  readonly namespaces = new Set<string>();
  readonly faults = new Faults();
  readonly dead: DeadReference[] = [];
  private readonly parts = new Map<Tree, Map<string, Part>>();
  /** Inner ones first. */
  private readonly redefines = new Map<SchemaNode, Part>();
  private readonly importsByNamespace: SchemaNode[] = [];
  private readonly builtInImports: SchemaNode[] = [];

  private constructor(
    private readonly files: SchemaFiles,
    readonly version: XsdVersion,
  ) {}

  static *of(roots: readonly Resource[], files: SchemaFiles, version: XsdVersion): Steps<Assembly> {
    const assembly = new Assembly(files, version);
    yield* assembly.gather(roots);
    return assembly;
  }

  private *gather(roots: readonly Resource[]): Steps {
    for (const root of roots) yield* this.addRoot(root);
    for (const node of this.importsByNamespace) {
      const namespace = node.value("namespace") ?? "";
      if (!this.namespaces.has(namespace)) yield* this.visit(this.load(node, namespace), NO_OVERRIDES);
    }
    const redefined = new Map([...this.redefines].map(([node, part]) => [node, documentsOf(part)]));
    for (const node of redefined.keys())
      for (const child of node.children) redefine(child, redefined, this.definitions);
    for (const [namespace, resource] of BUILT_IN_SCHEMAS) this.supplement(this.files.parse(resource).tree, namespace);
    for (const node of this.builtInImports) this.importBuiltIn(node);
  }

  /** The `schema` element of each file. */
  get roots(): SchemaNode[] {
    return [...this.parts.values()].flatMap((parts) => [...parts.values()].map(({ root }) => root));
  }

  /** A reference to a file that is not there is a warning, unless something is missing for want of it. */
  reportDeadReferences(): void {
    for (const { node, error, needed } of this.dead) {
      const hasLocation = node.has("schemaLocation");
      if (!error || (!hasLocation && !needed)) continue;
      const place = node.place(hasLocation ? "schemaLocation" : "namespace");
      const problem = { ...place, source: "schema", code: `schema-${error.reason}` } as const;
      const message = `${error.message} The schema needs it for ${needed}.`;
      if (needed) this.faults.add({ ...problem, severity: "error", message, incomplete: error.reason !== "missing" });
      else this.faults.add({ ...problem, severity: "warning", message: error.message });
    }
  }

  private *addRoot(resource: Resource): Steps {
    const document = this.files.parse(resource);
    const { tree } = document;
    const part = this.isSchema(document) ? this.partOf(tree, declaredNamespace(tree)) : undefined;
    // A file that an earlier root overrides stays overridden.
    if (part?.visits.length === 0) yield* this.visit(part, NO_OVERRIDES);
  }

  /** A local file may add to what is built in. Nothing is downloaded for it, and nothing is amiss without it. */
  private importBuiltIn(node: SchemaNode): void {
    const namespace = node.value("namespace")!;
    const location = node.value("schemaLocation");
    const base = node.document.tree.uri;
    this.namespaces.add(namespace);
    if (location === undefined || /:|^[/\\]{2}/.test(location) || !base?.startsWith("file:")) return;
    const document = this.files.load({ location, base, purpose: "grammar" });
    if (document instanceof LoadError || !document.isWellFormed) return;
    if (declaredNamespace(document.tree) === namespace) this.supplement(document.tree, namespace);
  }

  /** Adds those of a file's definitions that the schema does not have yet. */
  private supplement(tree: Tree, namespace: string): void {
    for (const node of this.partOf(tree, namespace).root.children) {
      const space = spaceOf(node);
      if (space && !this.definitions.in(space).has(this.definitions.nameOf(node))) this.definitions.add(space, node);
    }
  }

  private isSchema({ tree, problems, isWellFormed }: XmlDocument, reference?: SchemaNode): boolean {
    const root = tree.root === NONE ? undefined : tree.name(tree.root);
    if (reference && root?.local !== "schema") {
      const what = root ? `its root element is <${root.qualified}>` : "it is not XML";
      reference.report("not-a-schema", `${tree.uri} is not an XML Schema: ${what}.`, "schemaLocation");
      return false;
    }
    for (const problem of problems.filter(isSyntaxError)) this.faults.add({ file: tree, ...problem });
    if (!root || !isWellFormed) return false;
    if (root.local === "schema" && root.uri === XSD_NAMESPACE) return true;
    const message = `The root element of an XML Schema must be <schema> in ${namespaceWords(XSD_NAMESPACE)}, not <${root.local}> in ${namespaceWords(root.uri)}.`;
    this.faults.report({ ...nameSpan(tree, tree.root), file: tree }, "not-a-schema", message);
    return false;
  }

  private partOf(tree: Tree, targetNamespace: string): Part {
    let parts = this.parts.get(tree);
    if (!parts) this.parts.set(tree, (parts = new Map<string, Part>()));
    let part = parts.get(targetNamespace);
    if (part) return part;
    const isChameleon = declaredNamespace(tree) !== targetNamespace;
    const document: SchemaDocument = { tree, targetNamespace, isChameleon, imports: new Set(), faults: this.faults };
    const reader = new SchemaReader(document, this.version);
    parts.set(targetNamespace, (part = { root: reader.read(), included: new Set(), visits: [] }));
    for (const name of reader.refusedNames) this.definitions.refusedNames.add(name);
    if (part.root.value("targetNamespace") === "") {
      const message = "The target namespace cannot be empty. For no namespace, leave the attribute out.";
      part.root.report("invalid-value", message, "targetNamespace");
    }
    return part;
  }

  private *visit(part: Part | undefined, overrides: Overrides): Steps {
    if (!part || part.visits.some((earlier) => areSame(earlier, overrides))) return;
    part.visits.push(overrides);
    yield;
    this.namespaces.add(part.root.document.targetNamespace);
    for (const node of part.root.children) {
      const space = spaceOf(node);
      if (space) {
        const replacement = overrides.size > 0 ? overrides.get(overrideKey(node)) : undefined;
        if (replacement) replacement.host ??= part.root;
        this.definitions.add(space, replacement ?? node);
      } else if (node.kind === "import") yield* this.import(node);
      else if (node.kind !== "defaultOpenContent") yield* this.include(node, part, overrides);
    }
  }

  private *include(node: SchemaNode, including: Part, overrides: Overrides): Steps {
    const namespace = node.document.targetNamespace;
    if (!node.has("schemaLocation")) {
      this.dead.push({ node, namespace, error: undefined });
      return;
    }
    const part = this.load(node, namespace);
    if (!part) return;
    including.included.add(part);
    yield* this.visit(part, node.kind === "override" ? new Map([...overridesOf(node), ...overrides]) : overrides);
    if (node.kind === "redefine") this.redefines.set(node, part);
  }

  private *import(node: SchemaNode): Steps {
    const { imports, targetNamespace, isChameleon } = node.document;
    const namespace = node.value("namespace") ?? "";
    imports.add(namespace);
    if (node.value("namespace") === "") {
      node.report("invalid-import", "The namespace cannot be empty. For no namespace, leave it out.", "namespace");
    } else if (namespace === (isChameleon ? "" : targetNamespace)) {
      const message = `A schema cannot import its own namespace. Use ${node.tagOf("include")}.`;
      node.report("invalid-import", message, "namespace");
    }
    if (BUILT_IN_SCHEMAS.has(namespace)) this.builtInImports.push(node);
    else if (node.has("schemaLocation")) yield* this.visit(this.load(node, namespace), NO_OVERRIDES);
    else this.importsByNamespace.push(node);
  }

  private load(node: SchemaNode, namespace: string): Part | undefined {
    const isImport = node.kind === "import";
    const document = this.files.load({
      location: node.value("schemaLocation"),
      base: node.document.tree.uri,
      namespace: isImport && namespace !== "" ? namespace : undefined,
      purpose: "grammar",
    });
    const error = document instanceof LoadError ? document : undefined;
    if (!(document instanceof LoadError) && this.isSchema(document, node)) {
      const declared = declaredNamespace(document.tree);
      if (declared === namespace || (declared === "" && !isImport)) return this.partOf(document.tree, namespace);
      const advice = isImport ? "" : ` Use ${node.tagOf("import")} for another namespace.`;
      const message = `This file is a schema for ${namespaceWords(declared)}, but one for ${namespaceWords(namespace)} is needed here.${advice}`;
      node.report("wrong-target-namespace", message, "schemaLocation");
    }
    const isNeeded = node.kind === "redefine" && node.children.length > 0;
    this.dead.push({ node, namespace, error, needed: isNeeded ? "the definitions that it redefines" : undefined });
    return undefined;
  }
}

/** The file and all that it includes. */
function documentsOf(part: Part): Set<SchemaDocument> {
  const reached = new Set([part]);
  for (const { included } of reached) for (const inner of included) reached.add(inner);
  return new Set([...reached].map(({ root }) => root.document));
}

function declaredNamespace(tree: Tree): string {
  const attribute = tree.attribute(tree.root, "targetNamespace");
  return attribute === NONE ? "" : collapseWhiteSpace(tree.value(attribute));
}

function overrideKey(node: SchemaNode): string {
  return `${node.kind} ${node.value("name")}`;
}

function overridesOf(override: SchemaNode): Overrides {
  const overrides = new Map<string, SchemaNode>();
  for (const node of override.children) {
    if (node.value("name") === undefined) continue;
    const first = overrides.get(overrideKey(node));
    if (first) reportDuplicate(node, first, SPACE_WORDS[spaceOf(node)!]);
    else overrides.set(overrideKey(node), node);
  }
  return overrides;
}

function areSame(left: Overrides, right: Overrides): boolean {
  return left.size === right.size && [...left].every(([key, node]) => right.get(key) === node);
}
