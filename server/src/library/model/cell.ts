/**
 * The tree that the library changes. A flat tree is fast to read but costs a pass to change, so the parsed one is never
 * changed: cells are laid over it, one for each node that is touched, and are linked like a DOM. A cell in which
 * nothing has changed stands for its whole subtree, which stays flat and is written back as it was read.
 */
import { type Name, NO_NAME } from "../../syntax/names";
import type { Scope } from "../../syntax/scope";
import { DOCUMENT, Flag, isChildKind, isInTag, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { type DocumentNamespaces, documentNamespaces } from "../../xpath/query/document-namespaces";
import { BASE_SCOPE } from "./scope";
import type { Block, SiblingIndex } from "./sibling-index";

export const enum State {
  /** It and all below it are as they were parsed. */
  Clean,
  /** It or something below it has changed. So has then every ancestor. */
  Changed,
  /** Changed, but not since the tree was last made flat. */
  Flattened,
}

export class Cell {
  parent: Cell | undefined = undefined;
  /** Siblings include what is only syntax, such as the DOCTYPE. */
  previous: Cell | undefined = undefined;
  next: Cell | undefined = undefined;
  state: State;
  name: Name;
  /** The value, once it has been set. */
  newValue: string | undefined = undefined;
  /** The text nodes that were merged into this one, which keep their spelling until the value is set. */
  pieces: Cell[] | undefined = undefined;
  /** The namespaces that the node was written under. A move leaves them alone, so that it keeps its meaning. */
  context: Scope = BASE_SCOPE;
  /** `context` with the element's own declarations. */
  scope: Scope = BASE_SCOPE;
  /** Counts removals from a parent, by which a walk sees that its place is gone. */
  moves = 0;
  /** The public object. */
  handle: object | undefined = undefined;
  index: SiblingIndex | undefined = undefined;
  block: Block | undefined = undefined;
  private ends: { first: Cell | undefined; last: Cell | undefined } | undefined = undefined;
  private inTag: Cell[] | undefined = undefined;

  /** `id` is `NONE` for a node that was not parsed. */
  constructor(
    readonly kind: Kind,
    public source: Source,
    public id: NodeId,
  ) {
    const { tree } = source;
    this.state = id === NONE ? State.Changed : State.Clean;
    this.name = id === NONE ? tree.names.all[NO_NAME] : tree.name(id);
  }

  get first(): Cell | undefined {
    return this.canHoldChildren ? this.open().first : undefined;
  }

  get last(): Cell | undefined {
    return this.canHoldChildren ? this.open().last : undefined;
  }

  get canHoldChildren(): boolean {
    return this.kind <= Kind.Element;
  }

  /** Attributes and namespace declarations, as they are written. */
  get attributes(): Cell[] {
    if (this.inTag) return this.inTag;
    const { source, id } = this;
    const end = id === NONE ? id : source.tree.afterAttributes(id);
    this.inTag = [];
    for (let node = id + 1; node < end; node++) this.inTag.push(source.cell(node));
    return this.inTag;
  }

  /** The parent, unless that is the document. */
  get parentElement(): Cell | undefined {
    return this.parent?.kind === Kind.Element ? this.parent : undefined;
  }

  get top(): Cell {
    let top = this.parent;
    while (top?.parent) top = top.parent;
    return top ?? this;
  }

  /** Whether it stands under other namespaces than it was written under. */
  get isDisplaced(): boolean {
    return this.context !== (this.parent?.scope ?? BASE_SCOPE);
  }

  get isHtml(): boolean {
    return this.source.tree.dialect.html !== undefined;
  }

  /** Whether it has XML text of its own in the source, unlike a new node or one from an entity or a default. */
  get isWritten(): boolean {
    return this.id !== NONE && !this.isHtml && !this.source.tree.has(this.id, Flag.Derived);
  }

  /** The value of a node that holds no others. */
  get value(): string {
    return this.newValue ?? this.source.tree.value(this.id);
  }

  get isClean(): boolean {
    return this.state === State.Clean;
  }

  /** Adds another text node's text to this one's. */
  append(other: Cell): void {
    this.pieces ??= [this.piece()];
    for (const piece of other.pieces ?? [other.piece()]) this.pieces.push(piece);
    this.newValue = this.value + other.value;
    this.touch();
  }

  private piece(): Cell {
    return Object.assign(new Cell(this.kind, this.source, this.id), { newValue: this.newValue });
  }

  touch(): void {
    this.state = State.Changed;
    for (let cell = this.parent; cell && cell.state !== State.Changed; cell = cell.parent) cell.state = State.Changed;
  }

  /** Puts a cell that has no parent before `before`, or at the end. */
  link(child: Cell, before: Cell | undefined): void {
    this.attach(child, before);
    this.index?.add(child);
    this.touch();
  }

  unlink(): void {
    const { parent } = this;
    if (!parent) return;
    const ends = parent.open();
    const { previous, next } = this;
    if (!previous && !next) parent.index = undefined;
    parent.index?.remove(this);
    if (previous) previous.next = next;
    else ends.first = next;
    if (next) next.previous = previous;
    else ends.last = previous;
    this.parent = this.previous = this.next = this.block = undefined;
    this.moves++;
    parent.touch();
  }

  /** Makes a cell for each child. Until then, `previous` and `next` of the children say nothing. */
  open(): { first: Cell | undefined; last: Cell | undefined } {
    if (this.ends) return this.ends;
    this.ends = { first: undefined, last: undefined };
    const { source, id } = this;
    if (id === NONE) return this.ends;
    const { tree } = source;
    for (let node = tree.afterAttributes(id), end = tree.after(id); node < end; node = tree.after(node)) {
      this.attach(source.childOf(this, node), undefined);
    }
    return this.ends;
  }

  /** Leaves it with no children and no attributes, whatever its source has. */
  hollow(): void {
    this.ends = { first: undefined, last: undefined };
    this.inTag = [];
    this.index = undefined;
  }

  /** Lets it stand for a node of another parse of its tree. Its parent has been given the same source. */
  rebind(source: Source, id: NodeId): void {
    Object.assign(this, { source, id, state: State.Clean, name: source.tree.name(id) });
    this.newValue = this.pieces = this.ends = this.inTag = this.index = this.block = undefined;
    this.context = this.parent?.scope ?? BASE_SCOPE;
    this.scope = scopeInside(source.tree, id, this.context);
    source.register(this);
  }

  /** Links a child and records no change. */
  attach(child: Cell, before: Cell | undefined): void {
    const ends = this.open();
    const previous = before ? before.previous : ends.last;
    child.parent = this;
    child.previous = previous;
    child.next = before;
    if (previous) previous.next = child;
    else ends.first = child;
    if (before) before.previous = child;
    else ends.last = child;
  }
}

/** A parsed tree and the cells over it. Copies of a document share the tree, and each has a source of its own. */
export class Source {
  /** Some of its cells have been put below those of another source. */
  isScattered = false;
  private readonly cells = new Map<NodeId, Cell>();

  /** `declared` grows with what is inserted: see `announce`. */
  constructor(
    readonly tree: Tree,
    public declared: DocumentNamespaces = documentNamespaces(tree),
  ) {}

  /** The one cell of a parsed node, wherever it has been moved since. */
  cell(id: NodeId): Cell {
    const missing: NodeId[] = [];
    let node = id;
    for (; node !== DOCUMENT && !this.cells.has(node); node = this.tree.parent(node)) missing.push(node);
    const known = this.cells.get(node) ?? this.register(new Cell(Kind.Document, this, DOCUMENT));
    return missing.reduceRight((parent, child) => this.childOf(parent, child), known);
  }

  register(cell: Cell): Cell {
    this.cells.set(cell.id, cell);
    return cell;
  }

  childOf(parent: Cell, id: NodeId): Cell {
    const known = this.cells.get(id);
    if (known) return known;
    const cell = new Cell(this.tree.kind(id), this, id);
    cell.parent = parent;
    cell.context = parent.scope;
    cell.scope = scopeInside(this.tree, id, parent.scope);
    return this.register(cell);
  }
}

function scopeInside(tree: Tree, node: NodeId, context: Scope): Scope {
  if (tree.kind(node) !== Kind.Element || !tree.has(node, Flag.Declares)) return context;
  const scope = new Map(context);
  for (const each of tree.namespaceDeclarations(node)) scope.set(tree.name(each).declares!, tree.value(each));
  return scope;
}

/** The nearest sibling that is a node of the data model. */
export function sibling(cell: Cell, direction: "next" | "previous"): Cell | undefined {
  if (isInTag(cell.kind)) return undefined;
  cell.parent?.open();
  let other = cell[direction];
  while (other && !isChildKind(other.kind)) other = other[direction];
  return other;
}

export function isWithin(cell: Cell | undefined, ancestor: Cell): boolean {
  while (cell && cell !== ancestor) cell = cell.parent;
  return cell !== undefined;
}
