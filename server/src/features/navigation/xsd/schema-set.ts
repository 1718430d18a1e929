/** XSD files and how they include and import each other. Files are read as they are needed. */
import { canonicalUri } from "../../../resources/locations";
import { BUILT_IN_SCHEMAS } from "../../../schema/xsd/documents/built-in";
import { readDocument } from "../../../syntax/document";
import { LoadError, type Resource, type ResourceRequest } from "../../../syntax/loader";
import type { NodeId } from "../../../syntax/tree/node";
import type { Tree } from "../../../syntax/tree/tree";
import { append, reachable, remembered, walk } from "../graph";
import { attributeText } from "../passage";
import type { NavigationContext } from "../subject";
import { isSchemaElement, type Mention, readXsdFile, type Space, type XsdFile } from "./mentions";

/** A file in a target namespace. A chameleon is one part for each namespace that includes it. */
export interface Part {
  readonly file: XsdFile;
  readonly namespace: string;
}

/** A mention as one part reads it. There is one object for each. */
export interface Use {
  readonly part: Part;
  readonly mention: Mention;
}

export interface ComponentName {
  readonly space: Space;
  readonly uri: string;
  readonly local: string;
}

export function nameOf({ part, mention }: Use): ComponentName {
  return { space: mention.space, uri: mention.uri ?? part.namespace, local: mention.word.text };
}

export function hasName(use: Use, { space, uri, local }: ComponentName): boolean {
  const name = nameOf(use);
  return name.local === local && name.space === space && name.uri === uri;
}

export class SchemaSet {
  private readonly files = new Map<string, XsdFile | undefined>();
  private readonly parts = new Map<XsdFile, Map<string, Part>>();
  private readonly uses = new Map<Part, Map<Mention, Use>>();
  private readonly links = new Map<Part, Part[]>();
  /** The namespaces that a part imports without getting a file. */
  private readonly openImports = new Map<Part, string[]>();
  private readonly users = new Map<Part, Part[]>();
  private everything: Part[] | undefined;

  constructor(
    private readonly current: XsdFile,
    private readonly context: NavigationContext,
  ) {
    this.files.set(canonicalUri(current.tree.uri ?? ""), current);
  }

  partOf(file: XsdFile, namespace = file.namespace): Part {
    const parts = remembered(this.parts, file, () => new Map<string, Part>());
    return remembered(parts, namespace, () => ({ file, namespace }));
  }

  use(part: Part, mention: Mention): Use {
    const uses = remembered(this.uses, part, () => new Map<Mention, Use>());
    return remembered(uses, mention, () => ({ part, mention }));
  }

  named(part: Part, local: string): Use[] {
    return (part.file.named.get(local) ?? []).map((mention) => this.use(part, mention));
  }

  /** Every part that the file at hand or the workspace leads to. */
  all(): Part[] {
    if (this.everything) return this.everything;
    const others = [...(this.context.workspaceFiles?.("xsd") ?? [])].flatMap((resource) => this.parse(resource) ?? []);
    const roots = [this.current, ...others].map((file) => this.partOf(file));
    this.everything = reachable(roots, (part) => this.linksOf(part));
    for (const part of this.everything) for (const used of this.linksOf(part)) append(this.users, used, part);
    return this.everything;
  }

  /** The part and all that it includes and imports, nearest first. */
  below(parts: readonly Part[]): Iterable<Part> {
    return walk(parts, (part) => this.linksOf(part));
  }

  /** The parts of every schema that this one is in. */
  around(part: Part): Iterable<Part> {
    this.all();
    return this.below(reachable([part], (inner) => this.users.get(inner) ?? []));
  }

  /**
   * The definitions that a name means in a part: the nearest below it; else, as a file may rely on the one that
   * includes it, those in the schemas that it is in; else any, if its namespace is imported without a file.
   */
  definitions(part: Part, name: ComponentName, except?: (use: Use) => boolean): Use[] {
    const definedIn = (other: Part): Use[] =>
      this.named(other, name.local).filter((use) => isDefinition(use.mention) && hasName(use, name) && !except?.(use));
    for (const other of this.below([part])) {
      const found = definedIn(other);
      if (found.length > 0) return found;
    }
    const found = [...this.around(part)].flatMap(definedIn);
    return found.length === 0 && this.openImports.get(part)?.includes(name.uri) ? this.all().flatMap(definedIn) : found;
  }

  private linksOf(part: Part): Part[] {
    const { tree, root } = part.file;
    return remembered(this.links, part, () =>
      tree.children(root).flatMap((node) => this.follow(part, tree, node) ?? []),
    );
  }

  private follow(part: Part, tree: Tree, node: NodeId): Part | undefined {
    const kind = tree.name(node).local;
    if (!isSchemaElement(tree, node) || !/^(include|import|redefine|override)$/.test(kind)) return undefined;
    const location = attributeText(tree, node, "schemaLocation");
    const namespace = attributeText(tree, node, "namespace");
    if (BUILT_IN_SCHEMAS.has(namespace ?? "") && /:/.test(location ?? ":")) return undefined;
    const file = this.load({ location, namespace, base: tree.uri, purpose: "grammar" });
    if (!file && kind === "import") append(this.openImports, part, namespace ?? "");
    return file && this.partOf(file, kind === "import" ? file.namespace : file.namespace || part.namespace);
  }

  private load(request: ResourceRequest): XsdFile | undefined {
    const { loader } = this.context;
    const uri = loader.resolve(request);
    if (uri === undefined) return undefined;
    return remembered(this.files, uri, () => {
      try {
        return this.parse(loader.load(request));
      } catch (error) {
        if (error instanceof LoadError) return undefined;
        throw error;
      }
    });
  }

  private parse(resource: Resource): XsdFile | undefined {
    return remembered(this.files, canonicalUri(resource.uri), () => readXsdFile(readDocument(resource).tree));
  }
}

export function isDefinition({ role }: Mention): boolean {
  return role === "global" || role === "redefinition";
}
