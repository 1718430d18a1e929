import { type CharacterClass, type CodeRange, type Dialect, RegexError, type RegexNode } from "./ast";
import { blockRanges, isBlockName } from "./blocks";
import { classOf, isCategory, LAST_CODE_POINT, multiCharacterEscape, rangesSource } from "./classes";

export interface ParsedRegex {
  readonly root: RegexNode;
  /** For each capturing group, by its number, the group around it. 0 is the whole match. */
  readonly groupParents: readonly number[];
  readonly hasBackReferences: boolean;
  /** Whether an escape could match one case of a letter and not the other. */
  readonly hasCasedEscapes: boolean;
}

/** Everything that reads the tree recurses over it. */
const MAX_NESTING = 250;

const CONTROL_ESCAPES = new Map([
  ["n", 0x0a],
  ["r", 0x0d],
  ["t", 0x09],
]);
const SELF_ESCAPES = new Set("\\|.?*+(){}-[]^");
const LINE_BREAKS: readonly CodeRange[] = [
  [0x0a, 0x0a],
  [0x0d, 0x0d],
];

/** XSD 1.1 Part 2 appendix G, and F&O 3.1 §5.6.1 for what XPath adds. Throws a RegexError. */
export function parseRegex(pattern: string, dialect: Dialect, dotMatchesAll = false): ParsedRegex {
  return new Parser(pattern, dialect, classOf(dotMatchesAll ? [] : LINE_BREAKS, true)).parse();
}

class Parser {
  private position = 0;
  private depth = 0;
  private readonly groupParents = [0];
  private readonly openGroups = [0];
  private hasBackReferences = false;
  private hasCasedEscapes = false;

  constructor(
    private readonly pattern: string,
    private readonly dialect: Dialect,
    private readonly dot: CharacterClass,
  ) {}

  parse(): ParsedRegex {
    const root = this.choice();
    if (!this.atEnd()) this.fail('A ")" closes no group. Write "\\)" for the character itself.');
    const { groupParents, hasBackReferences, hasCasedEscapes } = this;
    return { root, groupParents, hasBackReferences, hasCasedEscapes };
  }

  private choice(): RegexNode {
    const items = [this.branch()];
    while (this.accept("|")) items.push(this.branch());
    return items.length === 1 ? items[0] : { kind: "choice", items };
  }

  private branch(): RegexNode {
    const items: RegexNode[] = [];
    while (!this.atEnd() && !this.at("|") && !this.at(")")) items.push(this.piece());
    return items.length === 1 ? items[0] : { kind: "sequence", items };
  }

  private piece(): RegexNode {
    const body = this.atom();
    const bounds = this.quantifier();
    if (!bounds) return body;
    const reluctant = this.accept("?");
    if (reluctant && this.dialect !== "xpath") this.fail('XSD has no reluctant quantifiers. Leave out the second "?".');
    return { kind: "repeat", body, min: bounds[0], max: bounds[1], reluctant };
  }

  private quantifier(): [number, number] | undefined {
    if (this.accept("?")) return [0, 1];
    if (this.accept("*")) return [0, Infinity];
    if (this.accept("+")) return [1, Infinity];
    if (!this.at("{")) return undefined;
    const found = this.match(/\{(\d+)(?:,(\d*))?\}/y);
    if (!found) this.fail('A count must look like {2}, {2,} or {2,5}. Write "\\{" for the character itself.');
    const min = Number(found[1]);
    const max = found[2] === "" ? Infinity : Number(found[2] ?? min);
    if (min > max) this.fail(`The count ${found[0]} has its larger number first.`);
    return [min, max];
  }

  private atom(): RegexNode {
    if (this.accept("(")) return this.nested(() => this.group());
    if (this.accept("[")) return this.bracketedClass();
    if (this.accept(".")) return this.dot;
    if (this.dialect === "xpath") {
      if (this.accept("^")) return { kind: "start" };
      if (this.accept("$")) return { kind: "end" };
      const reference = this.match(/\\([1-9])/y);
      if (reference) return this.backReference(Number(reference[1]));
    }
    const next = this.pattern[this.position];
    if ("?*+{".includes(next))
      this.fail(`A "${next}" has nothing to repeat. Write "\\${next}" for the character itself.`);
    if ("]}".includes(next)) this.fail(`A "${next}" closes nothing. Write "\\${next}" for the character itself.`);
    const member = this.member();
    return typeof member === "number" ? classOf([[member, member]]) : { ...classOf([]), escapes: member };
  }

  private group(): RegexNode {
    const isXPath = this.dialect === "xpath";
    const captures = isXPath && !this.accept("?:");
    if (this.at("?") && captures)
      this.fail('XPath has no look-around and no inline flags: only "(?:" may start a group.');
    if (this.at("?") && !isXPath) this.fail('XSD has no groups that start with "(?". Write a plain "(".');
    if (captures) {
      this.groupParents.push(this.openGroups.at(-1)!);
      this.openGroups.push(this.groupParents.length - 1);
    }
    const body = this.choice();
    if (!this.accept(")")) this.fail('A "(" is never closed. Write "\\(" for the character itself.');
    if (!captures) return body;
    this.openGroups.pop();
    return { kind: "capture", body };
  }

  /** Further digits belong to the reference as long as that many groups have been opened. */
  private backReference(group: number): RegexNode {
    for (; /\d/.test(this.pattern.charAt(this.position)); this.position++) {
      const longer = group * 10 + Number(this.pattern[this.position]);
      if (longer >= this.groupParents.length) break;
      group = longer;
    }
    if (group >= this.groupParents.length || this.openGroups.includes(group)) {
      this.fail(`The back-reference \\${group} must come after the end of group ${group}.`);
    }
    this.hasBackReferences = true;
    return { kind: "back-reference", group };
  }

  /** What follows a `[`, through its `]`. */
  private bracketedClass(): CharacterClass {
    const negated = this.accept("^");
    const start = this.position;
    const ranges: CodeRange[] = [];
    let escapes = "";
    while (!this.atEndOfGroup(0)) {
      const part = this.groupPart(this.position === start);
      if (typeof part === "string") escapes += part;
      else ranges.push(part);
    }
    if (this.position === start) this.fail('A character class is empty. Write "\\]" or "\\[" for a bracket itself.');
    const subtracted = this.accept("-[") ? this.nested(() => this.bracketedClass()) : undefined;
    if (!this.accept("]")) this.fail('A subtraction must be the last thing before the "]" of its class.');
    return { kind: "class", negated, ranges, escapes, subtracted };
  }

  private groupPart(isFirst: boolean): CodeRange | string {
    const start = this.position;
    const isHyphen = this.at("-");
    if (isHyphen && this.dialect === "1.0" && !isFirst && !this.atEndOfGroup(1)) {
      this.fail('In XSD 1.0 a "-" must make a range, or be first or last in its class. Write "\\-" elsewhere.');
    }
    const first = this.classMember();
    if (typeof first === "string") return first;
    if (!this.at("-") || this.atEndOfGroup(0) || this.atEndOfGroup(1)) return [first, first];
    this.position++;
    if (isHyphen || this.at("-")) this.fail('Write "\\-" for a hyphen at either end of a range.');
    const last = this.classMember();
    const range = this.pattern.slice(start, this.position);
    if (typeof last === "string") this.fail(`The range ${range} must end in one character. Write "\\-" for a hyphen.`);
    if (last < first) this.fail(`The range ${range} runs backwards.`);
    return [first, last];
  }

  private atEndOfGroup(ahead: number): boolean {
    return this.at("]", ahead) || this.at("-[", ahead);
  }

  private classMember(): number | string {
    if (this.atEnd()) this.fail('A "[" is never closed. Write "\\[" for the character itself.');
    if (this.at("[")) this.fail('Write "\\[" for a bracket inside a character class.');
    return this.member();
  }

  /** One code point, or the JavaScript source for an escape that stands for many. */
  private member(): number | string {
    if (!this.accept("\\")) return this.codePoint();
    if (this.atEnd()) this.fail('The expression ends in a "\\". Write "\\\\" for the character itself.');
    const code = this.codePoint();
    const letter = String.fromCodePoint(code);
    if (SELF_ESCAPES.has(letter) || (letter === "$" && this.dialect === "xpath")) return code;
    if ("pPiIcC".includes(letter)) this.hasCasedEscapes = true;
    if (letter === "p" || letter === "P") return this.property(letter);
    return CONTROL_ESCAPES.get(letter) ?? multiCharacterEscape(letter) ?? this.failOnEscape(letter);
  }

  private failOnEscape(letter: string): never {
    const problem = `There is no escape "\\${letter}" in ${this.dialect === "xpath" ? "XPath" : "XSD"}.`;
    if (letter === "u" || letter === "x") this.fail(`${problem} Write the character itself.`);
    this.fail(/[a-zA-Z0-9]/.test(letter) ? problem : `${problem} Leave out the backslash.`);
  }

  private property(letter: "p" | "P"): string {
    const name = this.match(/\{([^}]*)\}/y)?.[1];
    if (name === undefined) this.fail(`A "\\${letter}" needs a category or block in braces, as in \\${letter}{Lu}.`);
    if (isCategory(name)) return `\\${letter}{${name}}`;
    const block = name.startsWith("Is") ? name.slice(2) : "";
    const ranges = blockRanges(block);
    if (ranges) return rangesSource(ranges, letter === "P");
    // XSD 1.1 §G.4.2.4: the block may be from a later Unicode, so both \p and \P match anything.
    if (this.dialect === "1.1" && isBlockName(block)) return rangesSource([[0, LAST_CODE_POINT]]);
    this.fail(`"${name}" is neither a Unicode category, such as Lu, nor a block, such as IsBasicLatin.`);
  }

  private nested<Node>(read: () => Node): Node {
    if (++this.depth > MAX_NESTING) this.fail(`Groups are nested more than ${MAX_NESTING} deep.`);
    const node = read();
    this.depth--;
    return node;
  }

  private codePoint(): number {
    const code = this.pattern.codePointAt(this.position)!;
    this.position += code > 0xffff ? 2 : 1;
    return code;
  }

  private match(sticky: RegExp): RegExpExecArray | null {
    sticky.lastIndex = this.position;
    const found = sticky.exec(this.pattern);
    if (found) this.position = sticky.lastIndex;
    return found;
  }

  private at(text: string, ahead = 0): boolean {
    return this.pattern.startsWith(text, this.position + ahead);
  }

  private atEnd(): boolean {
    return this.position >= this.pattern.length;
  }

  private accept(text: string): boolean {
    if (!this.at(text)) return false;
    this.position += text.length;
    return true;
  }

  private fail(message: string): never {
    throw new RegexError("FORX0002", message);
  }
}
