/** The names that the documents do not give: of files, prefixes and types. */
import { XSD_NAMESPACE } from "../../datatypes/builtins";
import { XML_NAMESPACE } from "../../syntax/names";
import { remembered } from "../navigation/graph";
import type { Model, Shape } from "./model";
import type { ExpandedName } from "./names";

/** Hands out names that differ, also where case does not count. */
class Unique {
  private readonly taken: Set<string>;
  private readonly numbers = new Map<string, number>();

  constructor(taken: readonly string[]) {
    this.taken = new Set(taken.map((name) => name.toLowerCase()));
  }

  take(stem: string, ending = ""): string {
    for (let number = this.numbers.get(stem) ?? 1; ; number++) {
      const name = `${stem}${number > 1 ? number : ""}${ending}`;
      if (this.taken.has(name.toLowerCase())) continue;
      this.taken.add(name.toLowerCase());
      this.numbers.set(stem, number);
      return name;
    }
  }
}

export class Naming {
  /** By namespace, the main one first. */
  readonly files = new Map<string, string>();
  readonly prefixes = new Map([
    [XSD_NAMESPACE, "xs"],
    [XML_NAMESPACE, "xml"],
    ["", ""],
  ]);
  readonly types = new Map<Shape, ExpandedName>();

  /** @param known the documents' own prefixes, by namespace */
  constructor(model: Model, known: ReadonlyMap<string, string>, fileName: string) {
    const attributes = [...model.attributes.keys()].filter(
      ({ uri }) => uri !== XML_NAMESPACE || !model.hasOddXmlAttribute,
    );
    const homes = [...model.elements.keys(), ...attributes].map(({ uri }) => uri);
    const prefixes = new Unique(["xs", "xml", "xmlns"]);
    const files = new Unique([fileName]);
    for (const uri of new Set(homes.concat(model.types.map(({ home }) => home)))) {
      const isMain = this.files.size === 0;
      const prefix = remembered(this.prefixes, uri, () =>
        prefixes.take(known.get(uri) ?? (isMain ? "tns" : wordFor(uri))),
      );
      const stem = `${fileName.replace(/\.xsd$/i, "")}-${prefix || "local"}`;
      this.files.set(uri, isMain ? fileName : files.take(stem, ".xsd"));
    }
    const given = model.types.flatMap(({ name }) => name?.local ?? []);
    const byHome = new Map<string, Unique>();
    for (const shape of model.types) {
      const unique = remembered(byHome, shape.home, () => new Unique(given));
      this.types.set(shape, shape.name ?? { uri: shape.home, local: unique.take(`${pascalCase(shape.label)}Type`) });
    }
  }
}

/** The last word of a namespace that is no version: `Atom` in `http://www.w3.org/2005/Atom`. */
function wordFor(uri: string): string {
  const word = uri
    .match(/[a-z]{2,}/gi)
    ?.at(-1)
    ?.toLowerCase();
  return word === undefined || word.startsWith("xml") ? "ns" : word;
}

function pascalCase(name: string): string {
  return name.replace(/(?:^|[-_.]+)([a-z])/g, (_, letter: string) => letter.toUpperCase());
}
