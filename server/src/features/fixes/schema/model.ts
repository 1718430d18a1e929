/** How one grammar sees the document, in terms that hold for every kind of grammar. */
import type { ElementDescription } from "../../../schema/description";
import type { DeclaredName, Grammar, MatcherState, OpenElement } from "../../../schema/grammar";
import type { Guide } from "../../../schema/guide";
import { type Diagnosis, likeliest, recover } from "../../../schema/validation/recovery";
import { validateOnce } from "../../../schema/validation/validate";
import type { Name } from "../../../syntax/names";
import { DOCUMENT, Kind, type NodeId } from "../../../syntax/tree/node";
import type { Scene } from "../scene";

export interface Child {
  readonly node: NodeId;
  readonly name: Name;
  readonly symbol: number;
}

/** The child elements of one parent, matched as validation matches them. */
export interface Siblings {
  readonly parent: NodeId;
  readonly open: OpenElement;
  readonly children: readonly Child[];
  /** Before each child, and after the last. */
  readonly states: readonly MatcherState[];
  /** By index, for those that are not allowed. */
  readonly diagnoses: ReadonlyMap<number, Diagnosis>;
  readonly indexes: ReadonlyMap<NodeId, number>;
}

export interface Position {
  readonly siblings: Siblings;
  readonly index: number;
  /** The likeliest before the element. */
  readonly state: MatcherState;
}

export class Model {
  readonly grammar: Grammar;
  private opened: OpenElement[] | undefined;
  private readonly matched = new Map<NodeId, Siblings | undefined>();

  constructor(
    private readonly scene: Scene,
    readonly guide: Guide,
  ) {
    this.grammar = guide.grammar;
  }

  describe(element: NodeId): ElementDescription | undefined {
    return this.open(element)?.describe?.();
  }

  /** Nothing where validation passes over the parent. */
  childrenOf(parent: NodeId): Siblings | undefined {
    if (!this.matched.has(parent)) this.matched.set(parent, this.match(parent));
    return this.matched.get(parent);
  }

  positionOf(element: NodeId): Position | undefined {
    const siblings = this.childrenOf(this.scene.tree.parent(element));
    const index = siblings?.indexes.get(element);
    return siblings && index !== undefined ? { siblings, index, state: likeliest(siblings.states[index]) } : undefined;
  }

  private open(element: NodeId): OpenElement | undefined {
    if (element === DOCUMENT || !this.scene.isFixingAll) return this.guide.levelAt(element, element + 1)?.open;
    return (this.opened ??= this.openAll())[element];
  }

  /** The guide validates anew from the last place where it can resume, which for every problem would be quadratic. */
  private openAll(): OpenElement[] {
    const { tree, check } = this.scene;
    const opened = new Array<OpenElement>(tree.count);
    const { laxRoot } = check.result().schemas.find(({ grammar }) => grammar === this.grammar)!;
    validateOnce(tree, this.grammar, { laxRoot, observe: (element, open) => (opened[element] = open) });
    return opened;
  }

  private match(parent: NodeId): Siblings | undefined {
    const { tree } = this.scene;
    const open = this.open(parent);
    if (!open) return undefined;
    const children = tree
      .children(parent)
      .filter((node) => tree.kind(node) === Kind.Element)
      .map((node) => ({ node, name: tree.name(node), symbol: this.grammar.symbolOf(tree.name(node)) }));
    const states = [open.content];
    const diagnoses = new Map<number, Diagnosis>();
    children.forEach((child, index) => {
      const step =
        states[index].child(child.symbol, child.name) ??
        recover(states[index], open.content, child, parent === DOCUMENT);
      if ("diagnosis" in step) diagnoses.set(index, step.diagnosis);
      states.push(step.next);
    });
    const indexes = new Map(children.map(({ node }, index) => [node, index]));
    return { parent, open, children, states, diagnoses, indexes };
  }
}

export function modelsOf(scene: Scene): Model[] {
  return scene.check.guides().map((guide) => new Model(scene, guide));
}

/** The names that some grammar allows where `element` stands. */
export function expectedAt(scene: Scene, element: NodeId): DeclaredName[] {
  const steps = scene.once(modelsOf).flatMap((model) => model.positionOf(element)?.state.expected() ?? []);
  return steps.flatMap(({ name }) => (name ? [name] : []));
}
