import type { XsdVersion } from "../../datatypes/version";
import type { Resolver } from "../../resources/resolver";
import type { Dtd } from "../../syntax/dtd/dtd";
import { parseDtdFile } from "../../syntax/dtd/dtd-file";
import { decodeResource } from "../../syntax/encoding/decode";
import { type Loader, LoadError, type Resource, type ResourceRequest } from "../../syntax/loader";
import type { Problem } from "../../syntax/problem";
import { TextBuffer } from "../../syntax/text/text-buffer";
import { declarationProblems } from "../dtd/declarations";
import { DtdGrammar } from "../dtd/grammar";
import type { Grammar } from "../grammar";
import { compileRelaxNg } from "../relaxng/compile";
import { Schematron } from "../schematron/schematron";
import { Resumable, type Steps } from "../steps";
import { compileXsd } from "../xsd/compile";
import { kindByContent, kindByName, type SchemaKind } from "./schema-kind";

export interface CompiledSchema {
  readonly kind: SchemaKind;
  /** Left out when documents cannot be judged by it. */
  readonly grammar?: Grammar;
  readonly xsdVersion?: XsdVersion;
  /** The target namespaces of an XSD. */
  readonly namespaces: ReadonlySet<string>;
  /** The schema itself if it is Schematron, else the rules in its annotations. Their faults show when they run. */
  readonly rules?: Schematron;
  /** Its own faults; each names its file. */
  readonly problems: readonly Problem[];
  /** Every URI that it asked for, found or not. */
  readonly files: ReadonlySet<string>;
}

/** Schemas are large, and a workspace may have hundreds. */
const KEPT_SCHEMAS = 32;

/** Compiles each schema once. It serves loaders that have the same catalogs. */
export class SchemaStore {
  private readonly compiled = new Map<string, CompiledSchema>();
  private readonly compilation = new Resumable<CompiledSchema>();
  /** What the compilations have asked for since one was last dropped. */
  private readonly touched = new Set<string>();
  private readonly readable = new Set<string>();
  private readonly doctypes = new WeakMap<Dtd, { grammar: Grammar; problems: readonly Problem[] }>();

  /**
   * One file, or several XSD files as one schema.
   * @throws LoadError if one of them cannot be had, or while a part is being downloaded.
   * @throws OutOfTime at the deadline.
   */
  get(requests: readonly ResourceRequest[], loader: Resolver, version?: XsdVersion, deadline?: number): CompiledSchema {
    const key = JSON.stringify([version, ...requests.map((request) => loader.resolve(request) ?? request)]);
    const start = (): Steps<CompiledSchema> => compile(requests, loader, version, this.touched);
    const schema = this.compiled.get(key) ?? this.compilation.run([key, loader], start, deadline);
    this.compiled.delete(key);
    this.compiled.set(key, schema);
    if (this.compiled.size > KEPT_SCHEMAS) this.compiled.delete(this.compiled.keys().next().value!);
    return schema;
  }

  /** Why a file cannot be had, if so. */
  failureOf(request: ResourceRequest, loader: Resolver): LoadError | undefined {
    const uri = loader.resolve(request);
    if (uri !== undefined && this.readable.has(uri)) return undefined;
    try {
      loader.load(request);
      this.readable.add(uri!);
      return undefined;
    } catch (error) {
      if (error instanceof LoadError) return error;
      throw error;
    }
  }

  /** The grammar of a document's own DOCTYPE, and the faults of its declarations. */
  ofDoctype(dtd: Dtd): { grammar: Grammar; problems: readonly Problem[] } {
    if (!this.doctypes.has(dtd))
      this.doctypes.set(dtd, { grammar: new DtdGrammar(dtd), problems: declarationProblems(dtd) });
    return this.doctypes.get(dtd)!;
  }

  /** Drops what was made from a file, given by its canonical URI; or everything. */
  forget(uri?: string): void {
    this.readable.clear();
    if (uri === undefined || this.touched.has(uri)) {
      this.compilation.drop();
      this.touched.clear();
    }
    for (const [key, { files }] of this.compiled) if (uri === undefined || files.has(uri)) this.compiled.delete(key);
  }
}

function* compile(
  requests: readonly ResourceRequest[],
  resolver: Resolver,
  version: XsdVersion | undefined,
  touched: Set<string>,
): Steps<CompiledSchema> {
  const files = new Set<string>();
  let pending: LoadError | undefined;
  const loader: Loader = {
    limits: resolver.limits,
    load(request) {
      const uri = resolver.resolve(request);
      if (uri !== undefined) for (const set of [files, touched]) set.add(uri);
      try {
        return resolver.load(request);
      } catch (error) {
        if (error instanceof LoadError && error.reason === "pending") pending ??= error;
        throw error;
      }
    },
  };
  const roots = requests.map((request) => loader.load(request));
  const kind = roots.length > 1 ? "xsd" : (kindByName(roots[0].uri) ?? kindByContent(roots[0]));
  let schema: CompiledSchema = { kind, namespaces: new Set(), problems: [], files };
  if (kind === "dtd") schema = { ...schema, ...compileDtd(roots[0], loader) };
  if (kind === "schematron") schema = { ...schema, rules: Schematron.read(roots[0], loader) };
  if (kind === "relaxng") {
    const relaxNg = yield* compileRelaxNg(roots[0], { loader });
    schema = {
      ...schema,
      ...relaxNg,
      rules: relaxNg.grammar && Schematron.embedded(relaxNg.embeddedSchematron(), loader),
    };
  }
  if (kind === "xsd") {
    const xsd = yield* compileXsd(roots, { loader, version });
    const { namespaces, problems } = xsd;
    schema = {
      kind,
      grammar: xsd.usable ? xsd.grammar : undefined,
      xsdVersion: xsd.version,
      rules: xsd.usable ? Schematron.embedded(xsd.embeddedSchematron(), loader) : undefined,
      namespaces,
      problems,
      files,
    };
  }
  if (pending) throw pending;
  return schema;
}

function compileDtd(resource: Resource, loader: Loader): Pick<CompiledSchema, "grammar" | "problems"> {
  const decoded = decodeResource(resource);
  const file = { uri: resource.uri, text: new TextBuffer(decoded.utf8) };
  const { dtd, problems } = parseDtdFile(file.text, { uri: file.uri, loader, file });
  const all = [...decoded.problems, ...problems, ...declarationProblems(dtd)].map((problem) => ({ file, ...problem }));
  return {
    grammar:
      dtd.isComplete && decoded.problems.every(({ severity }) => severity !== "error")
        ? new DtdGrammar(dtd)
        : undefined,
    problems: all,
  };
}
