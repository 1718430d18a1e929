/** Reads the compact syntax (its appendix A.1). */
import type { Place, SourceFile } from "../../../syntax/problem";
import type { NameClass, Wildcard } from "../name-class";
import { annotate, AnnotationParser, type Annotations, hasElements } from "./compact-annotations";
import { Declarations } from "./compact-declarations";
import { CompactSyntaxError, tokenize } from "./compact-lexer";
import { Tokens } from "./compact-tokens";
import type { Parameter, TypeName } from "./datatypes";
import type { FileReference, GrammarFiles } from "./files";
import { checkAttributeNames, checkWildcard } from "./names";
import { type DefinitionNode, type PatternNode, START, unreadable } from "./nodes";

const OPERATORS = [
  [",", "group"],
  ["|", "choice"],
  ["&", "interleave"],
] as const;
const REPEATS = [
  ["?", "optional"],
  ["*", "zeroOrMore"],
  ["+", "oneOrMore"],
] as const;
const ASSIGNMENTS = [
  ["=", undefined],
  ["|=", "choice"],
  ["&=", "interleave"],
] as const;

/** `namespace` is the one that the file inherits. */
export function readCompact(file: SourceFile, namespace: string, files: GrammarFiles): PatternNode | undefined {
  try {
    return new CompactParser(file, namespace, files).topLevel();
  } catch (error) {
    if (!(error instanceof CompactSyntaxError)) throw error;
    files.faults.gap(error.place, "syntax-error", error.message);
    return undefined;
  }
}

class CompactParser {
  private readonly tokens: Tokens;
  private readonly declarations: Declarations;
  private readonly annotations: AnnotationParser;
  /** Patterns with annotations that XML would have beside them, for which the root has no room. */
  private readonly accompanied = new Set<PatternNode>();

  constructor(
    private readonly file: SourceFile,
    namespace: string,
    private readonly files: GrammarFiles,
  ) {
    this.tokens = new Tokens(tokenize(file));
    this.declarations = new Declarations(this.tokens, namespace, files.faults);
    this.annotations = new AnnotationParser(this.tokens, this.declarations, files.faults);
    files.schematron.set(file.uri, () => this.annotations.embedded());
  }

  topLevel(): PatternNode {
    const { tokens } = this;
    const leading = this.annotations.leading();
    const { place } = tokens.peek();
    if (this.seesGrammar()) {
      const definitions = this.definitions(true, leading);
      if (tokens.peek().kind !== "end") tokens.fail("a definition");
      return { kind: "grammar", definitions, place };
    }
    const pattern = this.pattern(leading);
    if (tokens.peek().kind !== "end") tokens.fail('",", "|", "&" or the end of the file');
    if (this.accompanied.has(pattern)) {
      const message = 'The outermost pattern of a file cannot have this annotation. Write "start =" before it.';
      this.files.faults.error(pattern.place, "invalid-annotation", message);
    }
    return pattern;
  }

  private seesGrammar(): boolean {
    const { tokens } = this;
    if (tokens.peek().kind === "end" || ["start", "div", "include"].some((word) => tokens.sees(word))) return true;
    return this.seesAnnotationElement() || ASSIGNMENTS.some(([symbol]) => tokens.sees(symbol, 1));
  }

  private seesAnnotationElement(): boolean {
    const { kind } = this.tokens.peek();
    return (kind === "identifier" || kind === "prefixed") && this.tokens.sees("[", 1);
  }

  private definitions(mayInclude: boolean, first = this.annotations.leading()): DefinitionNode[] {
    const { tokens } = this;
    const found: DefinitionNode[][] = [];
    for (let leading = first; ; leading = this.annotations.leading()) {
      const isBare = !hasElements(leading) && leading.attributes.length === 0;
      if (isBare && (tokens.sees("}") || tokens.peek().kind === "end")) return found.flat();
      if (isBare && this.seesAnnotationElement()) this.annotations.foreignElement();
      else if (!this.seesKeywordAsName() && tokens.take("div")) found.push(this.block(mayInclude));
      else if (mayInclude && !this.seesKeywordAsName() && tokens.take("include")) {
        const reference = this.reference();
        found.push(this.files.include(reference, tokens.sees("{") ? this.block(false) : []));
      } else found.push([annotate(this.definition(), leading)]);
    }
  }

  private block(mayInclude: boolean): DefinitionNode[] {
    this.tokens.expect("{");
    const definitions = this.definitions(mayInclude);
    this.tokens.expect("}");
    return definitions;
  }

  private seesKeywordAsName(): boolean {
    const { tokens } = this;
    return tokens.peek().kind === "keyword" && ASSIGNMENTS.some(([symbol]) => tokens.sees(symbol, 1));
  }

  private definition(): DefinitionNode {
    const { tokens } = this;
    const { kind, text, place } = tokens.peek();
    const isStart = tokens.sees("start");
    if (!isStart && this.seesKeywordAsName()) {
      throw new CompactSyntaxError(place, `"${text}" is a keyword. To use it as a name, write \\${text}.`);
    }
    if (!isStart && kind !== "identifier") tokens.fail('a definition, or ",", "|" or "&" between patterns');
    tokens.next();
    const assignment = ASSIGNMENTS.find(([symbol]) => tokens.take(symbol));
    if (!assignment) {
      throw new CompactSyntaxError(place, `Expected "=" after "${text}", or ",", "|" or "&" before it.`);
    }
    return { name: isStart ? START : text, combine: assignment[1], body: this.pattern(), place };
  }

  private reference(): FileReference {
    const { tokens } = this;
    const { text: href, place } = tokens.literal();
    let prefix = { text: "", place };
    if (tokens.take("inherit")) {
      tokens.expect("=");
      prefix = tokens.word("a prefix");
    }
    return { href, base: this.file.uri, namespace: this.declarations.uriOf(prefix.text, prefix.place), place };
  }

  private pattern(leading = this.annotations.leading()): PatternNode {
    const { tokens } = this;
    const members = [this.particle(leading, true)];
    const { place } = tokens.peek();
    const operator = OPERATORS.find(([symbol]) => tokens.sees(symbol));
    if (!operator) return members[0];
    while (tokens.take(operator[0])) members.push(this.particle(this.annotations.leading(), false));
    if (OPERATORS.some(([symbol]) => tokens.sees(symbol))) {
      const message = `"${operator[0]}" and "${tokens.peek().text}" cannot be mixed. Add parentheses to say which comes first.`;
      throw new CompactSyntaxError(tokens.peek().place, message);
    }
    return { kind: operator[1], members, place };
  }

  private particle(leading: Annotations, isFirst: boolean): PatternNode {
    const { tokens } = this;
    const content = this.followed(this.primary(leading, isFirst));
    const { place } = tokens.peek();
    const repeat = REPEATS.find(([symbol]) => tokens.take(symbol));
    return repeat ? this.followed({ kind: repeat[1], content, place }) : content;
  }

  private followed(node: PatternNode): PatternNode {
    if (!this.tokens.sees(">>")) return node;
    this.accompanied.add(node);
    return annotate(node, this.annotations.following());
  }

  private primary(leading: Annotations, mayExcept: boolean): PatternNode {
    const node = annotate(this.barePrimary(mayExcept), leading);
    if (node.kind === "value" && hasElements(leading)) this.accompanied.add(node);
    return node;
  }

  private barePrimary(mayExcept: boolean): PatternNode {
    const { tokens } = this;
    const { kind, text, place } = tokens.peek();
    if (kind === "literal") return this.value({ library: "", name: "token", place });
    if (kind === "identifier") return { kind: "ref", name: tokens.next().text, place };
    if (kind === "prefixed" || tokens.sees("string") || tokens.sees("token")) return this.typed(mayExcept);
    if (tokens.take("(")) return this.closedBy(")");
    if (tokens.take("external")) return this.files.external(this.reference());
    if (tokens.take("grammar")) return { kind: "grammar", definitions: this.block(true), place };
    if (tokens.take("parent")) {
      const name = tokens.peek().kind === "identifier" ? tokens.next() : tokens.fail("the name of a definition");
      return { kind: "parentRef", name: name.text, place: name.place };
    }
    if ((text === "empty" || text === "text" || text === "notAllowed") && tokens.take(text))
      return { kind: text, place };
    if ((text === "list" || text === "mixed") && tokens.take(text))
      return { kind: text, content: this.braced(), place };
    if ((text === "element" || text === "attribute") && tokens.take(text)) return this.named(text);
    return tokens.fail(kind === "keyword" ? `a pattern (a reference would be \\${text})` : "a pattern");
  }

  private braced(): PatternNode {
    this.tokens.expect("{");
    return this.closedBy("}");
  }

  private closedBy(closer: string): PatternNode {
    const pattern = this.pattern();
    this.tokens.expect(closer, `",", "|", "&" or "${closer}"`);
    return pattern;
  }

  private named(kind: "element" | "attribute"): PatternNode {
    const { place } = this.tokens.peek();
    const names = this.nameClass(kind === "element" ? this.declarations.uriOf("", place) : "");
    if (kind === "attribute") checkAttributeNames(names, place, this.files.faults);
    return { kind, names, content: this.braced(), place };
  }

  private typed(mayExcept: boolean): PatternNode {
    const { tokens } = this;
    const { place } = tokens.peek();
    const type = this.declarations.typeName(tokens.next());
    if (tokens.peek().kind === "literal") return this.value(type);
    const parameters = tokens.take("{") ? this.parameters() : [];
    const except = tokens.sees("-") ? this.exception(mayExcept) : undefined;
    return type ? this.files.datatypes.data(type, parameters, except) : unreadable(place);
  }

  private exception(isAllowed: boolean): PatternNode {
    const { tokens } = this;
    const { place } = tokens.next();
    const except = this.primary(this.annotations.leading(), false);
    this.annotations.following();
    if (!isAllowed || [...OPERATORS, ...REPEATS].some(([symbol]) => tokens.sees(symbol))) throw needsParentheses(place);
    return except;
  }

  private parameters(): Parameter[] {
    const { tokens } = this;
    const parameters: Parameter[] = [];
    while (!tokens.take("}")) {
      this.annotations.leading();
      const { text: name, place } = tokens.word('a parameter or "}"');
      tokens.expect("=");
      parameters.push({ name, value: tokens.literal().text, place });
    }
    return parameters;
  }

  private value(type: TypeName | undefined): PatternNode {
    const { text, place } = this.tokens.literal();
    const { namespaces } = this.declarations;
    if (!type) return unreadable(place);
    return this.files.datatypes.value(type, text, place, () => (prefix) => namespaces.get(prefix));
  }

  /** `unprefixed` is the namespace of a name with no prefix. */
  private nameClass(unprefixed: string): NameClass {
    const members: NameClass[] = [];
    do {
      members.push(this.simpleNameClass(unprefixed, members.length === 0));
      this.annotations.following();
    } while (this.tokens.take("|"));
    return members.length === 1 ? members[0] : { kind: "choice", members };
  }

  private simpleNameClass(unprefixed: string, mayExcept: boolean): NameClass {
    const { tokens, declarations } = this;
    this.annotations.leading();
    if (tokens.take("(")) {
      const names = this.nameClass(unprefixed);
      tokens.expect(")", '"|" or ")"');
      return names;
    }
    const { kind, text, place } = tokens.peek();
    if (kind !== "wildcard" && !tokens.sees("*")) {
      const name = kind === "prefixed" ? tokens.next() : tokens.word("a name");
      return { kind: "name", ...declarations.expand(name, unprefixed) };
    }
    tokens.next();
    const except = tokens.sees("-") ? this.nameException(unprefixed, mayExcept) : undefined;
    const wildcard: Wildcard =
      kind === "wildcard"
        ? { kind: "nsName", uri: declarations.uriOf(text, place), except }
        : { kind: "anyName", except };
    checkWildcard(wildcard, place, this.files.faults);
    return wildcard;
  }

  private nameException(unprefixed: string, isAllowed: boolean): NameClass {
    const { place } = this.tokens.next();
    const except = this.simpleNameClass(unprefixed, false);
    this.annotations.following();
    if (!isAllowed || this.tokens.sees("|")) throw needsParentheses(place);
    return except;
  }
}

function needsParentheses(place: Place): CompactSyntaxError {
  return new CompactSyntaxError(place, '"-" cannot be mixed with another operator. Add parentheses.');
}
