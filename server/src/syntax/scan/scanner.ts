import type { AttributeDeclaration } from "../dtd/dtd";
import { scanDoctype } from "../dtd/doctype";
import { type EntityOptions, undeclaredEntity, type Expansion } from "../entities";
import { type NameTable, NO_NAME } from "../names";
import { isSyntaxError, type Problem } from "../problem";
import { Byte } from "../text/characters";
import { HASH_SEED, hashStep } from "../text/hashing";
import { encodeUtf8 } from "../text/utf8";
import type { Columns } from "../tree/columns";
import { Flag, Kind } from "../tree/node";
import type { Tree } from "../tree/tree";
import { PREDEFINED_ENTITIES } from "../values";
import { Builder } from "./builder";
import { ASCII_NAME, Lexer } from "./lexer";
import { scanComment, scanInstruction, scanReference, skipToTagEnd } from "./markup";
import { MOST_FAULTS, Stop, TOO_MANY_FAULTS } from "./refusals";
import { scanEndTag, scanStartTag, startsOddTag } from "./tags";
import { scanText } from "./text";
import { scanXmlDeclaration, seesXmlDeclaration } from "./xml-declaration";

/**
 * Cuts content into tokens, checks them and hands them to a builder. What a token is depends only on the prolog and
 * on the text from its start on, so scanning can begin at any token. It never throws.
 */
export class Scanner extends Lexer {
  readonly names: NameTable;
  readonly builder: Builder;
  /** Where the XML declaration or the DOCTYPE ends. */
  prologEnd = 0;
  /** The size of what the references met so far stand for. */
  expandedSize = 0;
  /** It gave up at a limit, and took the rest of the text as one token. */
  isCutShort = false;
  readonly mostDepth: number;
  readonly mostAttributes: number;
  private errorCount = 0;
  /** By spelling, the start of the last attribute with that name. */
  readonly attributeStarts: number[] = [];
  /** By an element's spelling, what the DTD says of its attributes. */
  private readonly declared: (ReadonlyMap<string, AttributeDeclaration> | null)[] = [];

  /** Nodes go to `nodes`; `tree` gives the text and what is shared. */
  constructor(
    readonly tree: Tree,
    nodes: Columns = tree,
  ) {
    super(tree.text, tree.dialect);
    this.names = tree.names;
    this.builder = new Builder(nodes);
    // Small integers, which the hot loop compares without a conversion.
    this.mostDepth = Math.min(tree.dialect.limits.depth, 2 ** 30 - 1) | 0;
    this.mostAttributes = Math.min(tree.dialect.limits.attributes, 2 ** 30 - 1) | 0;
  }

  /** Scans from the start of a document up to its first element. */
  scanProlog(options: EntityOptions): void {
    if (seesXmlDeclaration(this)) {
      scanXmlDeclaration(this, "document");
      this.addToken(Kind.XmlDeclaration);
      this.prologEnd = this.at;
    }
    while (this.at < this.end && !(this.sees("<") && this.startsName(this.at + 1))) {
      if (this.seesDoctype() && !this.dialect.dtd) {
        this.token = this.at;
        this.withinLimits(() => {
          scanDoctype(this, options);
          this.addToken(Kind.Doctype);
        });
        this.prologEnd = this.at;
      } else this.scanUntil(this.at + 1);
    }
  }

  /** Scans whole tokens until the position is at or past `limit`. */
  scanUntil(limit: number): void {
    this.withinLimits(() => this.scanTokens(limit));
  }

  override report(problem: Problem): void {
    const known = this.problems.length;
    super.report(problem);
    if (this.problems.length > known && isSyntaxError(problem)) this.errorCount++;
    this.checkFaultCount();
  }

  checkFaultCount(): void {
    if (this.errorCount + this.builder.loose.length > MOST_FAULTS) throw new Stop(TOO_MANY_FAULTS);
  }

  private withinLimits(scan: () => void): void {
    try {
      scan();
    } catch (error) {
      if (!(error instanceof Stop)) throw error;
      const { token, builder } = this;
      const { nodes } = builder;
      while (nodes.count > 1 && nodes.starts[nodes.count - 1] >= token) nodes.count--;
      this.problems.push({ token, problem: { ...error.refusal, start: token, end: this.nameEnd(token + 1) } });
      this.at = this.end;
      this.isCutShort = true;
      this.addToken(Kind.Junk);
    }
  }

  private scanTokens(limit: number): void {
    const { bytes } = this;
    while (this.at < limit) {
      const at = (this.token = this.at);
      if (bytes[at] !== Byte.Less) scanText(this);
      else if (bytes[at + 1] === Byte.Slash) scanEndTag(this);
      else if (this.startsName(at + 1)) scanStartTag(this);
      else this.scanRareToken();
    }
  }

  /** Interns the name characters at the position, and passes them. */
  scanName(): number {
    const { bytes, at: start } = this;
    let hash = HASH_SEED;
    let at = start;
    for (; ASCII_NAME[bytes[at]] === 1; at++) hash = hashStep(hash, bytes[at]);
    if (bytes[at] >= 0x80) for (const end = this.nameEnd(at); at < end; at++) hash = hashStep(hash, bytes[at]);
    this.at = at;
    return at === start ? NO_NAME : this.names.internBytes(bytes, start, at, hash);
  }

  /** Scans a reference, and checks the entity if it names one. `false` after an error; `true` for a character. */
  scanEntityReference(where: "content" | "attribute"): Expansion | boolean {
    const start = this.at;
    const name = scanReference(this);
    if (name === undefined) return false;
    if (name[0] === "#" || PREDEFINED_ENTITIES.has(name)) return true;
    const { entities } = this.dialect;
    const expansion = entities ? entities.use(name, where) : undeclaredEntity(name, "xml");
    if (expansion.fault) this.report({ ...expansion.fault, start, end: this.at });
    this.expandedSize += expansion.size;
    return expansion.fault?.source === "xml" ? false : expansion;
  }

  declaredAttributes(spelling: number): ReadonlyMap<string, AttributeDeclaration> | null {
    const { dtd } = this.dialect;
    if (!dtd) return null;
    return (this.declared[spelling] ??= dtd.attributes.get(this.names.all[spelling].qualified) ?? null);
  }

  addToken(kind: Kind, flags = 0, nameId = NO_NAME): void {
    this.builder.add(kind, flags, nameId, this.token, this.at - this.token, this.builder.parent);
  }

  private scanRareToken(): void {
    const start = this.at;
    if (this.sees("<!--")) this.addToken(Kind.Comment, scanComment(this) ? 0 : Flag.Broken);
    else if (this.sees("<?")) {
      this.at += "<?".length;
      const target = this.scanName();
      this.at = start;
      const kind = this.names.all[target].qualified === "xml" ? Kind.Junk : Kind.Instruction;
      this.addToken(kind, scanInstruction(this) ? 0 : Flag.Broken, target);
    } else if (this.sees("<!") && !this.sees("<![CDATA[")) this.scanJunk();
    else if (startsOddTag(this, start)) scanStartTag(this);
    else scanText(this);
  }

  private seesDoctype(): boolean {
    return this.sees("<!") && /^<!doctype/i.test(this.peek(this.at));
  }

  private scanJunk(): void {
    const start = this.at;
    const isDoctype = this.seesDoctype();
    const opener = /^<![-[\w]*/.exec(this.peek(start))![0];
    this.at += opener.length;
    if (isDoctype) {
      this.error("misplaced-doctype", "A DOCTYPE may stand only once, before the root element.", start, this.at);
      const subset = /^[^<>[]*\[[^\]]*\]/.exec(this.peek(this.at));
      if (subset) this.at += encodeUtf8(subset[0]).length;
    } else {
      const message = /^<!(ELEMENT|ATTLIST|ENTITY|NOTATION)$/.test(opener)
        ? `${opener} is allowed only in a DTD, or inside <!DOCTYPE … [ ]>.`
        : `"${opener}" starts nothing. A comment starts with "<!--", and a CDATA section with "<![CDATA[".`;
      this.error("bad-markup", message, start, this.at);
    }
    skipToTagEnd(this);
    this.addToken(Kind.Junk);
  }
}
