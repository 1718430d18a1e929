import { Uses } from "../compile/uses";
import type { SequenceType } from "../grammar/ast";
import { TokenStream } from "../grammar/token-stream";
import { parseSequenceType } from "../grammar/type-parser";
import type { AtomicValue } from "../model/atomic";
import { type Collation, collationNamed } from "../model/collation";
import type { Context } from "../model/context";
import type { Item } from "../model/items";
import { XS } from "../namespaces";

type Value = Item | AtomicValue;

export type Body = (this: Context, ...args: never[]) => Value | readonly Value[] | undefined;

/**
 * Built-in functions by their declarations, such as `substring(string?, double [, double]) as string`.
 *
 * - Parameters after `[` may be left out. With `:= .` the last one then is the context item, and with `:= string` the
 *   string value of that. With `...` it repeats.
 * - An argument arrives as an array if its type allows many items, else as the item or `undefined`. An item of one
 *   definite atomic type arrives as its bare value, and such a result is returned as one.
 * - If the first parameter and the result are both optional, the empty sequence gives the empty sequence without a
 *   call, unless the word `total` follows. The words `position`, `size`, `focus` and `effects` say what else it uses.
 */
export type Library = Readonly<Record<string, Body>>;

export interface Declaration {
  readonly parameters: readonly SequenceType[];
  readonly result: SequenceType;
  readonly least: number;
  readonly most: number;
  readonly fallback: "." | "string" | undefined;
  readonly skipsEmpty: boolean;
  readonly uses: Uses;
}

const TRAITS = new Map([
  ["position", Uses.Position],
  ["size", Uses.Size],
  ["focus", Uses.Focus],
  ["effects", Uses.Effects],
]);

export function parseDeclaration(text: string): Declaration {
  const tokens = new TokenStream(text.slice(text.indexOf("(") + 1), { defaultElementNamespace: XS });
  const parameters: SequenceType[] = [];
  let least: number | undefined;
  while (!["]", ")", ":=", ".."].includes(tokens.word)) {
    if (tokens.accept("[")) least = parameters.length;
    tokens.accept(",");
    parameters.push(parseSequenceType(tokens));
  }
  const fallback = tokens.accept(":=") ? (tokens.next().value as "." | "string") : undefined;
  const most = tokens.accept("..") && tokens.accept(".") ? Infinity : parameters.length;
  tokens.accept("]");
  tokens.expect(")");
  tokens.expect("as");
  const result = parseSequenceType(tokens);
  const traits = tokens.text.slice(tokens.end).split(" ");
  const uses = traits.reduce((all, trait) => all | (TRAITS.get(trait) ?? Uses.Nothing), Uses.Nothing);
  const skipsEmpty = result.occurs === "?" && parameters.at(0)?.occurs === "?" && !traits.includes("total");
  return { parameters, result, least: least ?? parameters.length, most, fallback, skipsEmpty, uses };
}

export function collationOf({ run }: Context, uri: string | undefined): Collation {
  return collationNamed(uri, run.statics.baseUri);
}
