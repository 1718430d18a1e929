import type { Dialect } from "./dialect";
import type { Dtd, Entity } from "./dtd/dtd";
import { loadFault, readExternal } from "./external";
import type { Limits } from "./limits";
import { type Loader, LoadError } from "./loader";
import type { NameTable } from "./names";
import { byPlace, isSyntaxError, type Problem } from "./problem";
import { Lexer } from "./scan/lexer";
import { scanReference } from "./scan/markup";
import { ENTITY_LIMIT, expandsTooFar } from "./scan/refusals";
import { Scanner } from "./scan/scanner";
import { scanXmlDeclaration, seesXmlDeclaration } from "./scan/xml-declaration";
import { settle } from "./structure/settle";
import { Byte } from "./text/characters";
import { TextBuffer } from "./text/text-buffer";
import { DOCUMENT, Kind } from "./tree/node";
import { Tree } from "./tree/tree";
import { attributeValue, PREDEFINED_ENTITIES } from "./values";

export interface EntityOptions {
  /** Without one, no other file is read. */
  readonly loader?: Loader;
  /** By default the loader's. With neither, the text is the engine's own. */
  readonly limits?: Limits;
  /** False leaves the external general entities unread. */
  readonly readEntities?: boolean;
}

/** A problem that is placed on the reference. */
export type EntityFault = Omit<Problem, "start" | "end">;

/** What a reference to a general entity stands for. */
export interface Expansion {
  readonly fault?: EntityFault;
  /** In bytes, nested entities included; a node counts extra. */
  readonly size: number;
  readonly isEmpty: boolean;
  /** The entity's nodes, when they are more than text. */
  readonly markup?: Tree;
  /** Nothing when the entity is not known or not read. */
  text(): string | undefined;
}

export const NESTING_LIMIT = 100;
/** An expansion of this many bytes does not count towards the limit. */
const FREE_SIZE = 256;
const FREE_DEFAULTS = 32;
const NODE_SIZE = 16;
const UNREAD: Expansion = { size: 0, isEmpty: false, text: () => undefined };
export const NESTS_TOO_DEEP: EntityFault = {
  severity: "error",
  source: "xml",
  code: ENTITY_LIMIT,
  message: `Entities nest more than ${NESTING_LIMIT} deep, which is the limit.`,
  incomplete: true,
};
const ENDLESS = "recursive-entity";

function failed(code: string, message: string, source: "xml" | "dtd" = "xml"): Expansion {
  return { ...UNREAD, fault: { severity: "error", source, code, message } };
}

export function undeclaredEntity(name: string, source: "xml" | "dtd"): Expansion {
  const advice =
    name === "nbsp" ? "Write &#160; for a no-break space." : "XML itself has only lt, gt, amp, quot and apos.";
  return failed("undeclared-entity", `The entity &${name}; is not declared. ${advice}`, source);
}

/** The general entities of a document. Each is parsed once, however often it is used, and its text is made on demand. */
export class Entities {
  /** Only grows, so after edits it is a bound for what a fresh parse would count. */
  private spent = 0;
  private readonly known = { content: new Map<string, Expansion>(), attribute: new Map<string, Expansion>() };
  private depth = 0;

  constructor(
    private readonly dtd: Dtd,
    private readonly dialect: Dialect,
    private readonly names: NameTable,
    private readonly options: EntityOptions,
  ) {}

  get isOverLimit(): boolean {
    return this.spent > this.dialect.limits.entityMegabytes * 1e6;
  }

  /** Counts the defaults that one element is given, and tells whether they are within the limit. */
  allowDefaults(count: number): boolean {
    if (count <= FREE_DEFAULTS) return true;
    this.spent += (count - FREE_DEFAULTS) * NODE_SIZE;
    return !this.isOverLimit;
  }

  /** The expansion for one more reference, which counts towards the limit. */
  use(name: string, where: "content" | "attribute"): Expansion {
    const expansion = this.expansionOf(name, where);
    if (expansion.size <= FREE_SIZE) return expansion;
    this.spent += expansion.size;
    return this.isOverLimit ? { ...UNREAD, fault: expandsTooFar(this.dialect.limits) } : expansion;
  }

  inContent(name: string): Expansion {
    return this.expansionOf(name, "content");
  }

  inAttribute(name: string): Expansion {
    return this.expansionOf(name, "attribute");
  }

  /** Checks the references in a text that is, or is part of, an attribute's value. */
  checkAttributeText(source: string): { problems: Problem[]; size: number } {
    const lexer = new Lexer(new TextBuffer(source), { ...this.dialect, verbatim: true });
    let size = lexer.end;
    if (source.includes("<")) lexer.error("less-than-in-attribute", 'An attribute value cannot hold "<".', 0, 0);
    while ((lexer.at = lexer.bytes.indexOf(Byte.Ampersand, lexer.at)) >= 0) {
      const name = scanReference(lexer);
      if (name === undefined || name[0] === "#" || PREDEFINED_ENTITIES.has(name)) continue;
      const inner = this.use(name, "attribute");
      if (inner.fault) lexer.report({ ...inner.fault, start: 0, end: 0 });
      size += inner.size;
    }
    return { problems: lexer.problems.map(({ problem }) => problem), size };
  }

  private expansionOf(name: string, where: "content" | "attribute"): Expansion {
    const known = this.known[where];
    let expansion = known.get(name);
    if (expansion) return expansion;
    const entity = this.dtd.entities.get(name);
    // WFC Entity Declared; where declarations may lie out of sight, it is only a validity constraint.
    const mustBeInternal = this.dialect.standalone && !this.dtd.readingExternal;
    if (!entity) {
      if (mustBeInternal || !this.dtd.hasHiddenDeclarations) return undeclaredEntity(name, "xml");
      return this.dtd.isComplete ? undeclaredEntity(name, "dtd") : UNREAD;
    }
    if (entity.declaredExternally && mustBeInternal) {
      return failed(
        "undeclared-entity",
        `&${name}; is declared in another file, but the document says standalone="yes".`,
      );
    }
    if (this.depth === NESTING_LIMIT) {
      return { ...UNREAD, fault: NESTS_TOO_DEEP };
    }
    known.set(name, endless(name));
    this.depth++;
    expansion = this.expand(entity, where);
    this.depth--;
    known.set(name, expansion);
    return expansion;
  }

  /** Drops what was worked out while the DTD was still being read. */
  reset(): void {
    this.known.content.clear();
    this.known.attribute.clear();
  }

  private expand(entity: Entity, where: "content" | "attribute"): Expansion {
    const { name, value } = entity;
    const dialect = { ...this.dialect, verbatim: value !== undefined };
    if (entity.notation !== undefined) {
      return failed("unparsed-entity", `&${name}; is ${entity.notation} data. Name it in an ENTITY attribute instead.`);
    }
    if (where === "attribute") {
      if (value === undefined) return failed("external-entity", `&${name}; is a file, which an attribute cannot hold.`);
      const { problems, size } = this.checkAttributeText(value);
      const text = once(() => attributeValue(value, dialect, true));
      return withProblems(name, problems, { size, isEmpty: false, text });
    }
    if (value !== undefined)
      return this.parse(name, new Tree(new TextBuffer(value), this.names, dialect, undefined, 4));
    if (!this.options.loader || this.options.readEntities === false) return UNREAD;
    const file = readExternal(this.options.loader, { ...entity, purpose: "data" });
    if (file instanceof LoadError) return { ...UNREAD, fault: loadFault(file, "unavailable-entity", true) };
    return this.parse(name, new Tree(file.text, this.names, dialect, file.uri, 16), file.problems);
  }

  private parse(name: string, tree: Tree, decodingProblems: readonly Problem[] = []): Expansion {
    const scanner = new Scanner(tree);
    if (!tree.dialect.verbatim && seesXmlDeclaration(scanner)) scanXmlDeclaration(scanner, "entity");
    scanner.scanUntil(scanner.end);
    scanner.builder.loosenOpenElements();
    const structure = settle(tree, scanner.builder.loose, "fragment");
    const problems = [
      ...decodingProblems,
      ...scanner.problems.map(({ problem }) => problem),
      ...(scanner.isCutShort ? [] : structure.problems),
    ].sort(byPlace);
    const isText = tree.kinds.subarray(1, tree.count).every((kind) => kind === Kind.Text || kind === Kind.EmptyText);
    const expansion = {
      size: tree.text.length + scanner.expandedSize + (isText ? 0 : tree.count * NODE_SIZE),
      isEmpty: tree.firstChild(DOCUMENT) < 0,
      markup: isText ? undefined : tree,
      text: once(() => tree.value(DOCUMENT)),
    };
    return withProblems(name, problems, expansion, tree.uri === undefined ? undefined : tree);
  }
}

function endless(name: string): Expansion {
  return failed(ENDLESS, `&${name}; never ends: it leads to an entity that refers to itself.`);
}

/** The worst of the problems inside an entity becomes the fault of each reference to it. */
function withProblems(name: string, problems: readonly Problem[], sound: Expansion, file?: Tree): Expansion {
  if (problems.some(({ code }) => code === ENDLESS)) return endless(name);
  const worst = problems.find(isSyntaxError) ?? problems.at(0);
  if (!worst) return sound;
  const { severity, source, code, incomplete, start, end } = worst;
  const inner = worst.message.replace(/^In the entity \S+ /, "");
  const message = code === ENTITY_LIMIT ? inner : `In the entity &${name};: ${inner}`;
  const related = file ? [{ file, start, end, message: "The fault is here." }] : worst.related?.filter((to) => to.file);
  const fault = { severity, source, code, message, incomplete, related };
  return { ...(isSyntaxError(worst) ? UNREAD : sound), fault };
}

function once(make: () => string): () => string {
  let made: string | undefined;
  return () => (made ??= make());
}
