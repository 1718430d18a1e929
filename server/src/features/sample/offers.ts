/** The elements that a state of any grammar allows, by name. */
import type { DeclaredName, Grammar, MatcherState, Step } from "../../schema/grammar";
import { Context } from "../../schema/validation/context";
import { KeyLog } from "../../schema/validation/key-log";
import { parse } from "../../syntax/document";
import { type Name, NameTable } from "../../syntax/names";

export interface NamedStep extends Step {
  readonly name: DeclaredName;
}

const tables = new WeakMap<Grammar, NameTable>();
const roots = new WeakMap<Grammar, readonly NamedStep[]>();

export function nameKey({ uri = "", local }: DeclaredName): string {
  return `{${uri}}${local}`;
}

/** Whether a document's name is the grammar's. */
export function isNamed(name: Name, { uri, local }: DeclaredName): boolean {
  return uri === undefined ? name.qualified === local : name.local === local && name.uri === uri;
}

export function stepByName(grammar: Grammar, state: MatcherState, name: DeclaredName): NamedStep | undefined {
  let table = tables.get(grammar);
  if (!table) tables.set(grammar, (table = new NameTable()));
  const written = table.all[table.withNamespace(table.intern(name.local), name.uri ?? "")];
  const step = state.child(grammar.symbolOf(written), written);
  return step && { name, rule: step.rule, next: step.next };
}

/** The elements that may be a document's root. A DOCTYPE allows only the one that it names. */
export function rootOffers(grammar: Grammar, doctypeName?: string): readonly NamedStep[] {
  const list = (name: string): NamedStep[] => {
    const { tree } = parse(`<${name}/>`);
    const { content } = grammar.openDocument(tree.root, new Context(grammar.source, tree, new KeyLog(0)));
    return content.expected().filter((step) => step.name !== undefined);
  };
  if (doctypeName && grammar.source === "dtd") return list(doctypeName);
  if (!roots.has(grammar)) roots.set(grammar, list("_"));
  return roots.get(grammar)!;
}

/** A wildcard offers the global elements that it takes. They come last. */
export function namedOffers(grammar: Grammar, state: MatcherState): readonly NamedStep[] {
  const expected = state.expected();
  const named = expected.filter((step) => step.name !== undefined);
  if (named.length === expected.length) return named;
  const known = new Set(named.map(({ name }) => nameKey(name)));
  const others = rootOffers(grammar).filter(({ name }) => !known.has(nameKey(name)));
  return [...named, ...others.flatMap(({ name }) => stepByName(grammar, state, name) ?? [])];
}

/** With no `uri`, the wanted name is in any namespace. */
export function isNamedLike(name: DeclaredName, wanted: DeclaredName): boolean {
  return name.local === wanted.local && (wanted.uri === undefined || wanted.uri === (name.uri ?? ""));
}
