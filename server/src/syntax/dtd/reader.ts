import type { Dialect } from "../dialect";
import { NESTING_LIMIT, NESTS_TOO_DEEP } from "../entities";
import { loadFault, readExternal } from "../external";
import { type Loader, LoadError } from "../loader";
import { isSyntaxError, type Place, type Problem, type SourceFile, syntaxError } from "../problem";
import { Lexer } from "../scan/lexer";
import { expandsTooFar } from "../scan/refusals";
import { scanXmlDeclaration, seesXmlDeclaration } from "../scan/xml-declaration";
import { Byte, describeCharacter } from "../text/characters";
import { type Span, TextBuffer } from "../text/text-buffer";
import { codePointAt, sequenceLength } from "../text/utf8";
import type { Dtd, Entity, ExternalId } from "./dtd";

export const UNAVAILABLE_DTD = "unavailable-dtd";
/** What each reference counts towards the limit, beside its text. */
const REFERENCE_COST = 50;

/** Ends a declaration whose error has been reported. */
export class AbandonedDeclaration extends Error {}

interface Origin {
  readonly entity?: Entity;
  /** Left out for the text at hand. */
  readonly file?: SourceFile;
  /** For an internal entity, the reference on which its problems are shown. */
  readonly reference?: Place;
  /** The reference in the text at hand by which it is reached. */
  readonly outermost?: Span;
  readonly base: string | undefined;
  /** Within the external subset or an external entity, where references may stand inside declarations. */
  readonly isExternal: boolean;
  /** It was referred to between declarations, and must hold whole ones. */
  readonly isWhole: boolean;
}

/** One text that declarations are read from. */
export class Input extends Lexer {
  constructor(
    text: TextBuffer,
    dialect: Dialect,
    readonly origin: Origin,
    private readonly sink: (problem: Problem) => void,
  ) {
    super(text, dialect);
  }

  place(start: number, end: number): Place {
    const { reference, file } = this.origin;
    return reference ?? (file ? { start, end, file } : { start, end });
  }

  override report(problem: Problem): void {
    const { entity, reference, outermost } = this.origin;
    const message = reference ? `In the entity %${entity!.name};: ${problem.message}` : problem.message;
    const place = this.place(problem.start, problem.end);
    const from = place.file && outermost && { related: [{ ...outermost, message: "The file is used here." }] };
    this.sink({ ...problem, ...place, ...from, message });
  }
}

/** Reads a DTD's text, going into parameter entities and out of them. */
export class DtdReader {
  input: Input;
  /** The declaration in hand lacks a piece whose absence is reported, or not its fault. */
  excused = false;
  /** Past a limit: no entity is expanded any more. */
  private exhausted = false;
  private readonly outer: Input[] = [];
  private readonly texts = new Map<Entity, TextBuffer | SourceFile | undefined>();
  private spent = 0;

  constructor(
    readonly dtd: Dtd,
    private readonly host: Lexer,
    private readonly loader: Loader | undefined,
    origin: Pick<Origin, "base" | "isExternal" | "file">,
  ) {
    this.input = new Input(host.text, host.dialect, { ...origin, isWhole: true }, this.collect);
    this.input.at = host.at;
  }

  /** How many entities are open. */
  get depth(): number {
    return this.outer.length;
  }

  /** Passes white space and the borders of parameter entities, which count as such (§4.4.8). */
  skipSpace(where: "inside" | "between" = "inside"): boolean {
    for (let spaced = false; ; spaced = true) {
      const { input } = this;
      if (input.skipSpace()) continue;
      if (input.at >= input.end && !input.origin.isWhole) this.leave();
      else if (input.bytes[input.at] === Byte.Percent && input.startsName(input.at + 1)) this.enterReference(where);
      else return spaced;
    }
  }

  requireSpace(after: string): void {
    if (!this.skipSpace()) this.fail(`a space after ${after}`);
  }

  require(text: string, expected = `"${text}"`): void {
    if (!this.input.eat(text)) this.fail(expected);
  }

  /** [5] Name, or [7] Nmtoken. */
  name(expected: string, kind: "name" | "token" = "name"): { name: string; place: Place } {
    const { input } = this;
    const start = input.at;
    const end = input.nameEnd(start);
    if (end === start || (kind === "name" && !input.startsName(start))) this.fail(expected);
    input.at = end;
    return { name: input.text.slice(start, end), place: input.place(start, end) };
  }

  /** Reports that something else was expected here. */
  complain(expected: string): void {
    const { input } = this;
    const { at } = input;
    if (this.excused) return;
    const word = input.text.slice(at, input.nameEnd(input.bytes[at] === Byte.Hash ? at + 1 : at));
    const found = at >= input.end ? "the end" : word ? `"${word}"` : describeCharacter(codePointAt(input.bytes, at));
    const end = Math.max(
      input.nameEnd(input.bytes[at] === Byte.Hash ? at + 1 : at),
      at + sequenceLength(input.bytes[at]),
    );
    input.error("dtd-syntax", `Expected ${expected}, but found ${found}.`, at, end);
  }

  fail(expected: string): never {
    this.complain(expected);
    throw new AbandonedDeclaration();
  }

  /** Notes a broken validity constraint. */
  invalid(code: string, message: string, place: Place): void {
    this.dtd.faults.push({ ...syntaxError(code, message, place), ...place, source: "dtd" });
  }

  /** VC Proper Declaration/PE Nesting, and the like for groups and sections. */
  checkNesting(what: string, opened: Input): void {
    if (this.input === opened) return;
    const { at } = this.input;
    this.invalid(
      "improper-nesting",
      `${what} must end in the entity in which it starts.`,
      this.input.place(at - 1, at),
    );
  }

  /** Counts expanded text, and abandons the declaration past the limit. */
  spend(size: number, start: number): void {
    this.spent += size;
    const { limits } = this.host.dialect;
    const isTooLarge = this.spent > limits.entityMegabytes * 1e6;
    if (!isTooLarge && this.depth < NESTING_LIMIT && !this.exhausted) return;
    const refusal = isTooLarge ? expandsTooFar(limits) : NESTS_TOO_DEEP;
    if (!this.exhausted) this.input.report({ ...refusal, start, end: this.input.at });
    this.exhausted = true;
    this.dtd.isComplete = false;
    throw new AbandonedDeclaration();
  }

  /** [69] PEReference. Returns whether its text is now the input. */
  enterReference(where: "inside" | "between"): boolean {
    const { input, dtd } = this;
    const start = input.at++;
    const { name } = this.name('the name of an entity after "%"');
    this.require(";", `";" after %${name}`);
    const fail = (code: string, message: string): never => {
      input.error(code, message, start, input.at);
      throw new AbandonedDeclaration();
    };
    if (where === "inside" && !input.origin.isExternal) {
      fail(
        "dtd-syntax",
        `In the DOCTYPE, %${name}; may stand only between declarations. An external DTD allows it here.`,
      );
    }
    dtd.hasHiddenDeclarations = true;
    const entity = dtd.parameterEntities.get(name);
    if (!entity) {
      const message = `The entity %${name}; is not declared before this point.`;
      if (input.dialect.standalone && this.depth === 0) fail("undeclared-entity", message);
      if (dtd.isComplete) this.invalid("undeclared-entity", message, input.place(start, input.at));
      this.excused = true;
      return false;
    }
    if (input.origin.entity === entity || this.outer.some(({ origin }) => origin.entity === entity)) {
      fail("recursive-entity", `%${name}; refers to itself.`);
    }
    if (!this.texts.has(entity)) {
      this.texts.set(entity, entity.value === undefined ? this.load(entity, start) : new TextBuffer(entity.value));
    }
    const text = this.texts.get(entity);
    if (text) this.enter(text, start, where === "between", entity);
    else this.excused = true;
    return text !== undefined;
  }

  /** Returns whether the file could be had. */
  enterExternalSubset(id: ExternalId, reference: Span): boolean {
    this.input.at = reference.end;
    const file = this.load(id, reference.start);
    this.dtd.uri = file?.uri;
    if (file) this.enter(file, reference.start, true);
    return file !== undefined;
  }

  leave(): void {
    this.input = this.outer.pop()!;
    this.dtd.readingExternal = this.depth > 0;
  }

  private readonly collect = (problem: Problem): void => {
    if (isSyntaxError(problem)) this.dtd.isComplete = false;
    if (problem.source === "dtd") this.dtd.faults.push(problem);
    else this.host.report(problem);
  };

  private enter(source: TextBuffer | SourceFile, start: number, isWhole: boolean, entity?: Entity): void {
    const { input } = this;
    const file = source instanceof TextBuffer ? undefined : source;
    const text = source instanceof TextBuffer ? source : source.text;
    this.spend(text.length + REFERENCE_COST, start);
    const origin: Origin = {
      entity,
      file,
      reference: file ? undefined : input.place(start, input.at),
      outermost: input.origin.outermost ?? { start, end: input.at },
      base: file ? file.uri : input.origin.base,
      isExternal: file !== undefined || input.origin.isExternal,
      isWhole,
    };
    this.outer.push(input);
    this.input = new Input(text, { ...input.dialect, verbatim: !file }, origin, this.collect);
    this.dtd.readingExternal = true;
    if (file && seesXmlDeclaration(this.input)) scanXmlDeclaration(this.input, "entity");
  }

  private load(id: ExternalId, start: number): SourceFile | undefined {
    const { input, loader } = this;
    const file = loader && readExternal(loader, { ...id, purpose: "grammar" });
    if (file && !(file instanceof LoadError)) {
      for (const problem of file.problems) this.collect({ ...problem, file });
      return file;
    }
    // The message belongs on what the document itself refers to, however deep the missing file lies.
    const span = input.origin.outermost ?? { start, end: input.at };
    if (file) this.host.report({ ...loadFault(file, UNAVAILABLE_DTD, false), ...span });
    this.dtd.isComplete = false;
    return undefined;
  }
}
