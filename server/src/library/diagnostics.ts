import { displayName } from "../resources/locations";
import { linesAndColumns, type Problem, type SourceFile } from "../syntax/problem";
import { Kind } from "../syntax/tree/node";
import { nodeAt } from "../syntax/tree/spans";
import { Tree } from "../syntax/tree/tree";
import { NodePaths } from "../xpath/node-path";
import type { Diagnostic } from "./errors";

export function toDiagnostics(problems: readonly Problem[], document: SourceFile): Diagnostic[] {
  const paths = new Map<Tree, NodePaths>();

  function pathAt(tree: Tree, offset: number): string {
    if (!paths.has(tree)) paths.set(tree, new NodePaths(tree));
    const node = nodeAt(tree, offset);
    return paths.get(tree)!.of(tree.kind(node) === Kind.Text ? tree.parent(node) : node);
  }

  return problems.map(({ file = document, start, end, severity, source, code, message, path: known }) => {
    const place = linesAndColumns(file.text, { start, end });
    const path = known ?? (file instanceof Tree ? pathAt(file, start) : undefined);
    return { url: file.uri, ...place, severity, source, code, message, path };
  });
}

/** The first one, with its place, as the message of an error. */
export function summary([{ url, line, column, message }, ...others]: readonly Diagnostic[]): string {
  const place = url === undefined ? `Line ${line}, column ${column}` : `${displayName(url)}:${line}:${column}`;
  return `${place}: ${message}${others.length > 0 ? ` (and ${others.length} more)` : ""}`;
}
