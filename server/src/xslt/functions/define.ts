import { splitList } from "../../datatypes/values/white-space";
import type { Context, ExternalFunction } from "../../xpath/model/context";
import { type Item, type Sequence, toSequence } from "../../xpath/model/items";

type Body = (this: Context, ...args: never[]) => Item | Sequence | undefined;

const TYPES: Readonly<Record<string, string>> = {
  string: "xs:string?",
  number: "xs:double?",
  node: "node()?",
  nodes: "node()*",
  any: "item()*",
};

/**
 * Functions by their declarations, such as `padding(number [string]) pure`. Those in brackets may be left out. `nodes`
 * and `any` arrive as sequences, the others as one value. A `pure` function uses nothing but its arguments, and makes
 * no nodes; a `positional` one reads the position or the size of the focus.
 * The declarations are read on first use, as every validation loads this code and few call it.
 */
export function defineFunctions(namespace: string | undefined, bodies: Record<string, Body>): () => ExternalFunction[] {
  let defined: ExternalFunction[] | undefined;
  return () => (defined ??= define(namespace, bodies));
}

function define(namespace: string | undefined, bodies: Record<string, Body>): ExternalFunction[] {
  return Object.entries(bodies).map(([declaration, body]) => {
    const [, name, required, optional = "", traits] = /^(.*)\(([^[]*)(?:\[(.*)\])?\)(.*)$/.exec(declaration)!;
    const types = splitList(`${required} ${optional}`);
    const argument = (items: Sequence, index: number): unknown => {
      const type = types[index];
      if (type === "nodes" || type === "any") return items;
      return items.at(0) ?? (type === "string" ? "" : type === "number" ? NaN : undefined);
    };
    return {
      namespace,
      name,
      arity: [splitList(required).length, types.length],
      parameters: types.map((type) => TYPES[type]),
      usesPosition: traits.includes("positional"),
      isPure: traits.includes("pure"),
      call: (args, focus) => toSequence(body.apply(focus as Context, args.map(argument) as never[])),
    };
  });
}
