/** The text that a pattern takes as the value of an attribute, an element or an item of a list. */
import { builtinType } from "../../../datatypes/builtin-types";
import { deriveByList, deriveByRestriction, deriveByUnion } from "../../../datatypes/derive";
import type { Facet, SimpleType, ValueFault } from "../../../datatypes/simple-type";
import type { PrefixResolver } from "../../../datatypes/values/qname";
import { collapseWhiteSpace, splitList } from "../../../datatypes/values/white-space";
import { plainParagraphs, type ValueDescription } from "../../description";
import { takesAnyText } from "../../xsd/instance/values";
import { type DataPattern, EMPTY, Has, leavesOf, NOT_ALLOWED, type Pattern, type Patterns } from "../patterns";
import { derive } from "./derivatives";

/** Finds the values of each pattern once. */
export class ValueSets {
  private readonly sets = new Map<Pattern, ValueSet>();

  constructor(readonly patterns: Patterns) {}

  of(pattern: Pattern): ValueSet {
    return this.sets.get(pattern) ?? this.patterns.budget.keep(this.sets, pattern, new ValueSet(pattern, this));
  }
}

export class ValueSet {
  /** As an attribute's value it needs no check, and so need not be read. */
  readonly takesAll: boolean;
  readonly leaves: readonly DataPattern[];
  /** The keys of the listed values, by their type. */
  private readonly listed = new Map<SimpleType, Set<string>>();
  private readonly unlisted: Exclude<DataPattern, { kind: "value" }>[] = [];
  private union: SimpleType | undefined;

  constructor(
    private readonly pattern: Pattern,
    private readonly sets: ValueSets,
  ) {
    this.leaves = leavesOf(pattern, Has.Data, "first");
    for (const leaf of this.leaves) {
      if (leaf.kind === "value")
        this.listed.set(leaf.type, (this.listed.get(leaf.type) ?? new Set<string>()).add(leaf.key));
      else this.unlisted.push(leaf);
    }
    this.takesAll =
      (pattern.has & Has.Text) !== 0 ||
      this.unlisted.some((leaf) => leaf.kind === "data" && !leaf.except && takesAnyText(leaf.type));
  }

  /** §6.2.7: white space also matches where nothing need be. */
  accepts(text: string, prefixes?: PrefixResolver): boolean {
    return this.takesAll || this.hasValue(text, prefixes) || (this.pattern.nullable && collapseWhiteSpace(text) === "");
  }

  /** Whether a value, datatype or list takes the text. */
  hasValue(text: string, prefixes?: PrefixResolver): boolean {
    for (const [type, keys] of this.listed) {
      if (type.accepts(text, prefixes) && keys.has(type.key(text, prefixes))) return true;
    }
    return this.unlisted.some((leaf) => {
      if (leaf.kind === "list") return this.follow(leaf.content, splitList(text), prefixes).rest.nullable;
      return leaf.type.accepts(text, prefixes) && !(leaf.except && this.sets.of(leaf.except).hasValue(text, prefixes));
    });
  }

  /** Why text is not accepted, in the words that an XSD type with the same values would have. */
  refusal(text: string, prefixes?: PrefixResolver): ValueFault {
    const list = this.unlisted.find((leaf) => leaf.kind === "list");
    if (list) return this.listRefusal(list.content, text, prefixes);
    if (this.leaves.length === 0) return faultOf("invalid-value", text, "must be empty");
    this.union ??= unionOf([...this.enumerations(), ...this.types()]);
    return this.union.check(text, prefixes) ?? faultOf("invalid-value", text, "is one that the schema excludes");
  }

  describe(defaultValue?: string): ValueDescription {
    const items = this.unlisted.flatMap((leaf) => (leaf.kind === "list" ? leavesOf(leaf.content, Has.Data) : []));
    const choices = [...this.leaves, ...items]
      .filter((leaf) => leaf.kind === "value")
      .map(({ text, documentation = "", place }) => ({
        text,
        documentation: plainParagraphs(documentation),
        declaration: place,
      }))
      .filter(({ text }, index, all) => all.findIndex((other) => other.text === text) === index);
    const lists = items.flatMap((item) => (item.kind === "data" ? deriveByList(item.type).type : []));
    const types = [...this.types(), ...lists];
    if (this.pattern.has & Has.Text && choices.length + types.length > 0) types.push(builtinType("string", "1.0")!);
    const names = new Set(types.map(nameOf));
    return {
      typeName: names.size > 0 ? [...names].join(" | ") : undefined,
      types,
      choices: this.pattern === EMPTY ? [{ text: "" }] : choices,
      default: defaultValue,
      accepts: (text, prefixes) => this.accepts(text, prefixes),
    };
  }

  private types(): SimpleType[] {
    return [...new Set(this.unlisted.flatMap((leaf) => (leaf.kind === "data" ? leaf.type : [])))];
  }

  private enumerations(): SimpleType[] {
    return [...this.listed.keys()].map((type) => {
      const facets = this.leaves.flatMap((leaf): Facet[] =>
        leaf.kind === "value" && leaf.type === type
          ? [{ name: "enumeration", value: leaf.text, resolvePrefix: leaf.resolvePrefix }]
          : [],
      );
      return deriveByRestriction(type, facets).type;
    });
  }

  /** What is left of a list's pattern after the items. If one does not fit, `failed` says which, and in what. */
  private follow(
    content: Pattern,
    items: readonly string[],
    prefixes: PrefixResolver | undefined,
  ): { rest: Pattern; failed?: { index: number; pattern: Pattern } } {
    const { sets } = this;
    let pattern = content;
    for (const [index, item] of items.entries()) {
      const take = (leaf: Pattern): Pattern => (sets.of(leaf).hasValue(item, prefixes) ? EMPTY : NOT_ALLOWED);
      const rest = derive(sets.patterns, pattern, Has.Data, take);
      if (rest === NOT_ALLOWED) return { rest, failed: { index, pattern } };
      pattern = rest;
    }
    return { rest: pattern };
  }

  private listRefusal(content: Pattern, text: string, prefixes: PrefixResolver | undefined): ValueFault {
    const items = splitList(text);
    const { failed } = this.follow(content, items, prefixes);
    if (!failed) return faultOf("wrong-length", text, items.length > 0 ? "needs more items" : "must not be empty");
    const { index, pattern } = failed;
    if (!(pattern.has & Has.Data)) {
      return faultOf("wrong-length", text, `must have no more than ${index} item${index === 1 ? "" : "s"}`);
    }
    let end = 0;
    for (const item of items.slice(0, index + 1)) end = text.indexOf(item, end) + item.length;
    const refusal = this.sets.of(pattern).refusal(items[index], prefixes);
    return items.length === 1 ? refusal : { ...refusal, item: { start: end - items[index].length, end } };
  }
}

function faultOf(code: ValueFault["code"], text: string, requirement: string): ValueFault {
  return { code, text: collapseWhiteSpace(text), requirement, type: builtinType("token", "1.0")!, facet: undefined };
}

function unionOf(types: readonly SimpleType[]): SimpleType {
  return types.length === 1 ? types[0] : deriveByUnion(types, "1.0").type;
}

function nameOf(type: SimpleType): string {
  return type.name ?? (type.variety === "list" ? `list of ${nameOf(type.itemType)}` : nameOf(type.base!));
}
