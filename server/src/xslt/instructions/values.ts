/** Content as a value: a fragment, a sequence or a string. */
import { parseSequenceType } from "../../xpath/grammar/type-parser";
import { TokenStream } from "../../xpath/grammar/token-stream";
import { coerce } from "../../xpath/model/coerce";
import { EMPTY, type Sequence } from "../../xpath/model/items";
import { NodeItem } from "../../xpath/model/node";
import { locating } from "../errors";
import { andThen, type Instruction, type Work } from "../execution";
import { simpleContent } from "../expression";
import { type Binding, type Frame, lookUp } from "../frame";
import { ResultWriter, TextSink } from "../result/result-writer";
import { SequenceWriter } from "../result/sequence-writer";
import { TreeBuilder } from "../result/tree-builder";
import { isBlank, StyleElement } from "../stylesheet/element";
import type { Content, Site } from "../stylesheet/site";

/** Calls `deliver` before it returns, or at the end of the work that it returns. */
export type Producer<Value> = (frame: Frame, deliver: (value: Value) => void) => Work | undefined;

type Conversion = (items: Sequence, frame: Frame) => Sequence;

/** The root of a result tree fragment. It acts as a node-set too, and only `exsl:object-type` tells them apart. */
export class FragmentItem extends NodeItem {}

export function evaluate(producer: Producer<Sequence>, frame: Frame): Sequence {
  let result: Sequence = EMPTY;
  frame.execution.finish(() => producer(frame, (value) => (result = value)));
  return result;
}

function immediate<Value>(read: (frame: Frame) => Value): Producer<Value> {
  return (frame, deliver) => void deliver(read(frame));
}

function writeTo(output: ResultWriter, body: Instruction, frame: Frame, done: () => void): Work | undefined {
  const { execution } = frame;
  const outer = execution.output;
  execution.output = output;
  return andThen(body(frame), () => {
    execution.output = outer;
    done();
  });
}

/** The `xsl:param` or `xsl:sort` elements that the content starts with, and the rest. */
export function splitLeading(element: StyleElement, xslName: string): [StyleElement[], Content] {
  const content = element.content();
  const leading: StyleElement[] = [];
  let end = 0;
  for (const [index, child] of content.entries()) {
    if (child instanceof StyleElement ? child.xslName !== xslName : !isBlank(child.text)) break;
    if (!(child instanceof StyleElement)) continue;
    child.checkAttributes();
    leading.push(child);
    end = index + 1;
  }
  return [leading, content.slice(end)];
}

/** The conversion that the attribute `as` asks for. `role` starts the message of a failure. */
export function compileType({ element, scope }: Site, role: string): Conversion {
  if (!element.has("as")) return (items) => items;
  const { text, place } = element.required("as");
  const type = locating(place, () => {
    const tokens = new TokenStream(text, scope.statics);
    const parsed = parseSequenceType(tokens);
    if (tokens.token.type !== "end") tokens.unexpected("the end of the type");
    if (tokens.staticError) throw tokens.staticError;
    return parsed;
  });
  return (items, { execution }) => locating(place, () => coerce(items, type, role, execution.run));
}

export function compileSequence(site: Site, content: Content, convert: Conversion): Producer<Sequence> {
  const body = site.body(content);
  return (frame, deliver) => {
    const output = new SequenceWriter(frame.execution.names, site.element.surroundings.baseUri);
    return writeTo(output, body, frame, () => deliver(convert(output.sequence!, frame)));
  };
}

export function compileFragment(site: Site, body: Instruction): Producer<Sequence> {
  return (frame, deliver) => {
    const builder = new TreeBuilder(frame.execution.names, site.element.surroundings.baseUri);
    return writeTo(new ResultWriter(builder), body, frame, () => {
      const { tree, id } = builder.finish();
      deliver([new FragmentItem(tree, id)]);
    });
  };
}

function contentUnlessSelected(element: StyleElement): Content {
  const content = element.content();
  if (!element.has("select")) return content;
  if (content.some((child) => child instanceof StyleElement || !isBlank(child.text))) {
    element.fail("XTSE0620", `${element.tag} cannot have both the attribute select and content.`);
  }
  return [];
}

/** The text that `select` or the content gives. `between` is the separator for content, where none is named. */
export function compileString(site: Site, between: string): Producer<string> {
  const { element } = site;
  const content = contentUnlessSelected(element);
  const separator = site.optionalValueTemplate("separator");
  if (element.has("select")) {
    const select = site.expression("select");
    return immediate((frame) => select.string(frame, separator?.(frame)));
  }
  if (element.isModern) {
    const sequence = compileSequence(site, content, (items) => items);
    const join = (items: Sequence, frame: Frame): string =>
      locating(
        () => element.place(),
        () => simpleContent(items, separator?.(frame) ?? between, frame.execution.run),
      );
    return (frame, deliver) => sequence(frame, (items) => deliver(join(items, frame)));
  }
  const body = site.body(content);
  return (frame, deliver) => {
    const sink = new TextSink();
    return writeTo(new ResultWriter(sink), body, frame, () => deliver(sink.value));
  };
}

/** An `xsl:variable`, `xsl:param` or `xsl:with-param`. */
export interface Parameter {
  readonly name: string;
  readonly value: Producer<Sequence>;
  /** What was passed under its name, or else its own value. */
  readonly receive: (frame: Frame, passed: Binding | undefined, deliver: (value: Sequence) => void) => Work | undefined;
}

export function compileParameter(site: Site): Parameter {
  const { element } = site;
  const name = element.expandedName("name");
  const convert = compileType(site, `$${name}`);
  const value = compileValue(site, convert);
  const isRequired = element.flag("required");
  const receive: Parameter["receive"] = (frame, passed, deliver) => {
    const given = lookUp(passed, name);
    if (given) return void deliver(convert(given, frame));
    if (isRequired) element.fail("XTDE0700", `The parameter $${name} is required, but is given no value.`, "name");
    return value(frame, deliver);
  };
  return { name, value, receive };
}

/** XSLT 1.0 §11.2. */
export function compileValue(site: Site, convert: Conversion): Producer<Sequence> {
  const { element } = site;
  const content = contentUnlessSelected(element);
  if (element.has("select")) {
    const select = site.expression("select");
    return immediate((frame) => convert(select.items(frame), frame));
  }
  if (element.has("as")) return compileSequence(site, content, convert);
  return content.length > 0 ? compileFragment(site, site.body(content)) : immediate(() => [""]);
}

export function compileVariable(site: Site): Instruction {
  const { name, value } = compileParameter(site);
  return (frame) => value(frame, (items) => frame.bind(name, items));
}
