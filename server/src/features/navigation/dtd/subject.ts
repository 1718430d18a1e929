/** A name that a DTD declares: in a DTD file, in a DOCTYPE, or in a document's entity reference. */
import { splitQName } from "../../../datatypes/values/qname";
import type { Place, SourceFile } from "../../../syntax/problem";
import { Byte, isSpace } from "../../../syntax/text/characters";
import { Kind, type NodeId, NONE } from "../../../syntax/tree/node";
import { nodeAt, nodeSpan } from "../../../syntax/tree/spans";
import { Tree } from "../../../syntax/tree/tree";
import { PREDEFINED_ENTITIES } from "../../../syntax/values";
import { touches } from "../../typing/tag-pair";
import { valueNodeAt } from "../described";
import { reachable, remembered } from "../graph";
import { Passage } from "../passage";
import { type NavigationContext, RenameRefusal, requireNCName, type Subject } from "../subject";
import { declarationSpan, DtdFiles, type DtdText } from "./files";
import { contentMentions, type DtdMention, dtdMentions, type DtdSpace } from "./mentions";

const ATTRIBUTE_TYPES = new Map<string, DtdSpace>([
  ["ENTITY", "entity"],
  ["ENTITIES", "entity"],
  ["NOTATION", "notation"],
]);

export function dtdSubject(context: NavigationContext, offset: number): Subject | undefined {
  const { file } = context;
  const { start, end } = declarationSpan(file);
  const isInContent = file instanceof Tree && (offset <= start || offset >= end);
  const inContent = isInContent ? mentionInContent(file, offset) : undefined;
  if (isInContent && !inContent) return undefined;
  const names = new DtdNames(context);
  const mention = inContent ?? names.at(offset);
  if (!mention) return undefined;
  const { space, text } = mention;
  return {
    span: mention,
    definitions: () =>
      mention.isDefinition ? [mention] : (bindingDeclaration(mention) ?? names.declarations(mention)),
    occurrences: () => names.occurrences(mention),
    spell(newName) {
      if (names.declarations(mention).length === 0) {
        throw new RenameRefusal(`The ${space} ${text} is not declared in any of the DTD's files.`);
      }
      if (space !== "element" || !splitQName(newName)) requireNCName(newName, "a name in a DTD");
      if (space === "entity" && [text, newName].some((name) => PREDEFINED_ENTITIES.has(name))) {
        throw new RenameRefusal(`&${PREDEFINED_ENTITIES.has(text) ? text : newName}; is predefined in XML.`);
      }
      if (names.isTaken(mention, newName)) throw new RenameRefusal(`The ${space} ${newName} is already declared.`);
      return newName;
    },
  };
}

/** In a document, the parser knows which of several declarations holds. */
function bindingDeclaration({ file, space, text }: DtdMention): Place[] | undefined {
  const dtd = file instanceof Tree ? file.dialect.dtd : undefined;
  if (!dtd) return undefined;
  const { elements, entities, parameterEntities, notations } = dtd;
  const tables = { element: elements, entity: entities, "parameter entity": parameterEntities, notation: notations };
  const declared = tables[space].get(text);
  return declared && [declared.place];
}

function mentionInContent(tree: Tree, offset: number): DtdMention | undefined {
  if (!tree.dialect.dtd) return undefined;
  const { bytes, length } = tree.text;
  const endsName = (at: number): boolean => isSpace(bytes[at]) || "&;<>\"'".includes(String.fromCharCode(bytes[at]));
  let [start, end] = [offset, bytes[offset] === Byte.Ampersand ? offset + 1 : offset];
  while (start > 0 && bytes[start] !== Byte.Ampersand && (start === offset || !endsName(start))) start--;
  while (end < length && !endsName(end)) end++;
  if (bytes[start] !== Byte.Ampersand || bytes[end] !== Byte.Semicolon) {
    const node = valueNodeAt(tree, offset);
    return node === NONE ? undefined : attributeMentions(tree, node).find((word) => touches(word, offset));
  }
  // From the start of the node, so that a comment or a CDATA section is seen as one.
  const node = nodeAt(tree, start);
  const from = tree.kind(node) === Kind.Element ? start : nodeSpan(tree, node).start;
  const mentions = contentMentions(tree, Passage.of(tree.text, { start: from, end: end + 1 }).whole);
  return mentions.find((mention) => mention.end === end);
}

function attributeMentions(tree: Tree, node: NodeId): DtdMention[] {
  const space = tree.kind(node) === Kind.Attribute ? ATTRIBUTE_TYPES.get(tree.attributeType(node)) : undefined;
  // A default is renamed where it is declared.
  const words = space ? Passage.ofValue(tree, node).words() : [];
  return words.filter(({ isIndirect }) => !isIndirect).map((word) => ({ ...word, file: tree, space: space! }));
}

class DtdNames {
  private loaded: DtdFiles | undefined;
  private readonly mentions = new Map<DtdText, DtdMention[]>();

  constructor(private readonly context: NavigationContext) {}

  /** What a name in an entity's value is may depend on the file that uses the entity, so ever more files are asked. */
  at(offset: number): DtdMention | undefined {
    const isAtCursor = (mention: DtdMention): boolean => mention.file === this.context.file && touches(mention, offset);
    return dtdMentions([this.files.current]).find(isAtCursor) ?? this.nearest(isAtCursor).at(0);
  }

  declarations(name: DtdMention): DtdMention[] {
    return this.nearest((mention) => mention.isDefinition === true && isSame(mention, name));
  }

  occurrences(name: DtdMention): DtdMention[] {
    const dtds = this.sharing(name);
    const declared = dtds.flatMap((dtd) => this.mentionsIn(dtd)).filter((mention) => isSame(mention, name));
    if (name.space === "parameter entity") return declared;
    const entities = [...new Set(dtds.flat())].flatMap((text) => this.files.filesNamedIn(text, "data"));
    const { file } = this.context;
    const contents = new Set(file instanceof Tree ? [file, ...entities] : entities);
    return declared.concat([...contents].flatMap((content) => usesIn(content, name)));
  }

  isTaken(name: DtdMention, text: string): boolean {
    const mentions = this.sharing(name).flatMap((dtd) => this.mentionsIn(dtd));
    return mentions.some((mention) => mention.isDefinition && isSame(mention, { ...name, text }));
  }

  private get files(): DtdFiles {
    return (this.loaded ??= new DtdFiles(this.context));
  }

  /** In the file at hand and what it pulls in; else in the DTDs that it is a part of. */
  private nearest(test: (mention: DtdMention) => boolean): DtdMention[] {
    const found = this.mentionsIn(this.files.below(this.files.current)).filter(test);
    return found.length > 0 ? found : this.around().flatMap((dtd) => this.mentionsIn(dtd).filter(test));
  }

  private around(): DtdText[][] {
    return this.files.all().filter((dtd) => dtd.includes(this.files.current));
  }

  /** The DTDs in which the name must stay one: those around the file at hand, and those that share a file that has it. */
  private sharing(name: DtdMention): DtdText[][] {
    return reachable(this.around(), (dtd) => {
      const having = new Set(this.mentionsIn(dtd).flatMap((mention) => (isSame(mention, name) ? mention.file : [])));
      return this.files.all().filter((other) => other.some(({ file }) => having.has(file)));
    });
  }

  private mentionsIn(dtd: readonly DtdText[]): DtdMention[] {
    return remembered(this.mentions, dtd[0], () => dtdMentions(dtd));
  }
}

function isSame(left: DtdMention, right: DtdMention): boolean {
  return left.text === right.text && left.space === right.space;
}

/** In a document's content, or in a general entity's file. */
function usesIn(file: SourceFile, name: DtdMention): DtdMention[] {
  const start = file instanceof Tree ? declarationSpan(file).end : 0;
  const uses = contentMentions(file, Passage.of(file.text, { start, end: file.text.length }).whole, name.text);
  if (file instanceof Tree && name.space !== "element") {
    for (let node = 0; node < file.count; node++) uses.push(...attributeMentions(file, node));
  }
  return uses.filter((use) => isSame(use, name));
}
