import type { Loader } from "../syntax/loader";
import type { Context, DynamicContext, Focus, Session } from "../xpath/model/context";
import type { Item, Sequence } from "../xpath/model/items";
import type { Execution } from "./execution";
import type { Rule } from "./stylesheet/rules";

/** The variable that `current()` is compiled to. No QName can clash with it. */
export const CURRENT = "current()";

/** A local variable or a passed parameter, and those before it. */
export interface Binding {
  readonly name: string;
  readonly value: Sequence;
  readonly previous: Binding | undefined;
}

export function lookUp(bindings: Binding | undefined, name: string): Sequence | undefined {
  for (let binding = bindings; binding; binding = binding.previous) if (binding.name === name) return binding.value;
  return undefined;
}

/** Where an instruction or an expression runs: the current item, and the variables. A loop forks one and moves it. */
export class Frame implements DynamicContext {
  locals: Binding | undefined = undefined;
  /** What the caller passed to the template. */
  passed: Binding | undefined = undefined;
  /** The current template rule, for `xsl:apply-imports`. */
  rule: Rule | undefined = undefined;
  /** The current mode. */
  mode = "";
  /** How many templates have been entered and not left. */
  depth = 0;
  private current: Sequence | undefined = undefined;

  constructor(
    readonly execution: Execution,
    public item: Item | undefined,
    public position = 1,
    public size = 1,
  ) {}

  /** The frame in which an XPath function is called. */
  static of(focus: Focus): Frame {
    return (focus as Context).run.dynamics as Frame;
  }

  get variables(): this {
    return this;
  }

  get session(): Session {
    return this.execution.session;
  }

  get loader(): Loader | undefined {
    return this.execution.options.loader;
  }

  get checkpoint(): (() => void) | undefined {
    return this.execution.options.checkpoint;
  }

  get(name: string): Sequence | undefined {
    if (name !== CURRENT) return lookUp(this.locals, name) ?? this.execution.options.global?.(name);
    if (this.item === undefined) return undefined;
    return this.current?.[0] === this.item ? this.current : (this.current = [this.item]);
  }

  bind(name: string, value: Sequence): void {
    this.locals = { name, value, previous: this.locals };
  }

  /** With the same variables, and no template rule. */
  fork(item: Item | undefined, position = 1, size = 1): Frame {
    const frame = new Frame(this.execution, item, position, size);
    frame.locals = this.locals;
    frame.mode = this.mode;
    frame.depth = this.depth;
    return frame;
  }
}
