/** XPath 3.1 and CSS selectors, which share one engine. */
import {
  ArrayItem,
  type CompiledExpression,
  compileSelector,
  compileXPath,
  display,
  type DynamicContext,
  isAtomic,
  type Item,
  MapItem,
  NamespaceItem,
  NodeItem,
  type Sequence,
  Session,
  type StaticContext,
  untyped,
} from "../engine";
import { explainEmpty, type Explanation } from "../explain";
import { familyOf, isNumericFamily, isTextFamily } from "../model/atomic";
import type { Environment, Evaluator, Focus, Items, VariableValue } from "./evaluator";
import type { ItemFactory, ItemKind, QueryItem } from "./item";

export class EngineEvaluator implements Evaluator {
  private readonly compiled: CompiledExpression;
  private readonly variables: ReadonlyMap<string, Sequence>;

  constructor(
    text: string,
    isSelector: boolean,
    statics: StaticContext,
    variables: ReadonlyMap<string, VariableValue>,
  ) {
    this.variables = new Map(Array.from(variables, ([name, value]) => [name, [toItem(value)]]));
    this.compiled = (isSelector ? compileSelector : compileXPath)(text, {
      ...statics,
      variables: [...variables.keys()],
    });
  }

  evaluate(focus: Focus | undefined, environment: Environment): Items {
    const dynamics = this.dynamics(focus, environment);
    return new EngineItems(this.compiled.evaluate(dynamics), dynamics.session);
  }

  explain(focus: Focus | undefined, { loader, checkpoint }: Environment): Explanation | undefined {
    return explainEmpty(this.compiled, this.dynamics(focus, { loader, checkpoint }));
  }

  private dynamics(
    focus: Focus | undefined,
    { loader, checkpoint, trace }: Environment,
  ): DynamicContext & { session: Session } {
    const shared = { loader, checkpoint, trace, variables: this.variables };
    if (focus && "of" in focus && focus.of instanceof EngineItems) {
      const { sequence, session } = focus.of;
      return { ...shared, session, item: sequence[focus.index], position: focus.index + 1, size: sequence.length };
    }
    const item = focus && "tree" in focus ? new NodeItem(focus.tree, focus.node) : undefined;
    return { ...shared, session: new Session(), item };
  }
}

class EngineItems implements Items {
  constructor(
    readonly sequence: Sequence,
    readonly session: Session,
  ) {}

  get count(): number {
    return this.sequence.length;
  }

  item(index: number, factory: ItemFactory): QueryItem {
    const item = this.sequence[index];
    if (item instanceof NamespaceItem) return factory.namespace(item.tree, item.id, item.prefix, item.uri);
    if (item instanceof NodeItem) return factory.node(item.tree, item.id);
    const shown = factory.value(kindOf(item), display(item));
    if (!(item instanceof MapItem)) return shown;
    const entries = item
      .entries()
      .flatMap(({ key, value }) => value.map((each) => [display(key), display(each)] as const));
    return { ...shown, entries };
  }
}

function kindOf(item: Exclude<Item, NodeItem>): ItemKind {
  if (!isAtomic(item)) return item instanceof MapItem ? "map" : item instanceof ArrayItem ? "array" : "function";
  const family = familyOf(item);
  return family === "boolean"
    ? family
    : isNumericFamily(family)
      ? "number"
      : isTextFamily(family)
        ? "string"
        : "atomic";
}

/** Text is untyped, like the text of a document, so that `$n + 1` and `@id = $n` both work. */
function toItem(value: VariableValue): Item {
  if (typeof value === "string") return untyped(value);
  return Number.isSafeInteger(value) ? BigInt(value) : value;
}
