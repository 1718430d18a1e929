/** The XPath engine reads flat trees. These are the two ways to give it one for cells. */
import { type Name, NO_NAME } from "../../syntax/names";
import { DOCUMENT, Flag, isChildKind, Kind, type NodeId } from "../../syntax/tree/node";
import { Tree } from "../../syntax/tree/tree";
import { type Cell, type Source, State } from "./cell";
import { Key, rank } from "./sibling-index";
import { visit } from "./walk";

export interface FlatView {
  readonly tree: Tree;
  /** Nothing for the document node that is put above a tree that has none. */
  cellOf(node: NodeId): Cell | undefined;
  idOf(cell: Cell): NodeId;
}

/** The part of a tree that a query can reach. With each cell come its attributes and its ancestors. */
export interface Part {
  /** For each cell of the part, those of its children that are in it too, in no order. */
  readonly children: ReadonlyMap<Cell, Cell[]>;
  /** The cells that come with all their descendants. */
  readonly whole: ReadonlySet<Cell>;
}

const wholeViews = new WeakMap<Cell, { readonly view: FlatView; readonly moves: number }>();

/** A view of all of a tree, if one can be had for nothing. */
export function currentView(top: Cell): FlatView | undefined {
  if (top.state === State.Changed) return undefined;
  if (top.kind === Kind.Document && top.isClean) {
    const { source } = top;
    return { tree: source.tree, cellOf: (node) => source.cell(node), idOf: (cell) => cell.id };
  }
  // While it was part of another tree, it may have been changed and flattened there.
  const known = wholeViews.get(top);
  return known?.moves === top.moves ? known.view : undefined;
}

/** It costs a pass over the tree, and serves until the next change. */
export function wholeView(top: Cell): FlatView {
  const known = currentView(top);
  if (known) return known;
  const view = new Flattener(top, true);
  view.addSubtree(top);
  wholeViews.set(top, { view, moves: top.moves });
  return view;
}

export function partialView(top: Cell, { children, whole }: Part): FlatView {
  const view = new Flattener(top, false);
  const pending: (Cell | undefined)[] = [top];
  while (pending.length > 0) {
    const cell = pending.pop();
    if (!cell) view.close();
    else if (whole.has(cell) || !cell.canHoldChildren) view.addSubtree(cell);
    else {
      view.open(cell);
      pending.push(undefined);
      for (const child of lastToFirst(cell, children.get(cell)!)) pending.push(child);
    }
  }
  return view;
}

/** An element and all that is in it, as the root of a tree. */
export function flatSubtree(element: Cell): Tree {
  const view = new Flattener(element, false);
  view.addSubtree(element);
  return view.tree;
}

function lastToFirst(parent: Cell, children: Cell[]): Cell[] {
  if (children.length < 2) return children;
  const places = children.map((cell) => ({ cell, place: parent.isClean ? cell.id : rank(cell, Key.Node) }));
  return places.sort((left, right) => right.place - left.place).map(({ cell }) => cell);
}

/** Typed arrays of this many numbers are still made on the JavaScript heap, which is several times as fast. */
const FIRST_CAPACITY = 16;

/** Builds a flat tree on the text of the top's source. Unchanged nodes point into that; others carry their values. */
class Flattener implements FlatView {
  readonly tree: Tree;
  private readonly host: Tree;
  /** Each cell that was added, and its id. The ids up to the next one are those of its unchanged descendants. */
  private readonly cells: Cell[] = [];
  private readonly ids: NodeId[] = [];
  /** Where each was parsed. Results are read late, when a cell may have another source. */
  private readonly origins: { readonly source: Source; readonly id: NodeId }[] = [];
  private byCell: Map<Cell, NodeId> | undefined;
  private parent = DOCUMENT;

  constructor(
    top: Cell,
    private readonly isWhole: boolean,
  ) {
    const { text, names, dialect, uri } = (this.host = top.source.tree);
    this.tree = new Tree(text, names, dialect, uri, FIRST_CAPACITY);
  }

  cellOf(node: NodeId): Cell | undefined {
    const { ids, cells } = this;
    let low = -1;
    for (let high = ids.length; high - low > 1;) {
      const middle = (low + high) >>> 1;
      if (ids[middle] <= node) low = middle;
      else high = middle;
    }
    if (low < 0) return undefined;
    const { source, id } = this.origins[low];
    return ids[low] === node ? cells[low] : source.cell(id + node - ids[low]);
  }

  idOf(cell: Cell): NodeId {
    const byCell = (this.byCell ??= new Map(this.cells.map((each, at) => [each, this.ids[at]])));
    let added = cell;
    while (!byCell.has(added)) added = added.parent!;
    return byCell.get(added)! + cell.id - added.id;
  }

  addSubtree(root: Cell): void {
    visit(
      root,
      (cell) => {
        if (this.isWhole && cell.state === State.Changed) cell.state = State.Flattened;
        if (cell.kind === Kind.Document || (cell.kind === Kind.Element && (cell.isDisplaced || !this.canCopy(cell)))) {
          this.open(cell);
          return true;
        }
        if (isChildKind(cell.kind)) this.addUnopened(cell);
        return false;
      },
      () => this.close(),
    );
  }

  open(cell: Cell): void {
    if (cell.kind === Kind.Document) return this.note(cell, DOCUMENT);
    const { tree, parent } = this;
    this.note(cell, (this.parent = this.addRow(Kind.Element, cell.name, undefined, parent)));
    for (const attribute of cell.attributes) if (attribute.kind === Kind.Attribute) this.addUnopened(attribute);
    if (cell.scope === cell.parent?.scope) return;
    tree.flags[this.parent] |= Flag.Declares;
    for (const [prefix, uri] of cell.scope) {
      const name = tree.names.all[tree.names.intern(prefix === "" ? "xmlns" : `xmlns:${prefix}`)];
      if (prefix !== "xml") this.addRow(Kind.NamespaceDeclaration, name, uri, this.parent);
    }
  }

  close(): void {
    const { tree, parent } = this;
    tree.sizes[parent] = tree.count - parent;
    if (parent !== DOCUMENT) this.parent = tree.parent(parent);
  }

  private canCopy(cell: Cell): boolean {
    return cell.isClean && cell.source.tree === this.host;
  }

  private addUnopened(cell: Cell): void {
    this.note(
      cell,
      this.canCopy(cell) ? this.copy(cell.id) : this.addRow(cell.kind, cell.name, cell.value, this.parent),
    );
  }

  private note(cell: Cell, node: NodeId): void {
    this.cells.push(cell);
    this.ids.push(node);
    this.origins.push({ source: cell.source, id: cell.id });
  }

  private grow(rows: number): NodeId {
    const { tree } = this;
    const first = tree.count;
    if (first + rows > tree.kinds.length) tree.reserve(2 * first + rows);
    tree.sizes[DOCUMENT] = tree.count = first + rows;
    return first;
  }

  private addRow(kind: Kind, name: Name, value: string | undefined, parent: NodeId): NodeId {
    const { tree } = this;
    const node = this.grow(1);
    tree.kinds[node] = kind;
    tree.flags[node] = Flag.Derived;
    tree.nameIds[node] = this.nameId(name);
    tree.lengths[node] = value === undefined ? 0 : tree.derived.add(value);
    tree.sizes[node] = 1;
    tree.parentDistances[node] = node - parent;
    return node;
  }

  private nameId(name: Name): number {
    const { names } = this.tree;
    if (name.id === NO_NAME || names.all[name.id] === name) return name.id;
    return names.withNamespace(names.intern(name.qualified), name.uri);
  }

  private copy(root: NodeId): NodeId {
    const { tree, host } = this;
    const first = this.grow(host.sizes[root]);
    // The values of HTML cannot be read from the text by the rules of XML.
    const derived = host.dialect.html ? Flag.Derived : 0;
    for (let from = root, to = first; to < tree.count; from++, to++) {
      const flags = host.flags[from] | derived;
      const hasValue = flags & Flag.Derived && host.kinds[from] !== Kind.Element;
      tree.kinds[to] = host.kinds[from];
      tree.flags[to] = flags;
      tree.nameIds[to] = host.nameIds[from];
      tree.starts[to] = host.starts[from];
      tree.lengths[to] = hasValue ? tree.derived.add(host.value(from)) : host.lengths[from];
      tree.sizes[to] = host.sizes[from];
      tree.parentDistances[to] = host.parentDistances[from];
    }
    tree.parentDistances[first] = first - this.parent;
    return first;
  }
}
