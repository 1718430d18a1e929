import { DOCUMENT, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import type { Cell, Source } from "./cell";
import { row } from "./walk";

/**
 * Moves a document's cells over to a new parse, so that node objects outlive an edit of the text. The edit may have
 * changed values, prefixes and declarations, and removed text nodes. Those must have been merged before it.
 */
export function rebind(document: Cell, source: Source): void {
  const { tree } = source;
  const pending: (readonly [Cell, NodeId])[] = [[document, DOCUMENT]];
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [cell, id] = pair;
    let node = tree.firstChild(id);
    for (const child of [...row(cell.first, "next")]) {
      if (node === NONE || tree.kind(node) !== child.kind) child.unlink();
      else {
        pending.push([child, node]);
        node = tree.nextSibling(node);
      }
    }
    for (const attribute of cell.kind === Kind.Element ? cell.attributes : []) {
      const found = tree.attribute(id, attribute.name.local, attribute.name.uri);
      if (attribute.kind === Kind.Attribute && found !== NONE) pending.push([attribute, found]);
    }
    cell.rebind(source, id);
  }
}
