import { NONE } from "../../syntax/tree/node";
import { Cell, Source, State } from "./cell";
import { visit } from "./walk";

/** A copy with no parent. What has not changed is shared with the original, so it costs as much as the changes. */
export function copyCell(root: Cell, isDeep: boolean): Cell {
  const sources = new Map<Source, Source>();

  function copyOne(cell: Cell): Cell {
    let source = sources.get(cell.source);
    if (!source) sources.set(cell.source, (source = new Source(cell.source.tree, cell.source.declared)));
    const copy = new Cell(cell.kind, source, cell.canHoldChildren && !isDeep ? NONE : cell.id);
    if (copy.id !== NONE) source.register(copy);
    if (!cell.isClean) copy.state = State.Changed;
    copy.name = cell.name;
    copy.newValue = cell.newValue;
    copy.pieces = cell.pieces?.slice();
    copy.moves = cell.moves;
    copy.context = cell.context;
    copy.scope = cell.scope;
    return copy;
  }

  function copyTag(cell: Cell, copy: Cell): void {
    copy.hollow();
    copy.state = State.Changed;
    for (const attribute of cell.attributes) copy.attributes.push(Object.assign(copyOne(attribute), { parent: copy }));
  }

  let top: Cell | undefined;
  let parent: Cell | undefined;
  visit(
    root,
    (cell) => {
      const copy = copyOne(cell);
      top ??= copy;
      parent?.attach(copy, undefined);
      if (!cell.canHoldChildren || (isDeep && cell.isClean)) return false;
      copyTag(cell, copy);
      parent = copy;
      return isDeep;
    },
    () => (parent = parent!.parent),
  );
  if (sources.size > 1) for (const source of sources.values()) source.isScattered = true;
  return top!;
}
