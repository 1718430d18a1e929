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
export function compileXsd(roots: readonly Resource[], { loader, version }: XsdOptions): CompiledXsd {
  const files = new SchemaFiles(loader);
  const faults = new Faults();
  const compiled = compileAs(version ?? "1.0", roots, files, faults);
  return version === undefined && faults.wantsVersion11 ? compileAs("1.1", roots, files, new Faults()) : compiled;
}

function compileAs(version: XsdVersion, roots: readonly Resource[], files: SchemaFiles, faults: Faults): CompiledXsd {
  let grammar: XsdGrammar;
  try {
    grammar = compileGrammar(new Assembly(roots, files, version, faults));
  } catch (error) {
    if (!(error instanceof RangeError && /call stack/i.test(error.message))) throw error;
    const message = "The schema has a chain of definitions or of files that is too long to follow.";
    faults.report({ file: files.parse(roots[0]).tree, start: 0, end: 0 }, "too-complex", message);
    grammar = compileGrammar(new Assembly([], files, version, faults));
  }
  const { namespaces } = grammar.schema;
  return { grammar, problems: faults.list(), usable: faults.isUsable, version, namespaces };
}

function compileGrammar(assembly: Assembly): XsdGrammar {
  const builder = buildSchema(assembly);
  const grammar = new XsdGrammar(builder.schema);
  checkConstraints(builder, grammar);
  assembly.reportDeadReferences();
  return grammar;
}

/** The rules that relate finished components to each other. */
function checkConstraints(builder: Builder, grammar: XsdGrammar): void {
  const models = new ModelChecker(builder);
  const restrictions = new RestrictionChecker(builder, grammar);
  for (const type of builder.complexTypes) {
    if (builder.incomplete.has(type)) continue;
    const content = elementContentOf(type);
    if (content && content !== elementContentOf(type.base)) {
      models.checkDeterminism(content.particle);
      models.checkConsistency(content.particle, content.open?.term);
    }
    restrictions.checkType(type);
  }
  for (const node of builder.definitions.in("group").values()) {
    const group = builder.once(node, buildNamedGroup);
    if (group) models.checkConsistency(group, undefined);
  }
  for (const [node, original] of builder.definitions.restrictions) restrictions.checkRedefinition(node, original);
}
