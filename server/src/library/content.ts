/** Turns what callers add into cells. All is checked before anything is changed. */
import { isChildKind, Kind } from "../syntax/tree/node";
import { handleOf } from "./handles";
import type { Cell } from "./model/cell";
import { checkFree, insert, newElement, newLeaf, unsettled } from "./model/change";
import { copyCell } from "./model/copy";
import { nameAt, rename, setAttribute } from "./model/naming";
import type { NodeBase } from "./node-base";
import { asText, refuse } from "./refusals";
import { type AttributeValues, type Content, isPlainObject, TagDefinition } from "./tag";

/** Where nodes go. `model` is the element whose namespace definitions take. */
export interface Place {
  readonly parent: Cell;
  readonly model: Cell;
  /** An element may go beside the root, which is about to leave. */
  readonly replacesRoot?: boolean;
}

/** `items` may end with the options. `before` is asked once the nodes are ready. */
export function addContent(place: Place, items: readonly unknown[], before: () => Cell | undefined): NodeBase[] {
  const options = items.at(-1);
  const hasOptions = isPlainObject(options) && Object.keys(options).every((key) => key === "clone");
  const builder = new Builder(place.parent, hasOptions && options.clone === true);
  const cells = (hasOptions ? items.slice(0, -1) : items).flat().map((item) => builder.cellFor(item, place));
  if (place.parent.kind === Kind.Document) checkTopLevel(cells, place);
  builder.finish();
  place.parent.open();
  const next = before();
  for (const cell of cells) insert(place.parent, cell, next);
  return cells.map((cell) => handleOf(cell));
}

function checkTopLevel(cells: readonly Cell[], { replacesRoot }: Place): void {
  if (replacesRoot) {
    if (cells.length !== 1 || cells[0].kind !== Kind.Element) refuse("The root of a document must be one tag node.");
  } else if (cells.some(({ kind }) => kind === Kind.Element || kind === Kind.Text)) {
    refuse("Only comments and processing instructions can stand beside the root.");
  }
}

export interface ElementParts {
  readonly attributes?: AttributeValues;
  readonly namespace?: string | null;
  readonly children?: readonly Content[];
}

export function createElement(name: string, parts: ElementParts, model: Cell | undefined): Cell {
  const unknown = Object.keys(parts).find((key) => !["attributes", "namespace", "children"].includes(key));
  if (unknown !== undefined) refuse(`"${unknown}" is no option. Write { attributes: { … }, namespace, children }.`);
  const { attributes = {}, namespace = model?.name.uri, children = [] } = parts;
  const cell = namedElement(name, attributes, model, model, namespace ?? "");
  addContent({ parent: cell, model: cell }, [children], () => undefined);
  if (!model) unsettled.add(cell);
  return cell;
}

function namedElement(
  name: string,
  attributes: AttributeValues,
  place: Cell | undefined,
  model: Cell | undefined,
  uri: string,
): Cell {
  const cell = newElement(place);
  const wanted = nameAt(model ?? cell, asText(name, "A name"), uri);
  rename(cell, wanted.prefix || wanted.uri !== model?.name.uri ? wanted : { ...wanted, prefix: model.name.prefix });
  for (const [key, value] of Object.entries(attributes)) {
    setAttribute(cell, nameAt(model ?? cell, key, ""), asText(value, `The value of ${key}`));
  }
  return cell;
}

class Builder {
  /** New elements and what they are to hold. */
  private readonly unfilled: { readonly element: Cell; readonly children: readonly Content[] }[] = [];
  private readonly taken = new Set<Cell>();

  constructor(
    private readonly destination: Cell,
    private readonly clones: boolean,
  ) {}

  cellFor(item: unknown, { parent, model }: Place): Cell {
    if (item instanceof TagDefinition) {
      const element = namedElement(item.name, item.attributes, parent, model, model.name.uri);
      this.unfilled.push({ element, children: item.children });
      return element;
    }
    const cell = (item as Partial<NodeBase> | undefined)?.cell;
    if (!cell) return newLeaf(Kind.Text, asText(item, "What is not a node or a tag()"), "", parent.source);
    if (!isChildKind(cell.kind)) refuse("A document or an attribute cannot be a child node.");
    if (this.clones) return copyCell(cell, true);
    checkFree(cell, this.destination);
    if (this.taken.has(cell)) refuse("One node cannot be added twice. Add a clone.");
    this.taken.add(cell);
    return cell;
  }

  /** Makes what the new elements hold, and only then moves the caller's nodes into them. */
  finish(): void {
    const links: (readonly [Cell, Cell])[] = [];
    for (const { element, children } of this.unfilled) {
      for (const child of children) links.push([element, this.cellFor(child, { parent: element, model: element })]);
    }
    for (const [element, child] of links) insert(element, child, undefined);
  }
}
