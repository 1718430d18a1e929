import type { XsdVersion } from "../../datatypes/version";
import type { Loader, Resource } from "../../syntax/loader";
import type { Problem } from "../../syntax/problem";
import type { Builder } from "./build/builder";
import { buildNamedGroup } from "./build/particles";
import { buildSchema } from "./build/schema";
import { elementContentOf } from "./components";
import { ModelChecker } from "./constraints/models";
import { RestrictionChecker } from "./constraints/restriction";
import { Assembly } from "./documents/assembly";
import { SchemaFiles } from "./documents/files";
import { Faults } from "./faults";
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
}

/** Compiles files, with all that they include and import, into one schema. */
export function compileXsd(roots: readonly Resource[], options: XsdOptions): CompiledXsd {
  const files = new SchemaFiles(options.loader);
  const assemble = (version: XsdVersion): Assembly => new Assembly(roots, files, version, new Faults());
  try {
    const first = assemble(options.version ?? "1.0");
    const needsSecond = (): boolean => options.version === undefined && first.faults.wantsVersion11;
    // Some signs of XSD 1.1 show in the files, and others only in their components.
    const compiled = needsSecond() ? undefined : compile(first, options);
    return compiled && !needsSecond() ? compiled : compile(assemble("1.1"), options);
  } catch (error) {
    if (!(error instanceof RangeError && /call stack/i.test(error.message))) throw error;
    const empty = new Assembly([], files, options.version ?? "1.0", new Faults());
    const message = "The schema has a chain of definitions or of files that is too long to follow.";
    empty.faults.report({ file: files.parse(roots[0]).tree, start: 0, end: 0 }, "too-complex", message);
    return compile(empty, options);
  }
}

function compile(assembly: Assembly, { mayBePart = false }: XsdOptions): CompiledXsd {
  const { faults, version, namespaces } = assembly;
  const builder = buildSchema(assembly);
  const grammar = new XsdGrammar(builder.schema);
  checkConstraints(builder, grammar);
  builder.undefinedReferences.report(mayBePart);
  assembly.reportDeadReferences();
  return { grammar, problems: faults.list(), usable: faults.isUsable, version, namespaces };
}

/** The rules that relate finished components to each other. */
function checkConstraints(builder: Builder, grammar: XsdGrammar): void {
  const models = new ModelChecker(builder);
  const restrictions = new RestrictionChecker(builder, grammar);
  for (const type of builder.complexTypes) {
    if (builder.incomplete.has(type)) continue;
    const content = elementContentOf(type);
    const isOwn = content !== undefined && content !== elementContentOf(type.base);
    if (isOwn && models.checkConsistency(content.particle, content.open?.term))
      models.checkDeterminism(content.particle);
    restrictions.checkType(type);
  }
  for (const node of builder.definitions.in("group").values()) {
    const group = builder.once(node, buildNamedGroup);
    if (group) models.checkConsistency(group, undefined);
  }
  for (const [node, original] of builder.definitions.restrictions) restrictions.checkRedefinition(node, original);
}
