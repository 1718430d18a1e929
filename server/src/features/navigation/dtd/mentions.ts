/** The names that a DTD declares and uses. */
import type { SourceFile } from "../../../syntax/problem";
import { append } from "../graph";
import { Passage, type Word } from "../passage";
import {
  inside,
  isLiteral,
  isNameWord,
  isReference,
  NAME,
  partsOf,
  PASSED_OVER,
  readDeclarations,
  readTokens,
  type WrittenDeclaration,
} from "./declarations";
import type { DtdText } from "./files";

export type DtdSpace = "element" | "entity" | "parameter entity" | "notation";

export interface DtdMention extends Word {
  readonly file: SourceFile;
  readonly space: DtdSpace;
  readonly isDefinition?: boolean;
}

/** Where a parameter entity is used, which decides what the names in its value are. */
type Position = "declarations" | "element name" | "content" | "attributes" | "notations";

const PARAMETER_REFERENCE = new RegExp(`%${NAME};`, "g");
const IN_CONTENT = new RegExp(String.raw`${PASSED_OVER}|<!\[CDATA\[[^]*?(?:\]\]>|$)|&${NAME};|<\/?${NAME}`, "g");

/** The entity references and the tags in a piece of content; all, or those of one name. */
export function contentMentions(file: SourceFile, content: Word, only?: string): DtdMention[] {
  const passage = new Passage(content);
  const mentions: DtdMention[] = [];
  for (const { 0: text, index } of content.text.matchAll(IN_CONTENT)) {
    if (text[1] === "!" || text[1] === "?") continue;
    const isEntity = text[0] === "&";
    const [from, to] = [text[1] === "/" ? 2 : 1, isEntity ? text.length - 1 : text.length];
    if (only !== undefined && text.slice(from, to) !== only) continue;
    mentions.push({ ...passage.part(index + from, index + to), file, space: isEntity ? "entity" : "element" });
  }
  return mentions;
}

/** Those in the files of one DTD. A place may be listed twice. */
export function dtdMentions(texts: readonly DtdText[]): DtdMention[] {
  return new Collector().run(texts);
}

class Collector {
  private readonly mentions: DtdMention[] = [];
  /** Of every declaration of a parameter entity: which one holds depends on who uses the DTD. */
  private readonly values = new Map<string, [SourceFile, Word][]>();
  /** `position name` of each parameter entity whose value is still to be read, or has been. */
  private readonly expansions = new Map<string, [Position, string]>();

  run(texts: readonly DtdText[]): DtdMention[] {
    for (const { file, declarations } of texts) for (const declaration of declarations) this.read(file, declaration);
    for (const [position, name] of this.expansions.values()) {
      for (const [file, value] of [...(this.values.get(name) ?? [])]) {
        if (position !== "declarations") this.readTokens(file, readTokens(value), position);
        else for (const declaration of readDeclarations(value)) this.read(file, declaration);
      }
    }
    return this.mentions;
  }

  private read(file: SourceFile, declaration: WrittenDeclaration): void {
    const { keyword, tokens } = declaration;
    const { name, rest, isParameter } = partsOf(declaration);
    for (const token of tokens.filter(isReference)) this.add(file, "parameter entity", inside(token));
    if (!name) return;
    if (keyword === "") this.expand(name, "declarations");
    else if (keyword === "NOTATION") this.add(file, "notation", name, true);
    else if (keyword === "ENTITY") this.readEntity(file, name, rest, isParameter);
    else this.readTokens(file, [name], keyword === "ELEMENT" ? "element name" : "content");
    if (keyword === "ELEMENT") this.readTokens(file, rest, "content");
    if (keyword === "ATTLIST") this.readTokens(file, rest, "attributes");
  }

  private readEntity(file: SourceFile, name: Word, rest: readonly Word[], isParameter: boolean): void {
    this.add(file, isParameter ? "parameter entity" : "entity", name, true);
    if (rest.at(-2)?.text === "NDATA") this.readTokens(file, rest.slice(-1), "notations");
    if (rest.length === 0 || !isLiteral(rest[0])) return;
    const value = inside(rest[0]);
    if (isParameter) append(this.values, name.text, [file, value]);
    for (const word of new Passage(value).words(PARAMETER_REFERENCE)) this.add(file, "parameter entity", inside(word));
    for (const mention of contentMentions(file, value)) this.mentions.push(mention);
  }

  private readTokens(file: SourceFile, tokens: readonly Word[], position: Position): void {
    if (position === "attributes") return this.readAttributes(file, tokens);
    for (const [index, token] of tokens.entries()) {
      const isKeyword = position === "content" && index === 0 && /^(EMPTY|ANY)$/.test(token.text);
      if (isReference(token)) this.expand(token, position);
      else if (position === "notations") this.add(file, "notation", token);
      else if (!isKeyword) this.add(file, "element", token, position === "element name");
    }
  }

  /** Attributes name notations in their type, and notations and entities in their default. */
  private readAttributes(file: SourceFile, tokens: readonly Word[]): void {
    let type = "";
    for (const token of tokens) {
      if (isLiteral(token)) {
        const value = inside(token);
        for (const mention of contentMentions(file, value)) this.mentions.push(mention);
        if (type)
          for (const word of readTokens(value)) this.add(file, type === "NOTATION" ? "notation" : "entity", word);
        type = "";
      } else if (/^(NOTATION|ENTITY|ENTITIES)$/.test(token.text)) type = token.text;
      else if (/^#(IMPLIED|REQUIRED)$/.test(token.text)) type = "";
      else if (type === "NOTATION") this.readTokens(file, [token], "notations");
      else if (isReference(token)) this.expand(token, "attributes");
    }
  }

  private expand(reference: Word, position: Position): void {
    const name = inside(reference).text;
    this.expansions.set(`${position} ${name}`, [position, name]);
  }

  private add(file: SourceFile, space: DtdSpace, word: Word, isDefinition = false): void {
    if (isNameWord(word)) this.mentions.push({ ...word, file, space, isDefinition });
  }
}
