import { readDocument, type XmlDocument } from "../syntax/document";
import { LoadError } from "../syntax/loader";
import { isSyntaxError, type Problem } from "../syntax/problem";
import type { Tree } from "../syntax/tree/tree";
import { fail, quoted } from "../xpath/errors";
import { isAbsoluteUri, resolveUri } from "../xpath/functions/uris";
import type { ExecutionOptions } from "./execution";

/** Why a file cannot be used: it is malformed, or a part of it could not be read. */
export function blockingProblem({ problems }: XmlDocument): Problem | undefined {
  return problems.find((each) => isSyntaxError(each) || each.incomplete);
}

export function absoluteUri(location: string, base: string | undefined): string {
  return base === undefined || isAbsoluteUri(location) ? location : resolveUri(location, base);
}

/** The documents of one execution. One file always gives the same nodes, even by two spellings. */
export class Documents {
  private readonly byUri = new Map<string, Tree>();
  private readonly prepared = new Map<Tree, Tree>();
  private readonly numbers = new WeakMap<Tree, number>();
  private numbered = 0;

  constructor(private readonly options: ExecutionOptions) {}

  /** Throws `LoadError`, or `XPathError` for a file that is not XML. */
  load(location: string, base: string | undefined): Tree {
    const uri = location === "" && base !== undefined ? base : absoluteUri(location, base);
    let tree = this.byUri.get(uri);
    if (!tree) this.byUri.set(uri, (tree = this.known(uri) ?? this.read(location, base)));
    return this.prepare(tree);
  }

  prepare(tree: Tree): Tree {
    let prepared = this.prepared.get(tree);
    if (!prepared) this.prepared.set(tree, (prepared = this.options.prepare?.(tree) ?? tree));
    return prepared;
  }

  /** Counts from 1 in each execution, so that generated ids are the same in every run. */
  numberOf(tree: Tree): number {
    if (!this.numbers.has(tree)) this.numbers.set(tree, ++this.numbered);
    return this.numbers.get(tree)!;
  }

  private known(uri: string): Tree | undefined {
    return this.options.known?.find((tree) => tree.uri === uri);
  }

  private read(location: string, base: string | undefined): Tree {
    const { loader } = this.options;
    if (!loader) throw new LoadError("unavailable", `${quoted(location)} cannot be read: no files are available here.`);
    const resource = loader.load({ location, base, purpose: "data" });
    const known = this.byUri.get(resource.uri) ?? this.known(resource.uri);
    if (known) return known;
    const document = readDocument(resource, { loader });
    const problem = blockingProblem(document);
    if (problem) fail("FODC0002", `${quoted(location)} cannot be read as XML. ${problem.message}`);
    this.byUri.set(resource.uri, document.tree);
    return document.tree;
  }
}
