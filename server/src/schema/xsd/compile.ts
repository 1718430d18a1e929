import type { XsdVersion } from "../../datatypes/version";
import type { Loader, Resource } from "../../syntax/loader";
import type { Problem } from "../../syntax/problem";
import type { EmbeddedSchematron } from "../relaxng/source/embedded";
import type { Steps } from "../steps";
import type { Builder } from "./build/builder";
import { buildNamedGroup } from "./build/particles";
import { buildSchema } from "./build/schema";
import { elementContentOf } from "./components";
import { ModelChecker } from "./constraints/models";
import { RestrictionChecker } from "./constraints/restriction";
import { schematronInAppinfo } from "./documents/appinfo";
import { Assembly } from "./documents/assembly";
import { SchemaFiles } from "./documents/files";
import { XsdGrammar } from "./instance/grammar";

export interface XsdOptions {
  readonly loader: Loader;
  /** By default 1.1 if the schema uses it or asks for it, else 1.0. */
  readonly version?: XsdVersion;
  /** For a file that is checked by itself: if it is plainly one part of a larger schema, what it lacks is a warning. */
  readonly mayBePart?: boolean;
}

export interface CompiledXsd {
  /** Its `schema` has the components. */
  readonly grammar: XsdGrammar;
  /** Each names its file. */
  readonly problems: Problem[];
  /** Whether documents can be judged by it. Some faults, such as an ambiguous content model, do not prevent that. */
  readonly usable: boolean;
  readonly version: XsdVersion;
  /** The target namespaces of its files, with "" for none. */
  readonly namespaces: Set<string>;
  /** The Schematron in its `appinfo` elements. */
  readonly embeddedSchematron: () => EmbeddedSchematron[];
}

/** Compiles files, with all that they include and import, into one schema. */
export function* compileXsd(roots: readonly Resource[], options: XsdOptions): Steps<CompiledXsd> {
  const files = new SchemaFiles(options.loader);
  try {
    const first = yield* Assembly.of(roots, files, options.version ?? "1.0");
    const needsSecond = (): boolean => options.version === undefined && first.faults.wantsVersion11;
    // Some signs of XSD 1.1 show in the files, and others only in their components.
    const compiled = needsSecond() ? undefined : yield* compile(first, options);
    return compiled && !needsSecond() ? compiled : yield* compile(yield* Assembly.of(roots, files, "1.1"), options);
  } catch (error) {
    if (!(error instanceof RangeError && /call stack/i.test(error.message))) throw error;
    const empty = yield* Assembly.of([], files, options.version ?? "1.0");
    const message = "The schema has a chain of definitions or of files that is too long to follow.";
    empty.faults.report({ file: files.parse(roots[0]).tree, start: 0, end: 0 }, "too-complex", message);
    return yield* compile(empty, options);
  }
}

function* compile(assembly: Assembly, { mayBePart = false }: XsdOptions): Steps<CompiledXsd> {
  const { faults, version, namespaces } = assembly;
  const builder = yield* buildSchema(assembly);
  const grammar = new XsdGrammar(builder.schema);
  yield* checkConstraints(builder, grammar);
  builder.undefinedReferences.report(mayBePart);
  assembly.reportDeadReferences();
  const embeddedSchematron = (): EmbeddedSchematron[] =>
    [...new Set(assembly.roots.map(({ document }) => document.tree))].flatMap(schematronInAppinfo);
  return { grammar, problems: faults.list(), usable: faults.isUsable, version, namespaces, embeddedSchematron };
}

/** The rules that relate finished components to each other. */
function* checkConstraints(builder: Builder, grammar: XsdGrammar): Steps {
  const models = new ModelChecker(builder);
  const restrictions = new RestrictionChecker(builder, grammar);
  for (const type of builder.complexTypes) {
    if (builder.incomplete.has(type)) continue;
    const content = elementContentOf(type);
    const isOwn = content !== undefined && content !== elementContentOf(type.base);
    if (isOwn && models.checkConsistency(content.particle, content.open?.term))
      models.checkDeterminism(content.particle);
    restrictions.checkType(type);
    yield;
  }
  for (const node of builder.definitions.in("group").values()) {
    const group = builder.once(node, buildNamedGroup);
    if (group) models.checkConsistency(group, undefined);
  }
  for (const [node, original] of builder.definitions.restrictions) restrictions.checkRedefinition(node, original);
}
