/** The public object of each cell, made when it is first asked for. */
import type { Kind } from "../syntax/tree/node";
import type { Cell } from "./model/cell";

const factories = new Map<Kind, (cell: Cell) => object>();

/** Each class enters itself here, as the base class cannot import its subclasses. */
export function defineHandle(kind: Kind, create: (cell: Cell) => object): void {
  factories.set(kind, create);
}

export function handleOf<Handle>(cell: Cell): Handle;
export function handleOf<Handle>(cell: Cell | undefined): Handle | undefined;
export function handleOf<Handle>(cell: Cell | undefined): Handle | undefined {
  return cell && ((cell.handle ??= factories.get(cell.kind)!(cell)) as Handle);
}

/** The method by which Node's `console.log` lets an object describe itself. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");
