/** The patterns of a simplified schema (§5). Equal combinations are one object, so that derivatives stay few. */
import type { SimpleType } from "../../datatypes/simple-type";
import type { Place } from "../../syntax/problem";
import type { MemoBudget } from "./memo";
import type { NameClass } from "./name-class";
import type { Annotated, ValueNode } from "./source/nodes";

/** The kinds of leaves in a pattern. What lies inside a leaf does not count. */
export const enum Has {
  Nothing = 0,
  Element = 1,
  Attribute = 2,
  Text = 4,
  /** A value, a datatype or a list. */
  Data = 8,
}

interface Traits {
  readonly id: number;
  /** It matches when nothing is there. */
  readonly nullable: boolean;
  readonly has: Has;
}

export interface NamedPattern extends Traits, Readonly<Annotated> {
  readonly kind: "element" | "attribute";
  readonly names: NameClass;
  /** That of an element is set later, as it may hold the element itself. */
  content: Pattern;
}

export type DataPattern = Traits &
  (
    | Readonly<ValueNode>
    | { readonly kind: "data"; readonly type: SimpleType; readonly except?: Pattern; readonly place: Place }
    | { readonly kind: "list"; readonly content: Pattern; readonly place: Place }
  );

export interface Pair extends Traits {
  readonly kind: "group" | "interleave";
  readonly first: Pattern;
  readonly second: Pattern;
}

type Composite =
  | Pair
  | (Traits &
      (
        | { readonly kind: "choice"; readonly members: readonly Pattern[] }
        | { readonly kind: "oneOrMore"; readonly content: Pattern }
        /** What is left of one element's content, where several of the same name are followed at once. */
        | { readonly kind: "contentOf"; readonly content: Pattern; readonly element: NamedPattern }
      ));

export type Pattern =
  NamedPattern | DataPattern | Composite | (Traits & { readonly kind: "empty" | "text" | "notAllowed" });

export const NOT_ALLOWED: Pattern = { kind: "notAllowed", id: 0, nullable: false, has: Has.Nothing };
export const EMPTY: Pattern = { kind: "empty", id: 1, nullable: true, has: Has.Nothing };
export const TEXT: Pattern = { kind: "text", id: 2, nullable: true, has: Has.Text };

/** Makes patterns, without `notAllowed` and `empty` where they add nothing (§4.20, §4.21). */
export class Patterns {
  private lastId = TEXT.id;
  private readonly known = new Map<string, Pattern>();

  constructor(readonly budget: MemoBudget) {}

  /** For a new leaf. */
  traits(has: Has): Traits {
    return { id: ++this.lastId, nullable: false, has };
  }

  choice(options: readonly Pattern[]): Pattern {
    if (options.length === 1) return options[0];
    const distinct = new Set<Pattern>();
    for (const option of options) for (const member of optionsOf(option)) distinct.add(member);
    distinct.delete(NOT_ALLOWED);
    const members = [...distinct];
    if (members.length < 2) return members.at(0) ?? NOT_ALLOWED;
    return this.intern(`|${members.map(({ id }) => id).join()}`, (id) => ({
      kind: "choice",
      id,
      nullable: members.some(({ nullable }) => nullable),
      has: members.reduce((all, { has }) => all | has, Has.Nothing),
      members,
    }));
  }

  pair(kind: Pair["kind"], first: Pattern, second: Pattern): Pattern {
    if (first === NOT_ALLOWED || second === EMPTY) return first;
    if (second === NOT_ALLOWED || first === EMPTY) return second;
    return this.intern(`${first.id}${kind === "group" ? "," : "&"}${second.id}`, (id) => ({
      kind,
      id,
      nullable: first.nullable && second.nullable,
      has: first.has | second.has,
      first,
      second,
    }));
  }

  /** Balanced, so that a sequence of thousands is not that deep. */
  join(kind: Pair["kind"], members: readonly Pattern[]): Pattern {
    if (members.length < 2) return members.at(0) ?? EMPTY;
    const half = members.length >> 1;
    return this.pair(kind, this.join(kind, members.slice(0, half)), this.join(kind, members.slice(half)));
  }

  optional(content: Pattern): Pattern {
    return this.choice([content, EMPTY]);
  }

  oneOrMore(content: Pattern): Pattern {
    if (content === NOT_ALLOWED || content === EMPTY) return content;
    const { nullable, has } = content;
    return this.intern(`+${content.id}`, (id) => ({ kind: "oneOrMore", id, nullable, has, content }));
  }

  contentOf(element: NamedPattern, content: Pattern): Pattern {
    if (content === NOT_ALLOWED) return content;
    const { nullable, has } = content;
    return this.intern(`${element.id}:${content.id}`, (id) => ({
      kind: "contentOf",
      id,
      nullable,
      has,
      content,
      element,
    }));
  }

  private intern(key: string, make: (id: number) => Composite): Pattern {
    return this.known.get(key) ?? this.budget.keep(this.known, key, make(++this.lastId));
  }
}

export function optionsOf(pattern: Pattern): readonly Pattern[] {
  return pattern.kind === "choice" ? pattern.members : [pattern];
}

/** Nothing for a leaf. */
export function operandsOf(pattern: Pattern): readonly Pattern[] | undefined {
  switch (pattern.kind) {
    case "choice":
      return pattern.members;
    case "group":
    case "interleave":
      return [pattern.first, pattern.second];
    case "oneOrMore":
    case "contentOf":
      return [pattern.content];
    default:
      return undefined;
  }
}

/** The leaves of a kind, in the grammar's order: all, or only those that can come first. */
export function leavesOf(pattern: Pattern, kind: Has.Element | Has.Attribute): NamedPattern[];
export function leavesOf(pattern: Pattern, kind: Has.Data, which?: "first"): DataPattern[];
export function leavesOf(pattern: Pattern, kind: Has, which?: "first"): Pattern[] {
  const leaves: Pattern[] = [];
  const seen = new Set<Pattern>();
  const visit = (part: Pattern): void => {
    if (!(part.has & kind) || seen.has(part)) return;
    seen.add(part);
    const operands = which && part.kind === "group" && !part.first.nullable ? [part.first] : operandsOf(part);
    if (operands) operands.forEach(visit);
    else leaves.push(part);
  };
  visit(pattern);
  return leaves;
}

/** The elements that can be reached from a pattern, at any depth. */
export function reachableElements(start: Pattern): NamedPattern[] {
  const elements: NamedPattern[] = [];
  const reached = new Set([start]);
  for (const pattern of reached) {
    if (pattern.kind === "element") elements.push(pattern);
    const parts = pattern.kind === "element" ? [pattern.content] : (operandsOf(pattern) ?? []);
    for (const part of parts) if (part.has & Has.Element) reached.add(part);
  }
  return elements;
}
