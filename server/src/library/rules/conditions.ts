import { isNCName } from "../../syntax/text/characters";
import { XPathParsingError } from "../errors";
import { select } from "../query/select";
import { refuse } from "../refusals";
import { isPlainObject } from "../tag";
import type { TagNode } from "../tag-node";
import type { Transformation } from "./transformation";

export type Test = (node: TagNode, transformation: Transformation) => unknown;

/** A value, or a function that gives it while the transformation runs, such as a `Ref`. */
export type Deferred<Value> = Value | ((transformation: Transformation) => Value);

/** `null` asks only that the attribute is there. */
export type ValueConstraint = Deferred<string | RegExp | null>;

/** A `Map` can have patterns for names too. */
export type AttributeConstraints =
  Readonly<Record<string, ValueConstraint>> | ReadonlyMap<string | RegExp, ValueConstraint>;

/** A string is `/` for the root, `*`, a name, a namespace, a CSS selector or an XPath. All of an array must hold. */
export type Condition = Test | string | AttributeConstraints | readonly Condition[];

const NAMESPACE = /^([a-z][a-z\d+.-]*:\/\/|urn:[^\s:]+:)\S*$/i;

/** @internal */
export function toTest(condition: Condition): Test {
  if (typeof condition === "function") return condition;
  if (typeof condition === "string") return fromString(condition);
  if (condition instanceof Map || isPlainObject(condition)) return MatchesAttributes(condition as AttributeConstraints);
  if (!Array.isArray(condition)) refuse("A condition is a string, an attribute map, a function, or an array of those.");
  const tests = (condition as readonly Condition[]).map(toTest);
  return (node, transformation) => tests.every((test) => test(node, transformation));
}

function fromString(text: string): Test {
  if (text === "/") return (node, { root }) => node === root;
  if (text === "*") return () => true;
  if (NAMESPACE.test(text)) return HasNamespace(text);
  if (/^\{[^{}]*\}[^\s/[]+$/.test(text)) return (node) => `{${node.namespace ?? ""}}${node.localName}` === text;
  // `p.note` is both a name and a selector.
  if (isNCName(text))
    return text.includes(".") ? Any(HasLocalname(text), matching(text, selectEither)) : HasLocalname(text);
  return matching(text, selectEither);
}

function selectEither(root: TagNode, text: string): Iterable<unknown> {
  try {
    return selectCss(root, text);
  } catch (error) {
    if (!(error instanceof XPathParsingError)) throw error;
    if (isNCName(text)) return [];
    try {
      return root.xpath(text.split(":").every(isNCName) ? `descendant-or-self::${text}` : text);
    } catch (second) {
      // The language in which more of the text makes sense is the one that was meant.
      throw second instanceof XPathParsingError && second.position < error.position ? error : second;
    }
  }
}

function selectCss(root: TagNode, selector: string): Iterable<unknown> {
  return select(root.cell, selector, { language: "css", fromTop: true });
}

/** A query runs once for each pass of its rule, when the first node is tested. */
function matching(query: Deferred<string>, run: (root: TagNode, text: string) => Iterable<unknown>): Test {
  const passes = new WeakMap<object, Map<string, Set<unknown>>>();
  return (node, transformation) => {
    const { pass, root } = transformation;
    const text = resolve(query, transformation);
    const known = passes.get(pass) ?? new Map<string, Set<unknown>>();
    if (!known.has(text)) passes.set(pass, known.set(text, new Set(run(root, text))));
    return known.get(text)!.has(node);
  };
}

function resolve<Value>(value: Deferred<Value>, transformation: Transformation): Value {
  return typeof value === "function" ? (value as (transformation: Transformation) => Value)(transformation) : value;
}

/** At least one condition holds. */
export function Any(...conditions: Condition[]): Test {
  const tests = conditions.map(toTest);
  return (node, transformation) => tests.some((test) => test(node, transformation));
}

/** At least one condition fails. For none of several, write `Not(Any(…))`. */
export function Not(...conditions: Condition[]): Test {
  const all = toTest(conditions);
  return (node, transformation) => !all(node, transformation);
}

/** Exactly one condition holds. */
export function OneOf(...conditions: Condition[]): Test {
  const tests = conditions.map(toTest);
  return (node, transformation) => tests.filter((test) => test(node, transformation)).length === 1;
}

export function HasNamespace(namespace: Deferred<string>): Test {
  return (node, transformation) => (node.namespace ?? "") === resolve(namespace, transformation);
}

export function HasLocalname(localName: Deferred<string>): Test {
  return (node, transformation) => node.localName === resolve(localName, transformation);
}

/** The node is among what the expression selects from the transformation's root. */
export function MatchesXPath(expression: Deferred<string>): Test {
  return matching(expression, (root, text) => root.xpath(text));
}

export function MatchesCss(selector: Deferred<string>): Test {
  return matching(selector, selectCss);
}

/** A pattern for a name must find at least one attribute, and all that it finds must have the value. */
export function MatchesAttributes(constraints: Deferred<AttributeConstraints>): Test {
  return ({ attributes }, transformation) => {
    const resolved = resolve(constraints, transformation);
    const entries = Symbol.iterator in resolved ? [...resolved] : Object.entries(resolved);
    return entries.every(([name, constraint]) => {
      const wanted = resolve(constraint, transformation);
      const names = typeof name === "string" ? [name] : attributes.keys().filter((key) => fits(key, name));
      return names.length > 0 && names.every((key) => fits(attributes.get(key), wanted));
    });
  };
}

function fits(text: string | undefined, wanted: string | RegExp | null): boolean {
  if (text === undefined || wanted === null) return text !== undefined;
  // Unlike `test`, `search` does not depend on where a global pattern last stopped.
  return wanted instanceof RegExp ? text.search(wanted) >= 0 : text === String(wanted);
}

/** Compares two values, such as `If(Ref("mode"), Object.is, "draft")`. */
export function If<Left, Right>(
  left: Deferred<Left>,
  operator: (left: Left, right: Right) => unknown,
  right: Deferred<Right>,
): Test {
  return (_node, transformation) => operator(resolve(left, transformation), resolve(right, transformation));
}

/** Stands for what a handler would receive under this name. Dots lead further in: `context.target.id`. */
export function Ref<Value = never>(name: string): (transformation: Transformation) => Value {
  return (transformation) => transformation.lookUp(name) as Value;
}
