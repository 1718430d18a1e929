/** Elements with their attributes and values chosen, but no prefixes yet. */
import type { SimpleType } from "../../datatypes/simple-type";
import type { AttributeDescription, ValueDescription } from "../../schema/description";
import { type DeclaredName, TextRule } from "../../schema/grammar";
import { XSI_NAMESPACE } from "../../schema/xsd/names";
import { exampleValues } from "./example-values";
import type { Shape } from "./shapes";

export interface DraftValue {
  text: string;
  /** For a qualified name, whose text depends on the prefixes. */
  readonly name?: DeclaredName;
  readonly description?: ValueDescription;
}

export interface DraftAttribute {
  readonly name: DeclaredName;
  value: DraftValue;
  readonly isOptional: boolean;
}

export interface Draft {
  readonly shape: Shape;
  readonly parent: Draft | undefined;
  readonly isOptional: boolean;
  attributes: DraftAttribute[];
  value: DraftValue | undefined;
  children: Draft[];
}

export interface ValueOptions {
  /** Writes a word where any text would do, and a different one each time. Otherwise such a value is empty. */
  readonly inventsText?: boolean;
  /** Whether the document has this ID already. */
  readonly hasId?: (id: string) => boolean;
}

const ANY_TEXT: ValueDescription = { types: [], choices: [], accepts: () => true };

export function holdsIdKind(value: ValueDescription | undefined, kind: "ID" | "IDREF"): boolean {
  const holds = (type: SimpleType): boolean =>
    type.variety === "atomic"
      ? type.idKind === kind
      : type.variety === "list"
        ? holds(type.itemType)
        : type.memberTypes.some(holds);
  return value?.types.some(holds) ?? false;
}

/** A DTD declares these as attributes. */
export function isNamespaceDeclaration({ uri, local }: DeclaredName): boolean {
  return uri === undefined && /^xmlns(:|$)/.test(local);
}

export class Drafter {
  private readonly ids = new Set<string>();
  /** By a name's local part, the values given so far: any of them may be the field of a key. */
  private readonly used = new Map<string, Set<string>>();
  private readonly examples = new Map<SimpleType, Map<string, Iterator<string>>>();

  constructor(private readonly options: ValueOptions) {}

  /** Breadth first, so that an element past the `most` loses only its deepest parts. */
  tree(shape: Shape, most: number, parent?: Draft, isOptional = false): Draft {
    const drafts = [this.element(shape, parent, isOptional)];
    for (const draft of drafts) {
      if (drafts.length + draft.shape.children.length > most) break;
      draft.children = draft.shape.children.map((child) => this.element(child, draft, false));
      drafts.push(...draft.children);
    }
    return drafts[0];
  }

  attribute({ name, value, isRequired }: AttributeDescription): DraftAttribute {
    return { name, value: this.value(value, name), isOptional: !isRequired };
  }

  value(description: ValueDescription, { local }: DeclaredName): DraftValue {
    const { inventsText, hasId } = this.options;
    const listed = description.choices.find(({ text }) => text === description.default) ?? description.choices.at(0);
    if (listed?.name) return { text: listed.text, name: listed.name, description };
    if (description.isFixed) return { text: description.default!, description };
    if (!inventsText && !listed && description.default === undefined && description.accepts(""))
      return { text: "", description };
    const isId = holdsIdKind(description, "ID");
    const word = local.slice(local.indexOf(":") + 1);
    if (!this.used.has(word)) this.used.set(word, new Set());
    const used = isId ? this.ids : this.used.get(word)!;
    const examples = this.examplesOf(description, word);
    for (let next = examples.next(); !next.done; next = examples.next()) {
      const text = next.value;
      if (used.has(text) || (isId && hasId?.(text)) || !description.accepts(text)) continue;
      if (isId || inventsText) used.add(text);
      return { text, description };
    }
    const [first = ""] = exampleValues(description, word);
    return { text: first, description };
  }

  /** Where every value is to differ, those of one type go on from the last, as to start anew is quadratic. */
  private examplesOf(description: ValueDescription, word: string): Iterator<string> {
    const { types, choices } = description;
    const isPlain = types.length === 1 && choices.length === 0 && description.default === undefined;
    if (!isPlain || !this.options.inventsText) return exampleValues(description, word);
    const byWord = this.examples.get(types[0]) ?? new Map<string, Iterator<string>>();
    const examples = byWord.get(word) ?? exampleValues(description, word);
    this.examples.set(types[0], byWord.set(word, examples));
    return examples;
  }

  private element(shape: Shape, parent: Draft | undefined, isOptional: boolean): Draft {
    const { name, description, subtype, children } = shape;
    const attributes = (description?.attributes ?? [])
      .filter(({ name, isRequired, value }) => isRequired || (isNamespaceDeclaration(name) && value.default))
      .map((attribute) => this.attribute(attribute));
    if (subtype) {
      const value = { text: subtype.local, name: subtype };
      attributes.unshift({ name: { uri: XSI_NAMESPACE, local: "type" }, value, isOptional: false });
    }
    const takesWords = this.options.inventsText && description && description.text >= TextRule.Any;
    const text = children.length > 0 ? undefined : (description?.value ?? (takesWords ? ANY_TEXT : undefined));
    return { shape, parent, isOptional, attributes, value: text && this.value(text, name), children: [] };
  }
}
