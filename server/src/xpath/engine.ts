/**
 * The XPath 3.1 engine, as the rest of the project sees it.
 *
 *     const query = compileXPath("//line[price > $least]", { variables: ["least"] });
 *     const items = query.evaluate({ item: new NodeItem(tree, DOCUMENT), variables: new Map([["least", [400n]]]) });
 *     for (const item of items) if (item instanceof NodeItem) console.log(item.id, display(item));
 *
 * An item is a `NodeItem` (a tree and an id; a `NamespaceItem` has its element's id), a `MapItem`, an `ArrayItem`, a
 * `FunctionItem`, or else atomic: see {@link Atomic}, `isAtomic`, `typeOf`, `valueOf`, and `atomic` to make one.
 * Every fault of an expression is an `XPathError`, with the specification's code and a range of the text.
 * explain.ts says why a result is empty, and complete.ts what can be typed next.
 */
import { CompiledExpression } from "./compiled";
import { parseSelector } from "./css/selector";
import { withinLimits } from "./errors";
import { parseXPath } from "./grammar/parser";
import type { StaticContext } from "./model/context";

export type { CompiledExpression };
export { fail, type Range, XPathError } from "./errors";
export { type Atomic, atomic, type AtomicValue, isAtomic, typeOf, untyped, valueOf } from "./model/atomic";
export { cast } from "./model/cast";
export { type DynamicContext, type ExternalFunction, type Focus, Session, type StaticContext } from "./model/context";
export { display } from "./model/display";
export {
  ArrayItem,
  effectiveBoolean,
  FunctionItem,
  type Item,
  type Sequence,
  stringValue,
  version1String,
} from "./model/items";
export { MapItem } from "./model/map";
export { NamespaceItem, NodeItem } from "./model/node";

export function compileXPath(text: string, statics: StaticContext = {}): CompiledExpression {
  const syntax = withinLimits({ start: 0, end: text.length }, () => parseXPath(text, statics));
  return new CompiledExpression(text, "xpath", syntax, statics);
}

/** A CSS selector finds elements below the context node, in document order. */
export function compileSelector(text: string, statics: StaticContext = {}): CompiledExpression {
  const syntax = withinLimits({ start: 0, end: text.length }, () => parseSelector(text, statics));
  return new CompiledExpression(text, "css", syntax, statics);
}
