import { listAlternatives, nearMiss } from "../../datatypes/nearest";
import { BUILTIN_LISTS } from "../../datatypes/builtins";
import { formatQName, type QName } from "../../datatypes/values/qname";
import { Uses } from "../compile/uses";
import { fail, type Range } from "../errors";
import { ANY_SEQUENCE, type ResolvedName, type SequenceType, type Signature } from "../grammar/ast";
import { prefixResolver, TokenStream } from "../grammar/token-stream";
import { parseSequenceType } from "../grammar/type-parser";
import { type Atomic, atomic, type AtomicValue, isPlainType, isUntyped, valueOf } from "../model/atomic";
import { castToSimpleType } from "../model/cast";
import { coerce, coerceAsVersion1 } from "../model/coerce";
import type { Context, ExternalFunction, Run, StaticContext } from "../model/context";
import { FunctionItem, isSequence, type Item, type Sequence, stringValue, toSequence } from "../model/items";
import { allowsMany, describeSignature } from "../model/sequence-type";
import { CONSTRUCTED_TYPES, isGeneralType } from "../model/type-names";
import { FN, STANDARD_PREFIXES, XS } from "../namespaces";
import { builtInFunctions } from "./built-in";
import type { Body, Declaration } from "./library";

type Converter = (argument: Sequence, run: Run) => unknown;

/** A function of one name and one arity. */
export interface Definition {
  readonly name: QName;
  readonly signature: Signature;
  readonly uses: Uses;
  readonly isBuiltIn: boolean;
  /** Makes of an argument what `invoke` takes. */
  converter(index: number, isVersion1: boolean): Converter;
  /** Returns a sequence only if the signature allows many items. */
  invoke(context: Context, args: unknown[]): Item | Sequence | undefined;
}

/** `concat#n` can ask for any number of parameters. */
const MAX_ARITY = 1_000_000;

const PREFIXES = new Map(Array.from(STANDARD_PREFIXES, ([prefix, uri]) => [uri, prefix]));

export function findFunction(
  statics: StaticContext,
  uri: string,
  local: string,
  arity: number,
): Definition | undefined {
  const name = { prefix: PREFIXES.get(uri) ?? "", namespace: uri, local };
  const external = externalsNamed(statics, name).find((each) => admits(aritiesOf(each), arity));
  if (external) return defineExternal(name, external, arity);
  if (uri === XS) return arity === 1 && CONSTRUCTED_TYPES.includes(local) ? defineConstructor(name) : undefined;
  const found = builtInsNamed(name).find(({ declaration }) => admits([declaration.least, declaration.most], arity));
  return found && defineBuiltIn(name, found.declaration, found.body, arity);
}

export function requireFunction(statics: StaticContext, name: ResolvedName, arity: number, range: Range): Definition {
  const { uri, prefix, local } = name;
  const found = findFunction(statics, uri, local, arity);
  if (found) return found;
  const standard = { prefix: PREFIXES.get(uri) ?? "", namespace: uri, local };
  const arities = [
    ...externalsNamed(statics, standard).map(aritiesOf),
    ...builtInsNamed(standard).map(({ declaration: { least, most } }) => [least, most]),
    ...(uri === XS && CONSTRUCTED_TYPES.includes(local) ? [[1, 1]] : []),
  ].map(([least, most]) =>
    least === most ? `${least}` : most === Infinity ? `${least} or more` : `${least} to ${most}`,
  );
  const written = formatQName({ prefix, namespace: uri, local });
  if (arities.length > 0) {
    const counts = listAlternatives(arities);
    fail("XPST0017", `${written}() takes ${counts} argument${counts === "1" ? "" : "s"}, not ${arity}.`, range);
  }
  const near = nearMiss(
    written.replace(/^fn:/, ""),
    functionSummaries(statics).map((each) => each.name),
  );
  return fail("XPST0017", `There is no function ${written}().${near ? ` Did you mean ${near}()?` : ""}`, range);
}

export interface FunctionSummary {
  /** As it is usually written. */
  readonly name: string;
  readonly takesArguments: boolean;
  /** That of its longest form. */
  readonly signature: string | undefined;
}

/** Every function that an expression can call by a prefix that it knows. */
export function functionSummaries({
  functions = [],
  namespaces = new Map<string, string>(),
}: StaticContext): FunctionSummary[] {
  const prefixes = new Map([...Array.from(namespaces, ([prefix, uri]) => [uri, prefix] as const), ...PREFIXES]);
  const externals = functions.flatMap((external) => {
    const { namespace = FN, name: local } = external;
    const prefix = prefixes.get(namespace);
    const takesArguments = aritiesOf(external)[1] > 0;
    return prefix ? [{ name: shortName({ prefix, namespace, local }), takesArguments, signature: undefined }] : [];
  });
  const builtIns = Array.from(builtInFunctions(), ([name, overloads]) => {
    const { declaration } = overloads().at(-1)!;
    return { name, takesArguments: declaration.most > 0, signature: describeSignature(declaration) };
  }).sort(
    (left, right) =>
      Number(left.name.includes(":")) - Number(right.name.includes(":")) || (left.name < right.name ? -1 : 1),
  );
  const constructors = CONSTRUCTED_TYPES.map((type) => ({
    name: `xs:${type}`,
    takesArguments: true,
    signature: undefined,
  }));
  return [...externals, ...builtIns, ...constructors];
}

/** The function as a value, which keeps the focus of the place where it was named. */
export function functionItem(definition: Definition, context: Context): FunctionItem {
  const kept = context.snapshot();
  return new FunctionItem(definition.name, definition.signature, (args) => {
    kept.run.tick();
    const values = args.map((argument, index) => definition.converter(index, false)(argument, kept.run));
    return toSequence(definition.invoke(kept, values));
  });
}

function admits([least, most]: readonly [number, number], arity: number): boolean {
  return arity >= least && arity <= Math.min(most, MAX_ARITY);
}

function aritiesOf({ arity }: ExternalFunction): readonly [number, number] {
  return typeof arity === "number" ? [arity, arity] : arity;
}

function externalsNamed({ functions = [] }: StaticContext, name: QName): ExternalFunction[] {
  return functions.filter((each) => each.name === name.local && (each.namespace ?? FN) === name.namespace);
}

function builtInsNamed(name: QName): { declaration: Declaration; body: Body }[] {
  if (name.prefix === "") return [];
  return builtInFunctions().get(shortName(name))?.() ?? [];
}

function shortName(name: QName): string {
  return name.namespace === FN ? name.local : formatQName(name);
}

function repeatingLast(types: readonly SequenceType[], arity: number): SequenceType[] {
  return Array.from({ length: arity }, (_, index) => types[index] ?? types.at(-1) ?? ANY_SEQUENCE);
}

function sequenceConverter(
  name: QName,
  type: SequenceType,
  index: number,
  isVersion1: boolean,
): (argument: Sequence, run: Run) => Sequence {
  const role = `Argument ${index + 1} of ${shortName(name)}()`;
  return (argument, run) => coerce(isVersion1 ? coerceAsVersion1(argument, type, run) : argument, type, role, run);
}

/** The type's name, if its values are passed without it. */
function bareType({ item }: SequenceType): string | undefined {
  return item.kind === "atomic" && !isGeneralType(item.name) ? item.name : undefined;
}

function valueConverter(name: QName, type: SequenceType, index: number, isVersion1: boolean): Converter {
  const convert = sequenceConverter(name, type, index, isVersion1);
  const bare = bareType(type);
  if (allowsMany(type)) return bare ? (argument, run) => (convert(argument, run) as Atomic[]).map(valueOf) : convert;
  return (argument, run) => {
    if (bare === "string" && argument.length === 1 && !isVersion1) {
      const value = run.atomizeItem(argument[0]);
      if (typeof value === "string" || isUntyped(value)) return valueOf(value);
    }
    const item = convert(argument, run).at(0);
    return bare && item !== undefined ? valueOf(item as Atomic) : item;
  };
}

function defineBuiltIn(name: QName, declaration: Declaration, body: Body, arity: number): Definition {
  const { parameters, result, fallback, skipsEmpty } = declaration;
  const usesItem = fallback !== undefined && arity < parameters.length;
  const convertItem = usesItem ? valueConverter(name, parameters[arity], arity, false) : undefined;
  const bare = bareType(result);
  const resultType = bare !== undefined && isPlainType(bare) ? undefined : bare;
  const signature = { parameters: repeatingLast(parameters, arity), result };
  return {
    name,
    signature,
    uses: declaration.uses | (usesItem ? Uses.Item : Uses.Nothing),
    isBuiltIn: true,
    converter: (index, isVersion1) => valueConverter(name, signature.parameters[index], index, isVersion1),
    invoke(context, args) {
      if (convertItem) {
        const item = context.requireItem();
        args.push(convertItem([fallback === "string" ? stringValue(item) : item], context.run));
      }
      if (skipsEmpty && args.length > 0 && args[0] === undefined) return undefined;
      if (typeof args[0] === "string") context.run.tick(args[0].length >> 4);
      const value = body.apply(context, args as never[]);
      if (resultType === undefined || value === undefined) return value as Item | Sequence | undefined;
      if (!isSequence(value)) return atomic(resultType, value as AtomicValue);
      return value.map((each) => atomic(resultType, each as AtomicValue));
    },
  };
}

function defineConstructor(name: QName): Definition {
  const itemType = BUILTIN_LISTS.get(name.local);
  const parameter: SequenceType = { item: { kind: "atomic", name: "anyAtomicType" }, occurs: "?" };
  const result: SequenceType = { item: { kind: "atomic", name: itemType ?? name.local }, occurs: itemType ? "*" : "?" };
  return {
    name,
    signature: { parameters: [parameter], result },
    uses: Uses.Nothing,
    isBuiltIn: true,
    converter: (index, isVersion1) => valueConverter(name, parameter, index, isVersion1),
    invoke({ run }, [value]) {
      if (value === undefined) return undefined;
      const items = castToSimpleType(value as Atomic, name.local, prefixResolver(run.statics));
      return itemType ? items : items[0];
    },
  };
}

function defineExternal(name: QName, external: ExternalFunction, arity: number): Definition {
  const typeOf = (text: string): SequenceType => {
    const tokens = new TokenStream(text, {});
    const type = parseSequenceType(tokens);
    if (tokens.staticError) throw tokens.staticError;
    return type;
  };
  const parameters = repeatingLast((external.parameters ?? []).map(typeOf), arity);
  const result = external.result === undefined ? ANY_SEQUENCE : typeOf(external.result);
  const role = `The result of ${shortName(name)}()`;
  return {
    name,
    signature: { parameters, result },
    uses: external.isPure
      ? Uses.Nothing
      : Uses.Item | Uses.Effects | (external.usesPosition ? Uses.Focus : Uses.Nothing),
    isBuiltIn: false,
    converter: (index, isVersion1) => sequenceConverter(name, parameters[index], index, isVersion1),
    invoke(context, args) {
      const items = coerce(external.call(args as Sequence[], context), result, role, context.run);
      return allowsMany(result) ? items : items[0];
    },
  };
}
