/** The edits of edit/ that work on a whole document, applied so that node objects stay. */
import { EditContext } from "../edit/context";
import { attributeCuts } from "../edit/cuts";
import { needlessDeclarations } from "../edit/operations/clean-namespaces";
import { collapseWhitespace as collapsingEdits } from "../edit/operations/collapse-whitespace";
import { applyEdits, type TextEdit } from "../syntax/text/edits";
import { DOCUMENT, Kind, type NodeId } from "../syntax/tree/node";
import { type Cell, Source } from "./model/cell";
import { mergeTextNodes, rootOf } from "./model/change";
import { declare, usePrefix } from "./model/naming";
import { rebind } from "./model/rebind";
import { descendants } from "./model/walk";
import type { CleanupOptions } from "./parser-options";
import type { Origin } from "./parsing";
import { checked } from "./refusals";

function rewrite(document: Cell, origin: Origin, editsFor: (context: EditContext) => readonly TextEdit[]): void {
  const tree = origin.currentTree(document);
  const edits = checked(() => editsFor(new EditContext(tree, { encoding: origin.encoding.name })));
  mergeTextNodes(document);
  if (edits.length > 0) rebind(document, new Source(origin.parse(applyEdits(tree.text, edits)).tree));
}

export function cleanupNamespaces(document: Cell, origin: Origin, options: CleanupOptions): void {
  const { namespaces = {}, retainPrefixes = [] } = options;
  const root = rootOf(document);
  for (const [prefix, uri] of Object.entries(namespaces)) {
    declare(root, prefix, uri);
    for (const cell of [root, ...descendants(root)]) if (cell.kind === Kind.Element) usePrefix(cell, prefix, uri);
  }
  const retained = new Set([...retainPrefixes, ...Object.keys(namespaces)]);
  rewrite(document, origin, ({ tree, scopes }) => {
    const isRetained = (node: NodeId): boolean => {
      const prefix = tree.name(node).declares!;
      return retained.has(prefix) && scopes.inside(tree.parent(tree.parent(node))).get(prefix) !== tree.value(node);
    };
    const needless = needlessDeclarations(tree, tree.root, scopes.inside(DOCUMENT));
    return attributeCuts(
      tree,
      needless.filter((node) => !isRetained(node)),
    );
  });
}

export function collapseWhitespace(document: Cell, origin: Origin): void {
  rewrite(document, origin, (context) => collapsingEdits(context, [{ node: DOCUMENT, values: [] }]));
}
