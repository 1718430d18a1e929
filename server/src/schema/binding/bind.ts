/** Finds the schemas of a document, in the one order that docs/validation.md gives. */
import type { XsdVersion } from "../../datatypes/version";

import type { Resolver } from "../../resources/resolver";
import { UNAVAILABLE_DTD } from "../../syntax/dtd/reader";
import { loadFault } from "../../syntax/external";
import { LoadError, type ResourceRequest } from "../../syntax/loader";
import type { Problem } from "../../syntax/problem";
import type { Span } from "../../syntax/text/text-buffer";
import { Kind } from "../../syntax/tree/node";
import { nameSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import type { Grammar } from "../grammar";
import type { Schematron } from "../schematron/schematron";
import { faultsAsOne, schemaProblem } from "./faults";
import { type Hints, modelReferences, schemaHints, type SchemaReference } from "./references";
import { kindByName, type SchemaKind } from "./schema-kind";
import type { CompiledSchema, SchemaStore } from "./store";

export interface BindOptions {
  readonly loader: Resolver;
  readonly store: SchemaStore;
  /** Schemas that the user names. All apply. */
  readonly schemas?: readonly ResourceRequest[];
  /** The file associations that match. Each has a schema, and perhaps fallbacks. */
  readonly associations?: readonly { readonly pattern: string; readonly schemas: readonly ResourceRequest[] }[];
  readonly xsdVersion?: XsdVersion;
  /** Makes any DOCTYPE a grammar, and a document with no schema an error. */
  readonly requireSchema?: boolean;
  /** A time by `Date.now()`, at which a compilation is left with `OutOfTime`. */
  readonly deadline?: number;
}

export type Origin = "option" | "association" | "xml-model" | "xsi" | "doctype" | "catalog";

export interface BoundSchema {
  readonly origin: Origin;
  /** Why it applies, in words: `the file association "*.pom"`. */
  readonly reason: string;
  readonly kind: SchemaKind | undefined;
  readonly xsdVersion?: XsdVersion;
  /** Of its main file. An internal subset has none. */
  readonly uri: string | undefined;
  readonly place: Span;
  /** Left out for Schematron, and when it cannot be used; `problems` then says why. */
  readonly grammar?: Grammar;
  /** The schema itself if it is Schematron, else the rules in its annotations. */
  readonly rules?: Schematron;
  /** Those that `xml-model` asks for. */
  readonly phases?: readonly string[];
  /** It describes parts of the document, but not the root. */
  readonly laxRoot?: boolean;
  readonly problems: readonly Problem[];
}

export interface Binding {
  /** Each entry applies. It is one schema, or several of which the document must satisfy one. */
  readonly entries: readonly (readonly BoundSchema[])[];
  /** About references that led to no entry. */
  readonly problems: readonly Problem[];
  /** The files of the schemas. */
  readonly files: ReadonlySet<string>;
}

interface Wanted {
  readonly origin: Origin;
  readonly reason: string;
  readonly references: readonly SchemaReference[];
}

export { schemaProblem };

/** The tree must have a root. */
export function bind(tree: Tree, options: BindOptions): Binding {
  return new Binder(tree, options).run();
}

/** A DTD that cannot be had is only a warning to the parser. Where it is the grammar, it is an error. */
export function asGrammarFailure(problem: Problem): Problem {
  return problem.code === UNAVAILABLE_DTD ? { ...problem, severity: "error", incomplete: true } : problem;
}

class Binder {
  private readonly problems: Problem[] = [];
  private readonly files = new Set<string>();
  private readonly hints: Hints;
  private readonly root: Span;
  private readonly namespace: string;

  constructor(
    private readonly tree: Tree,
    private readonly options: BindOptions,
  ) {
    this.hints = schemaHints(tree);
    this.root = nameSpan(tree, tree.root);
    this.namespace = tree.name(tree.root).uri;
  }

  run(): Binding {
    const entries = this.named() ?? this.associated() ?? this.own();
    for (const place of this.hints.unpaired) {
      const message = "xsi:schemaLocation takes pairs: a namespace, a space, and the location of its schema.";
      const isFatal = entries.length === 0;
      this.problems.push({
        ...schemaProblem(isFatal ? "error" : "warning", "bad-schema-location", message, place),
        incomplete: isFatal,
      });
    }
    return { entries, problems: this.problems, files: this.files };
  }

  private named(): BoundSchema[][] | undefined {
    const references = (this.options.schemas ?? []).map((request) => ({ request, place: this.root }));
    if (references.length === 0) return undefined;
    const entries = this.together({ origin: "option", reason: "it was asked for", references });
    const hint = this.rootHint();
    const isCovered = entries.some(([{ rules }]) => !rules || rules.namespaces.includes(this.namespace));
    return hint && areAllRules(entries) && !isCovered ? [...entries, [asOptional(this.load(byHint(hint)))]] : entries;
  }

  private associated(): BoundSchema[][] | undefined {
    const entries = (this.options.associations ?? []).map(({ pattern, schemas }) => {
      const reason = `the file association "${pattern}"`;
      return schemas.map((request) =>
        this.load({ origin: "association", reason, references: [{ request, place: this.root }] }),
      );
    });
    if (entries.length === 0) return undefined;
    return areAllRules(entries) ? [...entries, ...this.own()] : entries;
  }

  private own(): BoundSchema[][] {
    const models = this.models();
    if (!areAllRules(models)) return models;
    const hint = this.rootHint();
    const grammars = hint ? [[this.load(byHint(hint))]] : (this.doctype() ?? this.catalogued() ?? this.partlyHinted());
    return [...models, ...grammars];
  }

  private rootHint(): Hints["references"][number] | undefined {
    return this.hints.references.find(({ namespace }) => namespace === this.namespace);
  }

  private models(): BoundSchema[][] {
    // A RELAX NG file is often named twice, the second time for the Schematron in it.
    const byUri = new Map<unknown, SchemaReference>();
    for (const reference of modelReferences(this.tree)) {
      const key = this.options.loader.resolve(reference.request) ?? reference;
      const first = byUri.get(key) ?? reference;
      byUri.set(key, { ...first, phases: [...new Set([first, reference].flatMap(({ phases = [] }) => phases))] });
    }
    return this.together({ origin: "xml-model", reason: "the xml-model instruction", references: [...byUri.values()] });
  }

  /** No hint is for the root's namespace: that is a mistake, or the hints are for what the root wraps. */
  private partlyHinted(): BoundSchema[][] {
    const { references } = this.hints;
    if (references.length === 0) return [];
    const isUsed = references.some(({ namespace }) => usesNamespace(this.tree, namespace));
    return [[{ ...this.load(byHint(references[0])), laxRoot: isUsed }]];
  }

  private doctype(): BoundSchema[][] | undefined {
    const { dtd } = this.tree.dialect;
    if (!dtd || (dtd.isComplete && dtd.elements.size === 0 && !this.options.requireSchema)) return undefined;
    const bound = {
      origin: "doctype",
      reason: "the DOCTYPE",
      kind: "dtd",
      uri: dtd.uri,
      place: dtd.reference,
    } as const;
    // The parser has said what is wrong with a DTD that is not complete.
    return [[{ ...bound, ...(dtd.isComplete ? this.options.store.ofDoctype(dtd) : { problems: [] }) }]];
  }

  private catalogued(): BoundSchema[][] | undefined {
    const request = { namespace: this.namespace, base: this.tree.uri, purpose: "grammar" } as const;
    if (this.namespace === "" || this.options.loader.resolve(request) === undefined) return undefined;
    const reason = `a catalog maps the namespace "${this.namespace}" to it`;
    return [[this.load({ origin: "catalog", reason, references: [{ request, place: this.root }] })]];
  }

  /** XSD files form one schema, unless they clash: then each is a schema of its own, as files of other kinds are. */
  private together(wanted: Wanted): BoundSchema[][] {
    const alone = (reference: SchemaReference): BoundSchema[] => [this.load({ ...wanted, references: [reference] })];
    const xsd = wanted.references.filter(({ request }) => kindByName(this.options.loader.resolve(request)) === "xsd");
    if (xsd.length < 2) return wanted.references.map(alone);
    const joint = this.load({ ...wanted, references: xsd });
    const apart = joint.grammar ? [] : xsd.map(alone);
    const others = wanted.references.filter((reference) => !xsd.includes(reference)).map(alone);
    return [...(apart.length > 0 && apart.every(([{ grammar }]) => grammar) ? apart : [[joint]]), ...others];
  }

  private load({ origin, reason, references }: Wanted): BoundSchema {
    const [{ request, place, phases }] = references;
    const uri = this.options.loader.resolve(request);
    const bound = { origin, reason, uri, place, phases };
    const requests = references.map((reference) => reference.request);
    const first = this.compile(requests);
    if (first instanceof LoadError) {
      return {
        ...bound,
        kind: kindByName(uri),
        problems: [{ ...loadFault(first, "unavailable-schema", true), ...place }],
      };
    }
    const notes: Problem[] = [];
    const schema = first.kind === "xsd" ? this.withOtherHints(first, requests, notes) : first;
    const { kind, grammar, xsdVersion, rules } = schema;
    return {
      ...bound,
      kind,
      grammar,
      xsdVersion,
      rules,
      problems: [...verdict(schema, uri, place), ...notes],
    };
  }

  /** Adds the schemas that the document names for namespaces which this one does not cover. */
  private withOtherHints(
    first: CompiledSchema,
    requests: readonly ResourceRequest[],
    notes: Problem[],
  ): CompiledSchema {
    const { loader } = this.options;
    const known = new Set(requests.map((request) => loader.resolve(request)));
    const more = this.hints.references.filter(({ namespace, request, place }) => {
      if (first.namespaces.has(namespace) || known.has(loader.resolve(request))) return false;
      const failure = this.options.store.failureOf(request, loader);
      if (failure) notes.push({ ...loadFault(failure, "unavailable-schema", false), ...place });
      return !failure;
    });
    if (more.length === 0) return first;
    const joint = this.compile([...requests, ...more.map(({ request }) => request)]);
    if (joint instanceof LoadError) notes.push({ ...loadFault(joint, "unavailable-schema", false), ...more[0].place });
    else if (joint.grammar || !first.grammar) return joint;
    else {
      const [fault] = verdict(joint, loader.resolve(more[0].request), more[0].place);
      notes.push({ ...fault, severity: "warning", incomplete: false });
    }
    return first;
  }

  private compile(requests: readonly ResourceRequest[]): CompiledSchema | LoadError {
    const { store, loader, xsdVersion, deadline } = this.options;
    try {
      const schema = store.get(requests, loader, xsdVersion, deadline);
      for (const file of schema.files) this.files.add(file);
      return schema;
    } catch (error) {
      if (error instanceof LoadError) return error;
      throw error;
    }
  }
}

function usesNamespace(tree: Tree, uri: string): boolean {
  for (let node = 0; node < tree.count; node++) {
    const kind = tree.kind(node);
    if ((kind === Kind.Element || (kind === Kind.Attribute && uri !== "")) && tree.name(node).uri === uri) return true;
  }
  return false;
}

function byHint(hint: Hints["references"][number]): Wanted {
  const reason = hint.namespace === "" ? "xsi:noNamespaceSchemaLocation" : "xsi:schemaLocation";
  return { origin: "xsi", reason, references: [hint] };
}

function verdict({ grammar, problems }: CompiledSchema, uri: string | undefined, place: Span): Problem[] {
  return faultsAsOne(problems, { uri, place, isUsable: grammar !== undefined });
}

/** Such schemas add to a document's grammar, and do not replace it. */
function areAllRules(entries: readonly (readonly BoundSchema[])[]): boolean {
  return entries.every(([{ kind }]) => kind === "schematron");
}

function asOptional(schema: BoundSchema): BoundSchema {
  const eased = (problem: Problem): Problem =>
    problem.code === "unavailable-schema" ? { ...problem, severity: "warning", incomplete: false } : problem;
  return { ...schema, problems: schema.problems.map(eased) };
}
