import { plainDialect } from "./dialect";
import type { EntityOptions } from "./entities";
import { NameTable } from "./names";
import type { TokenProblem } from "./scan/lexer";
import { Scanner } from "./scan/scanner";
import { bindNamespaces } from "./structure/namespaces";
import { settle, type Settled, type Shape } from "./structure/settle";
import type { TextBuffer } from "./text/text-buffer";
import { DOCUMENT } from "./tree/node";
import { Tree } from "./tree/tree";

export interface ParseOptions extends EntityOptions {
  /** Where the document is, for its references to other files. */
  readonly uri?: string;
}

/** A tree, and what a re-parse needs to know of how it came about. */
export interface Parsed {
  readonly tree: Tree;
  readonly shape: Shape;
  readonly prologEnd: number;
  /** The scanner gave up at a limit, and the rest of the text is one node. */
  readonly isCutShort: boolean;
  lexicalProblems: readonly TokenProblem[];
  namespaceProblems: readonly TokenProblem[];
  structure: Settled;
  /** No element lies deeper. It spares most edits a walk over the tree. */
  depthBound: number;
}

/** Typical documents have a node for every 10 to 20 bytes. Memory that is never written costs nothing. */
const BYTES_PER_NODE = 10;

export function parseText(text: TextBuffer, shape: Shape, options: ParseOptions): Parsed {
  const capacity = Math.ceil(text.length / BYTES_PER_NODE) + 16;
  const tree = new Tree(text, new NameTable(), plainDialect(options), options.uri, capacity);
  const scanner = new Scanner(tree);
  if (shape === "document") scanner.scanProlog(options);
  scanner.scanUntil(scanner.end);
  scanner.builder.loosenOpenElements();
  const structure = settle(tree, scanner.builder.loose, shape);
  const namespaceProblems = bindNamespaces(tree, DOCUMENT + 1, tree.count);
  const { prologEnd, isCutShort, problems: lexicalProblems } = scanner;
  return { tree, shape, prologEnd, isCutShort, lexicalProblems, namespaceProblems, structure, depthBound: tree.count };
}
