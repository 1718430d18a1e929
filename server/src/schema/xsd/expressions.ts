/** The XPath expressions of assertions and type alternatives. */
import { isSpecial } from "../../datatypes/builtin-types";
import type { TypedAtom, TypedValue } from "../../datatypes/simple-type";
import {
  type Atomic,
  atomic,
  type CompiledExpression,
  compileXPath,
  type DynamicContext,
  effectiveBoolean,
  type ExternalFunction,
  type NodeItem,
  untyped,
  XPathError,
} from "../../xpath/engine";
import { xpathDefaultNamespace } from "./build/properties";
import type { SchemaNode } from "./documents/schema-node";
import { narrowed } from "../validation/findings";

/** XSD 1.1 part 1 §3.13.4.2: the default collection is there, and empty. */
const EMPTY_COLLECTION: ExternalFunction = { name: "collection", arity: 0, call: () => [] };

/** An element that stands alone, with the types of what is in it. */
export interface Subject {
  readonly root: NodeItem;
  readonly typedValue?: DynamicContext["typedValue"];
}

export class Condition {
  /** Whether it may look at nodes other than elements and attributes. */
  readonly seesOtherNodes: boolean;

  constructor(
    readonly text: string,
    private readonly expression: CompiledExpression,
  ) {
    this.seesOtherNodes = /\b(text|node|comment|processing-instruction)\s*\(/.test(text);
  }

  /** With no subject, as for a facet, there is only `$value`. An error counts as false, and says why. */
  evaluate(subject: Subject | undefined, value?: TypedValue): boolean | XPathError {
    const variables = { get: () => (value ? atomsOf(value) : []) };
    try {
      return effectiveBoolean(this.expression.evaluate({ ...subject, item: subject?.root, variables }));
    } catch (error) {
      if (error instanceof XPathError) return error;
      throw error;
    }
  }
}

/** The `test` of the node; undefined if it has none, or one that is at fault. */
export function compileCondition(node: SchemaNode): Condition | undefined {
  const text = node.value("test");
  if (text === undefined) return undefined;
  try {
    const expression = compileXPath(text, {
      strict: true,
      namespaces: node.prefixes,
      defaultElementNamespace: xpathDefaultNamespace(node),
      variables: node.kind === "alternative" ? [] : ["value"],
      functions: [EMPTY_COLLECTION],
      baseUri: node.document.tree.uri,
    });
    return new Condition(text, expression);
  } catch (error) {
    if (!(error instanceof XPathError)) throw error;
    node.report("invalid-xpath", `${error.message} (${error.code})`, narrowed(node.place("test"), text, error));
    return undefined;
  }
}

export function atomsOf({ atoms }: TypedValue): Atomic[] {
  return atoms.map(({ type: { builtin }, text, value }: TypedAtom) =>
    isSpecial(builtin) ? untyped(text) : atomic(builtin.name, value),
  );
}
