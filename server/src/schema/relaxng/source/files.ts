/** Reads a schema's files, in either syntax, and puts each where it is referred to (§4.5 to §4.7). */
import { displayName } from "../../../resources/locations";
import { readDocument } from "../../../syntax/document";
import { decodeResource } from "../../../syntax/encoding/decode";
import { loadFault } from "../../../syntax/external";
import { type Loader, LoadError, type Resource } from "../../../syntax/loader";
import { isSyntaxError, type Place, type Problem, type SourceFile } from "../../../syntax/problem";
import { TextBuffer } from "../../../syntax/text/text-buffer";
import { decodeUtf8 } from "../../../syntax/text/utf8";
import type { Faults } from "../faults";
import { readCompact } from "./compact-parser";
import { Datatypes } from "./datatypes";
import { type EmbeddedSchematron, schematronIn } from "./embedded";
import { type DefinitionNode, type PatternNode, START, unreadable } from "./nodes";
import { readXml } from "./xml-reader";

export interface FileReference {
  readonly href: string;
  readonly base: string | undefined;
  /** The namespace that the file inherits. */
  readonly namespace: string;
  readonly place: Place;
}

export class GrammarFiles {
  readonly datatypes: Datatypes;
  /** By file, in the order in which the files were first read. Only who runs the rules pays for finding them. */
  readonly schematron = new Map<string | undefined, () => EmbeddedSchematron[]>();
  private readonly patterns = new Map<string, PatternNode | undefined>();
  private readonly reading = new Set<string>();

  constructor(
    private readonly loader: Loader,
    readonly faults: Faults,
  ) {
    this.datatypes = new Datatypes(faults);
  }

  /** Nothing for a file that does not parse. */
  read(resource: Resource, namespace: string): PatternNode | undefined {
    const key = `${resource.uri} ${namespace}`;
    if (this.patterns.has(key)) return this.patterns.get(key);
    this.reading.add(resource.uri);
    const pattern = isCompact(resource) ? this.compact(resource, namespace) : this.xml(resource, namespace);
    this.reading.delete(resource.uri);
    this.patterns.set(key, pattern);
    return pattern;
  }

  external(reference: FileReference): PatternNode {
    const { place } = reference;
    return { kind: "externalRef", content: this.follow(reference) ?? unreadable(place), place };
  }

  include(reference: FileReference, overrides: readonly DefinitionNode[]): DefinitionNode[] {
    const { href, place } = reference;
    let grammar = this.follow(reference);
    while (grammar?.kind === "externalRef") grammar = grammar.content;
    if (grammar?.kind !== "grammar") {
      const message = `Only a grammar can be included, and ${href} is a single pattern. Use an external reference.`;
      if (grammar) this.faults.gap(place, "not-a-grammar", message);
      return [...overrides];
    }
    const defined = new Set(grammar.definitions.map(({ name }) => name));
    for (const { name, place: own } of overrides) {
      if (defined.has(name) || this.faults.hasGaps) continue;
      const what = name === START ? "start" : `definition of ${name}`;
      this.faults.error(own, "undefined-component", `${href} has no ${what} to replace. Move this out of the include.`);
    }
    const replaced = new Set(overrides.map(({ name }) => name));
    return [...grammar.definitions.filter(({ name }) => !replaced.has(name)), ...overrides];
  }

  private follow({ href, base, namespace, place }: FileReference): PatternNode | undefined {
    if (href.includes("#")) {
      this.faults.gap(place, "invalid-value", `A reference to a file cannot have a fragment ("#"), as "${href}" has.`);
      return undefined;
    }
    try {
      const resource = this.loader.load({ location: href, base, purpose: "grammar" });
      if (!this.reading.has(resource.uri)) return this.read(resource, namespace);
      this.faults.gap(place, "circular-definition", `${displayName(resource.uri)} includes itself.`);
    } catch (error) {
      if (!(error instanceof LoadError)) throw error;
      this.faults.hasGaps = true;
      this.faults.add({ ...loadFault(error, "unavailable-schema", true), ...place });
    }
    return undefined;
  }

  private xml(resource: Resource, namespace: string): PatternNode | undefined {
    const { tree, problems } = readDocument(resource, { limits: this.loader.limits });
    if (!this.isSound(tree, problems)) return undefined;
    this.schematron.set(tree.uri, () => schematronIn(tree));
    return readXml(tree, namespace, this);
  }

  private compact(resource: Resource, namespace: string): PatternNode | undefined {
    const { utf8, problems } = decodeResource(resource);
    const file = { uri: resource.uri, text: new TextBuffer(utf8) };
    return this.isSound(file, problems) ? readCompact(file, namespace, this) : undefined;
  }

  private isSound(file: SourceFile, problems: readonly Problem[]): boolean {
    const errors = problems.filter(isSyntaxError);
    for (const error of errors) {
      this.faults.hasGaps = true;
      this.faults.add({ file, ...error, related: error.related?.map((place) => ({ file, ...place })) });
    }
    return errors.length === 0;
  }
}

export function hasCompactName(uri: string | undefined): boolean {
  return /\.rnc(?:[?#].*)?$/i.test(uri ?? "");
}

function isCompact(resource: Resource): boolean {
  if (hasCompactName(resource.uri)) return true;
  if (/\.rng$/i.test(resource.uri)) return false;
  return !/^\s*</.test(decodeUtf8(decodeResource(resource).utf8.subarray(0, 4096)));
}
