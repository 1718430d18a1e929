import type { ContentParticle, Dtd, ElementDeclaration } from "../../syntax/dtd/dtd";
import type { Name } from "../../syntax/names";
import type { TextBuffer } from "../../syntax/text/text-buffer";
import { Flag, Kind, type NodeId } from "../../syntax/tree/node";
import { compileContent, type Terms } from "../content/matcher";
import type { Particle } from "../content/particle";
import type { ElementDescription } from "../description";
import {
  type DeclaredName,
  type ElementRule,
  type Grammar,
  Hold,
  type MatcherState,
  type OpenElement,
  TextRule,
  type ValidationContext,
} from "../grammar";
import { anyContent, UNCHECKED } from "../validation/anything";
import { AttributeChecker } from "./attributes";
import { describeElement } from "./describe";

const OCCURS = {
  "": { min: 1, max: 1 },
  "?": { min: 0, max: 1 },
  "*": { min: 0, max: Infinity },
  "+": { min: 1, max: Infinity },
};

export function toParticle(model: ContentParticle): Particle<string> {
  const occurs = OCCURS[model.occurrence];
  if (model.kind === "name") return { kind: "leaf", term: model.name, ...occurs };
  return { kind: model.kind, particles: model.items.map(toParticle), ...occurs };
}

/** A DTD knows names as they are written, and no namespaces. */
export class DtdGrammar implements Grammar {
  readonly source = "dtd";
  /** Checks a declared element as such, and looks for declared ones inside any other. */
  readonly misplaced: ElementRule = {
    open: (element, parent, context) => {
      const name = context.tree.name(element).qualified;
      return this.dtd.elements.has(name) ? this.ruleFor(name).open(element, parent, context) : this.unknown;
    },
    describe: (name) => this.describe(name),
  };
  private readonly unknown: OpenElement = elementOf(anyContent(this.misplaced), TextRule.Any);
  private readonly symbols = new Map<string, number>();
  private readonly rules = new Map<string, ElementRule>();
  private readonly terms: Terms<string> = {
    match: (name, symbol) => (this.symbolFor(name) === symbol ? this.ruleFor(name) : undefined),
    offers: (name) => [{ name: { local: name }, rule: this.ruleFor(name) }],
  };
  private readonly attributes: AttributeChecker;
  private readonly documents = new Map<string, OpenElement>();
  private readonly contents = new Map<ElementDeclaration, OpenElement>();
  /** The text that holds the internal subset. */
  private documentText: TextBuffer | undefined;

  /** A DTD that is given as a file names no root, and any element that it declares may be one. */
  constructor(private readonly dtd: Dtd) {
    this.attributes = new AttributeChecker(dtd);
  }

  symbolOf(name: Name): number {
    return this.symbolFor(name.qualified);
  }

  openDocument(root: NodeId, context: ValidationContext): OpenElement {
    const { rootName, elements } = this.dtd;
    if (context.tree.dialect.dtd === this.dtd) this.documentText = context.tree.text;
    const written = context.tree.name(root).qualified;
    if (rootName !== "" && written !== rootName) {
      const message = `The root is <${written}>, but the DOCTYPE says that it is <${rootName}>.`;
      context.report(context.place(root, "name"), { code: "wrong-root", message });
    }
    const names = rootName === "" ? [...elements.keys()] : [written];
    const key = names.length === 1 ? names[0] : "";
    const isExcused = rootName !== "" && written !== rootName && !elements.has(written);
    if (isExcused) return this.unknown;
    if (!this.documents.has(key)) this.documents.set(key, elementOf(this.choiceOf(names, 1, 1), TextRule.Any));
    return this.documents.get(key)!;
  }

  private symbolFor(name: string): number {
    if (!this.symbols.has(name)) this.symbols.set(name, this.symbols.size);
    return this.symbols.get(name)!;
  }

  private ruleFor(name: string): ElementRule {
    let rule = this.rules.get(name);
    if (rule) return rule;
    const declaration = this.dtd.elements.get(name);
    let opened: OpenElement | undefined;
    rule = {
      open: (element, _, context) => {
        if (!declaration) {
          const message = `<${name}> is not declared in the DTD.`;
          context.report(context.place(element, "name"), { code: "undeclared-element", message });
          return this.dtd.elements.size === 0 ? UNCHECKED : this.unknown;
        }
        this.attributes.check(element, declaration, context);
        opened ??= this.opened(declaration);
        const isHidden = declaration.declaredExternally && context.tree.dialect.standalone;
        return isHidden && opened.text === TextRule.LiteralSpace ? standaloneElement(opened) : opened;
      },
      describe: () => declaration && this.opened(declaration).describe!(),
    };
    this.rules.set(name, rule);
    return rule;
  }

  /** A name of a document counts as it is written. */
  private describe(name: DeclaredName | Name): ElementDescription | undefined {
    const declaration = this.dtd.elements.get("qualified" in name ? name.qualified : name.local);
    return declaration && this.opened(declaration).describe!();
  }

  private opened(declaration: ElementDeclaration): OpenElement {
    const known = this.contents.get(declaration);
    if (known) return known;
    const open = this.contentOf(declaration);
    let description: ElementDescription | undefined;
    open.describe = () => (description ??= describeElement(this.dtd, declaration, open, this.documentText));
    this.contents.set(declaration, open);
    return open;
  }

  private contentOf({ content, place }: ElementDeclaration): OpenElement {
    const described = (state: MatcherState, text: TextRule): OpenElement => elementOf(state, text, place);
    switch (content.kind) {
      case "empty":
        return described(this.choiceOf([], 0, 0), TextRule.Nothing);
      case "any":
        return described(this.choiceOf([...this.dtd.elements.keys()], 0, Infinity), TextRule.Any);
      case "mixed":
        return described(this.choiceOf(content.names, 0, Infinity), TextRule.Any);
      default:
        return described(compileContent(toParticle(content), this.terms), TextRule.LiteralSpace);
    }
  }

  private choiceOf(names: readonly string[], min: number, max: number): MatcherState {
    const particles = names.map((term): Particle<string> => ({ kind: "leaf", term, min: 1, max: 1 }));
    return compileContent({ kind: "choice", particles, min, max }, this.terms);
  }
}

function elementOf(content: MatcherState, text: TextRule, declaration?: OpenElement["declaration"]): OpenElement {
  const open: OpenElement = {
    content,
    text,
    hold: Hold.Nothing,
    declaration,
    close: () => undefined,
    equals: (other) => other === open,
  };
  return open;
}

/** VC Standalone Document Declaration: white space must not be dispensable by a declaration in another file. */
function standaloneElement(open: OpenElement): OpenElement {
  return {
    ...open,
    hold: Hold.Subtree,
    close(element, _value, _sound, context) {
      const { tree } = context;
      if (
        !tree
          .children(element)
          .some((child) => tree.kind(child) === Kind.Text && tree.has(child, Flag.Blank | Flag.Derived))
      )
        return;
      const message = `The document says standalone="yes", but only another file tells that the white space in <${tree.name(element).qualified}> is no text. Remove standalone="yes".`;
      context.report(context.place(element, "name"), { code: "not-standalone", message });
    },
  };
}
