import { DEFAULT_OPTIONS } from "../format/options";
import { declaredSpace, isVerbatim } from "../format/significant-space";
import { DOCUMENT, Flag, Kind, type NodeId, NONE } from "../syntax/tree/node";
import type { Tree } from "../syntax/tree/tree";

/** What holds for the content of an element, by its own say or an ancestor's. */
interface Inherited {
  readonly preserve: boolean;
  readonly verbatim: boolean;
}

/** Tells where an edit may change the white space around a node. It remembers, so many siblings cost no more than one. */
export class SpaceRules {
  private readonly inherited = new Map<NodeId, Inherited>([[DOCUMENT, { preserve: false, verbatim: false }]]);
  private readonly layout = new Map<NodeId, boolean>([[DOCUMENT, true]]);

  constructor(private readonly tree: Tree) {}

  /** Whether the white space between the children of an element, or of the document, is only layout. */
  isLayoutIn(parent: NodeId): boolean {
    let isLayout = this.layout.get(parent);
    if (isLayout === undefined) {
      const { preserve, verbatim } = this.inheritedBy(parent);
      this.layout.set(parent, (isLayout = !preserve && !verbatim && !this.holdsText(parent)));
    }
    return isLayout;
  }

  /** Whether a node that is removed takes with it a line that it has to itself. */
  takesLine(node: NodeId): boolean {
    const kind = this.tree.kind(node);
    return kind !== Kind.Text && kind !== Kind.EmptyText && !this.inheritedBy(this.tree.parent(node)).preserve;
  }

  /** Whether an element is, or is inside, one such as `pre` whose name makes every space count. */
  isVerbatim(element: NodeId): boolean {
    return this.inheritedBy(element).verbatim;
  }

  /** The value of `xml:space` that is in force inside an element. */
  xmlSpace(element: NodeId): "preserve" | "default" {
    return this.inheritedBy(element).preserve ? "preserve" : "default";
  }

  private holdsText(element: NodeId): boolean {
    const { tree } = this;
    for (let child = tree.firstChild(element); child !== NONE; child = tree.nextSibling(child)) {
      if (tree.kind(child) !== Kind.Text || tree.has(child, Flag.Blank)) continue;
      if (!tree.has(child, Flag.Derived) || /[^ \t\r\n]/.test(tree.value(child))) return true;
    }
    return false;
  }

  private inheritedBy(element: NodeId): Inherited {
    const { tree, inherited } = this;
    const unknown: NodeId[] = [];
    let node = element;
    for (; !inherited.has(node); node = tree.parent(node)) unknown.push(node);
    let state = inherited.get(node)!;
    for (const inner of unknown.reverse()) {
      const space = declaredSpace(tree, inner);
      state = {
        preserve: space === undefined ? state.preserve : space === "preserve",
        verbatim: state.verbatim || isVerbatim(tree.name(inner), DEFAULT_OPTIONS.preserveSpace),
      };
      inherited.set(inner, state);
    }
    return state;
  }
}
