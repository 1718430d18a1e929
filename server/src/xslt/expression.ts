import { nearMiss } from "../datatypes/nearest";
import { formatQName } from "../datatypes/values/qname";
import { Kind } from "../syntax/tree/node";
import { Analysis } from "../xpath/compile/analysis";
import type { Code } from "../xpath/compile/code";
import { compileExpression as compileSyntax } from "../xpath/compile/compiler";
import { fail, quoted, XPathError } from "../xpath/errors";
import { findFunction, requireFunction } from "../xpath/functions/registry";
import { type Expression as Syntax, operandsOf } from "../xpath/grammar/ast";
import { parseXPath } from "../xpath/grammar/parser";
import { Context, type ExternalFunction, Run, type StaticContext } from "../xpath/model/context";
import { ArrayItem, flatten, type Item, type Sequence, stringValue, version1String } from "../xpath/model/items";
import { NodeItem } from "../xpath/model/node";
import { FN } from "../xpath/namespaces";
import { type FilePlace, LIMIT, located, locating, UNSUPPORTED } from "./errors";
import { CURRENT, type Frame } from "./frame";
import { partOf, type SourceText } from "./source-text";
import { LATER_FUNCTIONS } from "./stylesheet/vocabulary";
import { isEmptyExpression, splitValueTemplate } from "./value-template";

/** What the names in an expression mean. Expressions that share `statics` are compiled once for each text. */
export interface ExpressionScope {
  readonly statics: StaticContext;
  /** The variables whose values stay the same during one `Execution`. */
  readonly globals: { has(name: string): boolean; keys(): Iterable<string> };
  /** Those that are bound in the `Frame`. */
  readonly locals: readonly string[];
}

/** An expression that has passed the static checks. Most of a large stylesheet never runs, so its code is made late. */
class Compiled {
  readonly variables: ReadonlySet<string>;
  private made: Code | undefined;

  constructor(
    readonly syntax: Syntax,
    private readonly statics: StaticContext,
  ) {
    this.variables = new Analysis(statics).dependencies(syntax).variables;
  }

  get code(): Code {
    return (this.made ??= this.make());
  }

  private make(): Code {
    const { syntax, statics, variables } = this;
    // Keeping values between evaluations pays only where a whole document or a filtered list is behind them.
    const isRepeated = partsOf(syntax).some(
      (part) => part.kind === "root" || part.kind === "filter" || (part.kind === "step" && part.predicates.length > 0),
    );
    return compileSyntax(syntax, { ...statics, variables, isRepeated });
  }
}

/** Stands in for a call of an extension function that is lacking, which is an error only if it is made. */
export const UNAVAILABLE: ExternalFunction = {
  namespace: "urn:xylem:xslt",
  name: "unavailable",
  arity: 1,
  call: ([[message]]) => fail("XTDE1425", stringValue(message)),
};

type Reading<Result> = (code: Code, context: Context) => Result;

const readAll: Reading<Sequence> = (code, context) => code.all(context);
const readTest: Reading<boolean> = (code, context) => code.test(context);
const readFirst: Reading<Item | undefined> = ({ one, slice }, context) =>
  one ? one(context) : slice(context, 0, 1)[0];

const compiledTexts = new WeakMap<StaticContext, Map<string, Compiled>>();

/** An XPath expression of a stylesheet or a schema. Its errors are `XsltError`s that point into `source`. */
export class Expression {
  /** It gives one value for one focus: it uses neither a local variable nor `current()`. */
  readonly isStable: boolean;
  private readonly compiled: Compiled;
  private readonly statics: StaticContext;

  /** `syntax` is a part of what {@link parseExpression} gave for the source; by default all of it. */
  constructor(
    readonly source: SourceText,
    scope: ExpressionScope,
    syntax?: Syntax,
  ) {
    const { statics } = scope;
    const compiled = locating(source.place, () => {
      const found = syntax ? new Compiled(syntax, statics) : compileText(source.text, statics);
      for (const name of found.variables) checkVariable(name, found.syntax, scope);
      return found;
    });
    this.compiled = compiled;
    this.statics = statics;
    this.isStable = [...compiled.variables].every((name) => name !== CURRENT && !scope.locals.includes(name));
  }

  get place(): FilePlace {
    return this.source.place({ start: 0, end: Infinity });
  }

  get syntax(): Syntax {
    return this.compiled.syntax;
  }

  get isVersion1(): boolean {
    return Boolean(this.statics.xpath1Compatibility);
  }

  /** `item` is the context item, if that is not the frame's current one. */
  items(frame: Frame, item = frame.item): Sequence {
    return this.read(readAll, frame, item);
  }

  test(frame: Frame, item = frame.item): boolean {
    return this.read(readTest, frame, item);
  }

  /** In XPath 1.0 mode the first item's string value, else those of all items. */
  string(frame: Frame, separator = " "): string {
    if (!this.isVersion1) return this.map(frame, (items, run) => simpleContent(items, separator, run));
    const item = this.read(readFirst, frame, frame.item);
    if (item instanceof NodeItem) return item.value;
    return typeof item === "string" ? item : locating(this.source.place, () => version1String(item ?? ""));
  }

  /** The value as `convert` has it, whose errors are the expression's. */
  map<Result>(frame: Frame, convert: (items: Sequence, run: Run) => Result): Result {
    return this.read((code, context) => convert(code.all(context), context.run), frame, frame.item);
  }

  private read<Result>(reader: Reading<Result>, frame: Frame, item: Item | undefined): Result {
    try {
      return reader(
        this.compiled.code,
        new Context(new Run(this.statics, frame), [], item, frame.position, frame.size),
      );
    } catch (error) {
      throw located(error, this.source.place);
    }
  }
}

/** XSLT 3.0 §5.7.2: the separator stands between all items but adjacent text nodes. */
export function simpleContent(items: Sequence, separator: string, run: Run): string {
  const isText = (item: Item): boolean => item instanceof NodeItem && item.tree.kind(item.id) === Kind.Text;
  const flat = items.some((item) => item instanceof ArrayItem) ? flatten(items, run) : items;
  const kept = flat.filter((item) => !isText(item) || stringValue(item) !== "");
  const gap = (index: number): string =>
    index === 0 || (isText(kept[index]) && isText(kept[index - 1])) ? "" : separator;
  return kept.map((item, index) => gap(index) + stringValue(item)).join("");
}

export type ValueTemplate = (frame: Frame) => string;

export function compileValueTemplate(source: SourceText, scope: ExpressionScope): ValueTemplate {
  const parts = locating(source.place, () => splitValueTemplate(source.text)).map((part) => {
    if (typeof part === "string") return part;
    const inner = partOf(source, part);
    return !scope.statics.xpath1Compatibility && isEmptyExpression(inner.text) ? "" : new Expression(inner, scope);
  });
  return (frame) => {
    let text = "";
    for (const part of parts) text += typeof part === "string" ? part : part.string(frame);
    return text;
  };
}

/** Evaluates text that is known only while `caller` runs, with its focus and variables. Errors point at the caller. */
export function evaluateText(text: string, { run, item, position, size }: Context): Sequence {
  try {
    return compileText(text, run.statics).code.all(new Context(run, [], item, position, size));
  } catch (error) {
    if (!(error instanceof XPathError) || error.code === LIMIT) throw error;
    return fail(error.code, `In ${quoted(text)}: ${error.message}`);
  }
}

/** Parses, and adapts the syntax to XSLT. Throws `XPathError`. */
export function parseExpression(text: string, statics: StaticContext): Syntax {
  const syntax = parseXPath(text, statics);
  for (const part of partsOf(syntax)) Object.assign(part, adaptation(part, statics));
  return syntax;
}

function adaptation(part: Syntax, statics: StaticContext): Partial<Syntax> | undefined {
  const isVersion1 = Boolean(statics.xpath1Compatibility);
  // XPath 1.0 has only doubles. An integer that a double can hold behaves like one.
  if (part.kind === "number") return isVersion1 && !/^\d{1,15}$/.test(part.text) ? { type: "double" } : undefined;
  if (part.kind !== "call") return undefined;
  const { name, args, start, end } = part;
  // As a variable, it lets the engine hoist and index what depends on it.
  if (name.uri === FN && name.local === "current" && args.length === 0) return { kind: "variable", name: CURRENT };
  if (findFunction(statics, name.uri, name.local, args.length)) return undefined;
  if (name.uri === FN && LATER_FUNCTIONS.includes(name.local)) {
    fail(UNSUPPORTED, `${name.local}() is XSLT 2.0 or 3.0, and is not supported.`, part);
  }
  if (name.uri === FN || !isVersion1) requireFunction(statics, name, args.length, part);
  const written = formatQName({ ...name, namespace: name.uri });
  const value = `There is no extension function ${written}() with ${args.length} argument${args.length === 1 ? "" : "s"}.`;
  const standIn = { uri: UNAVAILABLE.namespace!, prefix: "", local: UNAVAILABLE.name };
  return { kind: "call", name: standIn, args: [{ kind: "string", value, start, end }] };
}

function partsOf(syntax: Syntax): Syntax[] {
  const parts = [syntax];
  for (const part of parts) for (const operand of operandsOf(part)) parts.push(operand);
  return parts;
}

function compileText(text: string, statics: StaticContext): Compiled {
  let known = compiledTexts.get(statics);
  if (!known) compiledTexts.set(statics, (known = new Map<string, Compiled>()));
  let compiled = known.get(text);
  if (!compiled) known.set(text, (compiled = new Compiled(parseExpression(text, statics), statics)));
  return compiled;
}

function checkVariable(name: string, syntax: Syntax, { globals, locals }: ExpressionScope): void {
  if (name === CURRENT || globals.has(name) || locals.includes(name)) return;
  const near = nearMiss(name, [...locals, ...globals.keys()]);
  const use = partsOf(syntax).find((part) => part.kind === "variable" && part.name === name);
  fail("XPST0008", `The variable $${name} is not defined.${near ? ` Did you mean $${near}?` : ""}`, use);
}
