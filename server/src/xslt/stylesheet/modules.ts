import { readDocument } from "../../syntax/document";
import { type Loader, LoadError, type Resource } from "../../syntax/loader";
import type { Tree } from "../../syntax/tree/tree";
import { absoluteUri, blockingProblem } from "../documents";
import { UNSUPPORTED, XsltError } from "../errors";
import { StyleElement } from "./element";
import { XSLT } from "./vocabulary";

/** Gives a loader that may read the usual places, and these files and folders (URIs) too. */
export type Access = (places: readonly string[]) => Loader;

/** A top-level element. Those that its module imports have the precedences from `lowestImported` up to its own. */
export interface TopLevel {
  readonly element: StyleElement;
  readonly precedence: number;
  readonly lowestImported: number;
  /** The element is the root of a simplified stylesheet (§2.3), and stands for a template that matches `/`. */
  readonly isSimplified: boolean;
}

/** Symbolic links can give one file endless names, and imports can multiply. */
const MAX_DEPTH = 100;
const MAX_INCLUSIONS = 10_000;

/** XSLT 1.0 §2.6: a stylesheet with all that it includes and imports. */
export class Modules {
  /** By rising precedence, and within one in the order in which they are written. */
  readonly topLevel: TopLevel[] = [];
  readonly trees = new Map<string, Tree>();
  readonly root: StyleElement;
  private precedence = 0;
  private inclusions = 0;

  constructor(
    resource: Resource,
    private readonly access: Access,
  ) {
    this.root = this.rootOf(resource);
    this.addLevel(this.root, []);
  }

  /** Where `document()` may read: the modules' common folder. If that is the root, one such below each of its folders. */
  get folders(): string[] {
    const common = new Map<string, string>();
    for (const uri of this.trees.keys()) {
      const top = /^file:\/\/[^/]*\/(?:[a-z](?::|%3A)\/)?(?:[^/]+\/)?/i.exec(uri)?.[0];
      if (top === undefined) continue;
      let folder = common.get(top) ?? uri.slice(0, uri.lastIndexOf("/") + 1);
      while (!uri.startsWith(folder)) folder = folder.slice(0, folder.lastIndexOf("/", folder.length - 2) + 1);
      common.set(top, folder);
    }
    return [...common.values()];
  }

  private addLevel(root: StyleElement, chain: readonly Tree[]): void {
    const lowestImported = this.precedence + 1;
    const own = this.gather(root, chain);
    const precedence = ++this.precedence;
    for (const element of own) {
      this.topLevel.push({ element, precedence, lowestImported, isSimplified: element.id === element.tree.root });
    }
  }

  /** Adds the module's imports, and returns its other elements. */
  private gather(root: StyleElement, outer: readonly Tree[]): StyleElement[] {
    if (root.xslName === "") return [root];
    const chain = [...outer, root.tree];
    let isAtStart = true;
    return root.elements().flatMap((element) => {
      if (element.xslName !== "import") {
        isAtStart &&= element.xslName === "";
        return element.xslName === "include" ? this.gather(this.follow(element, chain), chain) : element;
      }
      if (!isAtStart && root.surroundings.version < 3) {
        element.fail("XTSE0200", `${element.tag} must come before all other elements of the stylesheet.`);
      }
      this.addLevel(this.follow(element, chain), chain);
      return [];
    });
  }

  private follow(element: StyleElement, chain: readonly Tree[]): StyleElement {
    element.checkAttributes();
    const location = element.required("href").text.trim();
    const base = element.surroundings.baseUri;
    if (++this.inclusions > MAX_INCLUSIONS || chain.length > MAX_DEPTH) {
      element.fail("XPDY0130", "The stylesheet includes and imports too many modules.", "href");
    }
    try {
      const loader = this.access([absoluteUri(location.replaceAll("\\", "/"), base)]);
      const root = this.rootOf(loader.load({ location, base, purpose: "data" }));
      if (chain.includes(root.tree)) element.fail("XTSE0180", `${location} includes or imports itself.`, "href");
      return root;
    } catch (error) {
      if (error instanceof LoadError) element.fail("XTSE0165", error.message, "href");
      throw error;
    }
  }

  private rootOf(resource: Resource): StyleElement {
    const tree = this.trees.get(resource.uri) ?? this.parse(resource);
    const surroundings = { version: 1, namespaces: tree.namespacesInScope(tree.root), baseUri: resource.uri };
    const root = new StyleElement(tree, tree.root, surroundings);
    if (root.xslName === "stylesheet" || root.xslName === "transform") {
      root.required("version");
      root.checkAttributes();
    } else if (root.xslName === "package") {
      root.fail(UNSUPPORTED, `${root.tag} is XSLT 3.0, and is not supported.`);
    } else if (root.xslName !== "" || root.attribute("version", XSLT) === undefined) {
      root.fail(
        "XTSE0150",
        `This is not a stylesheet: its root must be <xsl:stylesheet> in the namespace ${XSLT}, or have xsl:version.`,
      );
    }
    return root;
  }

  private parse(resource: Resource): Tree {
    const document = readDocument(resource, { loader: this.access([absoluteUri(".", resource.uri)]) });
    const problem = blockingProblem(document);
    if (problem) {
      const { message, file = document.tree, start, end } = problem;
      throw new XsltError("XTSE0165", message, { file, start, end });
    }
    this.trees.set(resource.uri, document.tree);
    return document.tree;
  }
}
