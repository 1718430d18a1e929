import { builtinType } from "../../../datatypes/builtin-types";
import { XSD_NAMESPACE } from "../../../datatypes/builtins";
import type { Name, NameTable } from "../../../syntax/names";
import { type NodeId, NONE } from "../../../syntax/tree/node";
import type { Tree } from "../../../syntax/tree/tree";
import { compileContent, type ContentState, type Offer, type Terms } from "../../content/matcher";
import { leavesOf } from "../../content/particle";
import type { ElementRule, Grammar, OpenElement, ValidationContext } from "../../grammar";
import {
  ANY_TYPE,
  type ElementContent,
  type ElementDeclaration,
  memberNamed,
  membersOf,
  NO_ELEMENTS,
  type Schema,
  type Term,
  type TypeDefinition,
  type Wildcard,
} from "../components";
import { XSI_NAMESPACE, type XsdName } from "../names";
import { allowsName, wildcardWords } from "../wildcards";
import { DeclarationRule, MisplacedRule, WildcardRule } from "./element-rules";
import { Frame } from "./frame";
import { Plan } from "./plan";
import { Selection } from "./selection";

const NOTHING: ElementContent = { kind: "elements", isMixed: false, particle: NO_ELEMENTS };
const SKIP: Wildcard = { ...ANY_TYPE.attributeWildcard!, process: "skip" };
const SKIPPED: ElementContent = { ...NOTHING, isMixed: true, open: { mode: "interleave", term: SKIP } };

/** Validates by a schema's components. What it needs of them for speed is made as documents reach it. */
export class XsdGrammar implements Grammar {
  readonly source = "xsd";
  readonly misplaced: ElementRule = new MisplacedRule(this);
  readonly xsiType: XsdName;
  readonly xsiNil: XsdName;
  /** An element that is not checked, nor is anything in it. */
  readonly skipped: Frame;
  private readonly rules = new Map<ElementDeclaration | undefined, DeclarationRule>();
  private readonly wildcardRules = new Map<Wildcard["process"], ElementRule>();
  private readonly starts = new Map<ElementContent, ContentState<Term>>();
  private readonly locals = new Map<ElementContent, Map<XsdName, ElementDeclaration>>();
  private readonly document: Frame;
  private readonly typedDocument: Frame;
  private namesOfTable: (XsdName | undefined)[] = [];
  private table: NameTable | undefined;

  constructor(readonly schema: Schema) {
    this.xsiType = schema.names.intern(XSI_NAMESPACE, "type");
    this.xsiNil = schema.names.intern(XSI_NAMESPACE, "nil");
    const selection = Selection.initial();
    const frameWith = (content: ContentState<unknown>): Frame =>
      new Frame(new Plan(this, undefined, ANY_TYPE, false, content), selection);
    const root = { kind: "leaf", term: undefined, min: 1, max: 1 } as const;
    const offers = (): Offer[] => this.offersOf([...schema.elements.values()]);
    const declared = (symbol: number): ElementDeclaration | undefined => schema.elements.get(schema.names.all[symbol]);
    this.skipped = frameWith(this.startOf(SKIPPED));
    this.document = frameWith(
      compileContent(root, { offers, match: (_, symbol) => declared(symbol) && this.ruleOf(declared(symbol)) }),
    );
    this.typedDocument = frameWith(
      compileContent(root, { offers, match: (_, symbol) => this.ruleOf(declared(symbol)) }),
    );
  }

  symbolOf(name: Name): number {
    return this.schema.names.find(name.uri, name.local).symbol;
  }

  openDocument(root: NodeId, { tree }: ValidationContext): OpenElement {
    // With xsi:type, the root needs no declaration.
    return root !== NONE && tree.attribute(root, "type", XSI_NAMESPACE) !== NONE ? this.typedDocument : this.document;
  }

  /** A node's name as the schema knows it. Those of the latest document are remembered. */
  nameOf(tree: Tree, node: NodeId): XsdName {
    if (tree.names !== this.table) {
      this.table = tree.names;
      this.namesOfTable = [];
    }
    const id = tree.nameIds[node];
    while (this.namesOfTable.length <= id) this.namesOfTable.push(undefined);
    return (this.namesOfTable[id] ??= this.schema.names.find(tree.name(node).uri, tree.name(node).local));
  }

  typeNamed(uri: string, local: string): TypeDefinition | undefined {
    const defined = this.schema.types.get(this.schema.names.find(uri, local));
    if (defined || uri !== XSD_NAMESPACE) return defined;
    return local === "anyType" ? ANY_TYPE : builtinType(local, this.schema.version);
  }

  /** With no declaration, an element is judged by its xsi:type, or else laxly. */
  ruleOf(declaration: ElementDeclaration | undefined): DeclarationRule {
    let rule = this.rules.get(declaration);
    if (!rule) this.rules.set(declaration, (rule = new DeclarationRule(this, declaration)));
    return rule;
  }

  startOf(content = NOTHING): ContentState<Term> {
    let start = this.starts.get(content);
    if (!start)
      this.starts.set(content, (start = compileContent(content.particle, this.termsOf(content), content.open)));
    return start;
  }

  /** The declarations that a content model holds, substitutes included. */
  declarationsIn(content = NOTHING): ReadonlyMap<XsdName, ElementDeclaration> {
    let locals = this.locals.get(content);
    if (!locals) {
      const members = leavesOf(content.particle).flatMap(({ term }) =>
        term.kind === "element" ? membersOf(term) : [],
      );
      this.locals.set(content, (locals = new Map(members.map((member) => [member.name, member]))));
    }
    return locals;
  }

  private termsOf(content: ElementContent): Terms<Term> {
    const { names, elements } = this.schema;
    return {
      match: (term, symbol) => {
        const name = names.all[symbol];
        if (term.kind === "element") {
          const member = memberNamed(term, name);
          return member && this.ruleOf(member);
        }
        const isSibling = term.notSiblings && this.declarationsIn(content).has(name);
        return allowsName(term, name, elements) && !isSibling ? this.wildcardRule(term) : undefined;
      },
      offers: (term) =>
        term.kind === "element"
          ? this.offersOf(membersOf(term))
          : [{ words: wildcardWords(term), rule: this.wildcardRule(term) }],
      isWildcard: (term) => term.kind === "wildcard",
    };
  }

  /** An abstract element is offered only for want of any other. */
  private offersOf(elements: readonly ElementDeclaration[]): Offer[] {
    const concrete = elements.filter(({ isAbstract }) => !isAbstract);
    return (concrete.length > 0 ? concrete : elements).map((element) => ({
      name: element.name,
      rule: this.ruleOf(element),
    }));
  }

  private wildcardRule({ process }: Wildcard): ElementRule {
    let rule = this.wildcardRules.get(process);
    if (!rule) this.wildcardRules.set(process, (rule = new WildcardRule(this, process)));
    return rule;
  }
}
