import { type DateTime, dateTimeAt } from "../../datatypes/values/date-time";
import type { Loader } from "../../syntax/loader";
import { DOCUMENT, Kind, type NodeId } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { fail } from "../errors";
import type { DecimalFormat } from "../formatting/decimal-format";
import type { NameOptions } from "../grammar/token-stream";
import { type Atomic, isAtomic, untyped } from "./atomic";
import { numberValue, version1Number } from "./cast";
import {
  append,
  ArrayItem,
  describeItem,
  flatten,
  type Item,
  type Sequence,
  stringValue,
  version1String,
} from "./items";
import { NamespaceItem, NodeItem } from "./node";

/** A function that the caller adds. It hides a built-in function of the same name and arity. */
export interface ExternalFunction {
  /** Left out for the default function namespace, so that it is called with no prefix. */
  readonly namespace?: string;
  readonly name: string;
  /** A number of arguments, or the least and the most. */
  readonly arity: number | readonly [number, number];
  /** Sequence types such as `xs:string?`, to which the arguments are converted. The last one repeats. */
  readonly parameters?: readonly string[];
  /** The sequence type to which the result is converted. */
  readonly result?: string;
  /** The result depends on the arguments alone, so that a call can be hoisted out of a loop. */
  readonly isPure?: boolean;
  /** It reads the position or the size of the focus, and not only the item. */
  readonly usesPosition?: boolean;
  call(args: readonly Sequence[], focus: Focus): Sequence;
}

export interface Focus {
  readonly item: Item | undefined;
  readonly position: number;
  readonly size: number;
}

export interface StaticContext extends NameOptions {
  /** The variables that will be bound, each as `local` or `Q{uri}local`. */
  readonly variables?: Iterable<string>;
  readonly functions?: readonly ExternalFunction[];
  /** What `doc()` and its kin resolve a relative URI against. */
  readonly baseUri?: string;
  /** For `format-number`, by name as for variables; `""` is the default format. */
  readonly decimalFormats?: ReadonlyMap<string, Partial<DecimalFormat>>;
  /** It will be evaluated many times in one {@link Session}: keep the parts that do not depend on the context item. */
  readonly isRepeated?: boolean;
}

export interface DynamicContext extends Partial<Focus> {
  readonly variables?: { get(name: string): Sequence | undefined };
  /** Called every few thousand steps of work. Whatever it throws ends the evaluation, and comes out unchanged. */
  readonly checkpoint?: () => void;
  /** Without one, `doc()`, `unparsed-text()` and `json-doc()` find nothing. */
  readonly loader?: Loader;
  /** The typed value of an element or attribute; `undefined` leaves it untyped. */
  readonly typedValue?: (tree: Tree, node: NodeId) => readonly Atomic[] | undefined;
  /** This node has no parent and no siblings, as in an XSD assertion. */
  readonly root?: NodeItem;
  /** Receives the lines of `trace()`. */
  readonly trace?: (message: string) => void;
  readonly session?: Session;
}

/** What evaluations can share while no tree changes: the clock, loaded files, and values hoisted out of loops. */
export class Session {
  private clock: DateTime | undefined;
  private kept: Map<unknown, unknown> | undefined;

  /** `zone` is the implicit time zone in minutes east of UTC; by default the machine's. */
  constructor(private zone?: number) {}

  get timezone(): number {
    return (this.zone ??= 0 - new Date().getTimezoneOffset());
  }

  get now(): DateTime {
    return (this.clock ??= dateTimeAt(Date.now(), this.timezone));
  }

  /** The value kept under `key`, made on first use. */
  keep<Value>(key: unknown, make: () => Value): Value {
    this.kept ??= new Map();
    let value = this.kept.get(key) as Value | undefined;
    if (value === undefined) this.kept.set(key, (value = make()));
    return value;
  }
}

const WORK_PER_CHECKPOINT = 4096;

/** Trees that a function made in order to return an element with no parent. */
export const parentlessTrees = new WeakSet<Tree>();

/** One evaluation of an expression. */
export class Run {
  readonly session: Session;
  /** Whether a node's typed value may differ from its text. */
  readonly hasTypes: boolean;
  /** Roughly, the nodes and items looked at so far. */
  work = 0;
  private nextCheckpoint = WORK_PER_CHECKPOINT;

  constructor(
    readonly statics: StaticContext,
    readonly dynamics: DynamicContext,
  ) {
    this.session = dynamics.session ?? new Session();
    this.hasTypes = dynamics.typedValue !== undefined;
  }

  /** Every loop whose length the expression decides reports its work here. */
  tick(work = 1): void {
    if ((this.work += work) < this.nextCheckpoint) return;
    this.nextCheckpoint = this.work + WORK_PER_CHECKPOINT;
    this.dynamics.checkpoint?.();
  }

  /** The node above which no axis climbs from `node`. */
  top(tree: Tree, node: NodeId): NodeId {
    const { root } = this.dynamics;
    if (root?.tree === tree && root.id <= node && node < tree.after(root.id)) return root.id;
    return parentlessTrees.has(tree) ? tree.root : DOCUMENT;
  }

  get isExactlyVersion1(): boolean {
    return this.statics.xpath1Compatibility === "exact";
  }

  /** fn:string. That of an element costs as much as its subtree. */
  text(item: Item): string {
    if (!(item instanceof NodeItem)) return this.isExactlyVersion1 ? version1String(item) : stringValue(item);
    this.tick(item.tree.sizes[item.id]);
    return item.value;
  }

  /** fn:number. */
  number(atom: Atomic | undefined): number {
    return this.isExactlyVersion1 ? version1Number(atom) : numberValue(atom);
  }

  /** XPath 3.1 §2.4.2. */
  atomize(items: Sequence): readonly Atomic[] {
    this.tick(items.length);
    if (items.every(isAtomic)) return items;
    const atoms: Atomic[] = [];
    for (const item of items) {
      const value = this.atomizeItem(item);
      if (isAtomic(value)) atoms.push(value);
      else append(atoms, value);
    }
    return atoms;
  }

  atomizeItem(item: Item): Atomic | readonly Atomic[] {
    if (item instanceof NodeItem) {
      const kind = item.tree.kinds[item.id];
      if (kind === Kind.Comment || kind === Kind.Instruction || item instanceof NamespaceItem) return item.value;
      const mayBeTyped = kind === Kind.Element || kind === Kind.Attribute;
      return (mayBeTyped ? this.dynamics.typedValue?.(item.tree, item.id) : undefined) ?? untyped(this.text(item));
    }
    if (isAtomic(item)) return item;
    if (item instanceof ArrayItem) return this.atomize(flatten([item], this));
    return fail("FOTY0013", `Expected a value or a node, but found ${describeItem(item)}.`);
  }
}

/** The focus and the variables. A loop forks one context and moves its focus. */
export class Context implements Focus {
  constructor(
    readonly run: Run,
    readonly slots: Sequence[],
    public item: Item | undefined,
    public position: number,
    public size: number,
  ) {}

  fork(size: number): Context {
    return new Context(this.run, this.slots, undefined, 0, size);
  }

  /** A copy that later moves of the focus and later bindings leave alone. */
  snapshot(): Context {
    return new Context(this.run, this.slots.slice(), this.item, this.position, this.size);
  }

  requireItem(): Item {
    return this.item ?? fail("XPDY0002", "There is no context item here.");
  }

  requireNode(): NodeItem {
    const item = this.requireItem();
    if (item instanceof NodeItem) return item;
    return fail("XPTY0020", `A step starts from a node, but the context is ${describeItem(item)}.`);
  }
}
