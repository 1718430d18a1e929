/** A name that an XSD file defines or uses, across includes and imports. */
import { SPACE_WORDS } from "../../../schema/xsd/documents/definitions";
import { NONE } from "../../../syntax/tree/node";
import type { Tree } from "../../../syntax/tree/tree";
import { touches } from "../../typing/tag-pair";
import { valueNodeAt } from "../described";
import { append, reachable } from "../graph";
import { type NavigationContext, type Occurrence, RenameRefusal, requireNCName, type Subject } from "../subject";
import { type Mention, readXsdFile } from "./mentions";
import { Resolution } from "./resolution";
import { hasName, isDefinition, nameOf, SchemaSet, type Use } from "./schema-set";

const WORDS = { ...SPACE_WORDS, key: "identity constraint" };

export function xsdSubject(tree: Tree, offset: number, context: NavigationContext): Subject | undefined {
  const attribute = valueNodeAt(tree, offset);
  const file = attribute === NONE ? undefined : readXsdFile(tree);
  const mention = file?.held.get(tree.parent(attribute))?.find(({ word }) => touches(word, offset));
  if (!file || !mention) return undefined;
  const set = new SchemaSet(file, context);
  const resolution = new Resolution(set);
  const meaningOf = (uses: Use[]): Mention[] =>
    uses.flatMap((use) => resolution.meaningOf(use)).map((use) => use.mention);
  const readings = (): Use[] =>
    set
      .all()
      .filter((part) => part.file === file)
      .map((part) => set.use(part, mention));
  let found: Use[] | undefined;
  const uses = (): Use[] => (found ??= connected(readings(), set, resolution));
  return {
    span: mention.word,
    definitions() {
      let meant = meaningOf([set.use(set.partOf(file), mention)]);
      if (meant.length === 0) meant = declares(mention) ? [mention] : meaningOf(readings());
      return meant.map(occurrenceOf);
    },
    occurrences: () => uses().map((use) => occurrenceOf(use.mention)),
    spell(newName) {
      const declarations = uses().filter((use) => declares(use.mention));
      const what = WORDS[mention.space];
      if (declarations.length === 0) {
        throw new RenameRefusal(`The ${what} ${mention.word.text} is not defined in any of the schema's files.`);
      }
      requireNCName(newName, "a name in a schema");
      if (declarations.some((use) => isTaken(use, newName, set, resolution))) {
        throw new RenameRefusal(`The ${what} ${newName} is already defined.`);
      }
      return newName;
    },
  };
}

function declares(mention: Mention): boolean {
  return isDefinition(mention) || mention.role === "local";
}

function occurrenceOf(mention: Mention): Occurrence {
  return { ...mention.word, file: mention.file, isDefinition: declares(mention) };
}

/**
 * All that must keep one name. A schema that only shares the namespace, such as another version, is not among them;
 * two that share a chameleon which uses the name are.
 */
function connected(first: readonly Use[], set: SchemaSet, resolution: Resolution): Use[] {
  const { space, word } = first[0].mention;
  const links = new Map<Mention, Mention[]>();
  const readings = new Map<Mention, Use[]>();
  for (const use of set.all().flatMap((part) => set.named(part, word.text))) {
    if (use.mention.space !== space) continue;
    append(readings, use.mention, use);
    for (const { mention } of resolution.meaningOf(use)) {
      append(links, use.mention, mention);
      append(links, mention, use.mention);
    }
  }
  return reachable([first[0].mention], (mention) => links.get(mention) ?? []).flatMap((mention) =>
    readings.get(mention)!,
  );
}

function isTaken(use: Use, local: string, set: SchemaSet, resolution: Resolution): boolean {
  const name = { ...nameOf(use), local };
  if (isDefinition(use.mention)) {
    const namesakes = [...set.around(use.part)].flatMap((part) => set.named(part, local));
    return namesakes.some((other) => isDefinition(other.mention) && hasName(other, name));
  }
  const holder = resolution.holderOf(use.part, use.mention.node);
  return holder !== undefined && resolution.membersOf(holder).some((member) => hasName(member, name));
}
