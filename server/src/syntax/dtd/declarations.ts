/** The four kinds of declaration. Each function starts behind the keyword and its space, and stops before the `>`. */
import { NESTING_LIMIT } from "../entities";
import type { Place } from "../problem";
import { isQuote } from "../text/characters";
import { collapseSpaces } from "../values";
import {
  type AttributeDeclaration,
  type ContentParticle,
  type ContentSpecification,
  type Declaration,
  type Entity,
  type Occurrence,
  TOKEN_TYPES,
} from "./dtd";
import { defaultValue, entityValue, externalId } from "./literals";
import type { DtdReader, Input } from "./reader";

export interface DeclaredName {
  readonly kind: Declaration["kind"];
  readonly name: string;
  readonly place: Place;
}

export const DECLARATIONS: ReadonlyMap<string, (reader: DtdReader, declaredExternally: boolean) => DeclaredName> =
  new Map([
    ["ELEMENT", elementDeclaration],
    ["ATTLIST", attributeList],
    ["ENTITY", entityDeclaration],
    ["NOTATION", notationDeclaration],
  ]);

/** [45] elementdecl. */
function elementDeclaration(reader: DtdReader, declaredExternally: boolean): DeclaredName {
  const { name, place } = reader.name("an element's name");
  reader.requireSpace(`"${name}"`);
  const content = contentSpecification(reader);
  if (reader.dtd.elements.has(name)) reader.invalid("duplicate-declaration", `<${name}> is declared twice.`, place);
  else reader.dtd.elements.set(name, { name, place, declaredExternally, content });
  return { kind: "element", name, place };
}

function contentSpecification(reader: DtdReader): ContentSpecification {
  const opened = reader.input;
  if (opened.eat("EMPTY")) return { kind: "empty" };
  if (opened.eat("ANY")) return { kind: "any" };
  reader.require("(", 'EMPTY, ANY or "("');
  reader.skipSpace();
  if (!reader.input.eat("#PCDATA")) return group(reader, opened, 1);

  // [51] Mixed.
  const names = new Set<string>();
  for (reader.skipSpace(); reader.input.eat("|"); reader.skipSpace()) {
    reader.skipSpace();
    const { name, place } = reader.name("an element's name");
    if (names.has(name)) reader.invalid("duplicate-declaration", `"${name}" is listed twice.`, place);
    names.add(name);
  }
  reader.require(")", '"|" or ")", as text can only be mixed with a plain choice of elements');
  reader.checkNesting("A group", opened);
  if (!reader.input.eat("*") && names.size > 0) reader.fail('"*" after a choice that has #PCDATA');
  return { kind: "mixed", names: [...names] };
}

/** [49] choice or [50] seq, behind its opening parenthesis. */
function group(reader: DtdReader, opened: Input, depth: number): ContentParticle {
  if (depth > NESTING_LIMIT) reader.fail(`groups no more than ${NESTING_LIMIT} deep`);
  const items: ContentParticle[] = [];
  let separator: string | undefined;
  do {
    reader.skipSpace();
    const { input } = reader;
    if (input.eat("(")) items.push(group(reader, input, depth + 1));
    else items.push({ kind: "name", name: reader.name('a name or "("').name, occurrence: occurrence(reader) });
    reader.skipSpace();
    separator ??= [",", "|"].find((mark) => reader.input.sees(mark));
  } while (separator !== undefined && reader.input.eat(separator));
  reader.require(")", separator === undefined ? '",", "|" or ")"' : `"${separator}" or ")"`);
  reader.checkNesting("A group", opened);
  return { kind: separator === "|" ? "choice" : "sequence", items, occurrence: occurrence(reader) };
}

function occurrence({ input }: DtdReader): Occurrence {
  return (["?", "*", "+"] as const).find((mark) => input.eat(mark)) ?? "";
}

/** [52] AttlistDecl. */
function attributeList(reader: DtdReader, declaredExternally: boolean): DeclaredName {
  const element = reader.name("an element's name");
  const list = reader.dtd.attributes.get(element.name) ?? new Map<string, AttributeDeclaration>();
  reader.dtd.attributes.set(element.name, list);
  while (reader.skipSpace() && !reader.input.sees(">")) {
    const { name, place } = reader.name(`an attribute's name or ">"`);
    reader.requireSpace(`"${name}"`);
    const { type, choices } = attributeType(reader);
    reader.requireSpace("the type");
    const { presence, value } = attributeDefault(reader);
    const normalised = value === undefined || type === "CDATA" ? value : collapseSpaces(value);
    if (!list.has(name))
      list.set(name, { name, place, declaredExternally, type, choices, presence, value: normalised });
  }
  return { kind: "attlist", ...element };
}

function attributeType(reader: DtdReader): Pick<AttributeDeclaration, "type" | "choices"> {
  const { input } = reader;
  if (input.sees("(")) return { type: "ENUMERATION", choices: choiceList(reader, "token") };
  const word = input.text.slice(input.at, input.nameEnd(input.at));
  const type = [...TOKEN_TYPES, "NOTATION" as const].find((known) => known === word);
  if (!type) reader.fail(`a type: ${TOKEN_TYPES.join(", ")}, NOTATION or a list such as (a | b)`);
  input.at += word.length;
  if (type !== "NOTATION") return { type, choices: [] };
  reader.requireSpace("NOTATION");
  return { type, choices: choiceList(reader, "name") };
}

function choiceList(reader: DtdReader, kind: "name" | "token"): string[] {
  const choices = new Set<string>();
  reader.require("(");
  do {
    reader.skipSpace();
    const { name, place } = reader.name("a value without quotes", kind);
    if (choices.has(name)) reader.invalid("duplicate-declaration", `"${name}" is listed twice.`, place);
    choices.add(name);
    reader.skipSpace();
  } while (reader.input.eat("|"));
  reader.require(")", '"|" or ")"');
  return [...choices];
}

function attributeDefault(reader: DtdReader): Pick<AttributeDeclaration, "presence" | "value"> {
  if (reader.input.eat("#REQUIRED")) return { presence: "required" };
  if (reader.input.eat("#IMPLIED")) return { presence: "implied" };
  if (!reader.input.eat("#FIXED")) {
    return { presence: "default", value: defaultValue(reader, "#REQUIRED, #IMPLIED, #FIXED or a default in quotes") };
  }
  reader.requireSpace("#FIXED");
  return { presence: "fixed", value: defaultValue(reader, "a value in quotes") };
}

/** [70] EntityDecl. */
function entityDeclaration(reader: DtdReader, declaredExternally: boolean): DeclaredName {
  const isParameter = reader.input.eat("%");
  if (isParameter) reader.requireSpace('"%"');
  const { name, place } = nameWithoutColon(reader, "an entity's name");
  reader.requireSpace(`"${name}"`);
  const { input, dtd } = reader;
  let entity: Entity = { name, place, declaredExternally, base: undefined };
  if (isQuote(input.bytes[input.at])) entity = { ...entity, value: entityValue(reader) };
  else {
    const { publicId, location, base } = externalId(reader, "a value in quotes, SYSTEM or PUBLIC", "entity");
    entity = { ...entity, publicId, location, base };
    if (reader.skipSpace() && !isParameter && reader.input.eat("NDATA")) {
      reader.requireSpace("NDATA");
      entity = { ...entity, notation: reader.name("a notation's name").name };
    }
  }
  const entities = isParameter ? dtd.parameterEntities : dtd.entities;
  if (!entities.has(name)) entities.set(name, entity);
  return { kind: isParameter ? "parameter-entity" : "entity", name, place };
}

/** [82] NotationDecl. */
function notationDeclaration(reader: DtdReader, declaredExternally: boolean): DeclaredName {
  const { name, place } = nameWithoutColon(reader, "a notation's name");
  reader.requireSpace(`"${name}"`);
  const { publicId, location, base } = externalId(reader, "SYSTEM or PUBLIC", "notation");
  if (reader.dtd.notations.has(name)) reader.invalid("duplicate-declaration", `"${name}" is declared twice.`, place);
  else reader.dtd.notations.set(name, { name, place, declaredExternally, publicId, location, base });
  return { kind: "notation", name, place };
}

/** Namespaces in XML §7. */
function nameWithoutColon(reader: DtdReader, expected: string): { name: string; place: Place } {
  const { input } = reader;
  const start = input.at;
  const named = reader.name(expected);
  if (named.name.includes(":")) input.error("bad-name", `There can be no colon in ${expected}.`, start, input.at);
  return named;
}
