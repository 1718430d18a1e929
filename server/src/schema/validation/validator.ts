import type { Name, NameTable } from "../../syntax/names";
import { DOCUMENT, Flag, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import { nodeSpan } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { type ElementRule, type Grammar, Hold, type MatcherState, type OpenElement, TextRule } from "../grammar";
import { anyContent, SKIP } from "./anything";
import { Context } from "./context";
import type { KeyFacts } from "./keys";
import { incompleteElement, unexpectedElement, unexpectedText } from "./messages";
import { likeliest, recover, recoverFromText } from "./recovery";

const NOT_SPACE = /[^ \t\r\n]/;

/** One open element, or the document. */
export interface Level {
  name: Name;
  open: OpenElement;
  state: MatcherState;
}

interface Frame extends Level {
  element: NodeId;
  /** Validation cannot be left and resumed inside it. */
  holds: boolean;
  value: string;
  errorsBefore: number;
}

/** Stands in for an element, such as `xi:include`, by feeding the validator something else. */
export interface Substitution {
  applies(name: Name): boolean;
  run(element: NodeId, validator: Validator): void;
}

export interface WalkOptions {
  readonly substitution?: Substitution;
  /** The grammar is for parts of the document, so the root is checked only if it is declared. */
  readonly laxRoot?: boolean;
  /** Told how the grammar sees each element. */
  readonly observe?: (element: NodeId, open: OpenElement) => void;
}

/**
 * Walks nodes in document order and matches them against a grammar. All that it knows is in its levels, so it can stop
 * before an element and go on from there later, in an edited tree or in the next window of a stream.
 */
export class Validator {
  readonly context: Context;
  /** The next node. */
  node: NodeId = DOCUMENT + 1;
  /** Frames are used again, so that an element costs no allocation. */
  private readonly frames: Frame[] = [];
  private depth = -1;
  private holding = 0;
  /** Frames up to this one belong to a tree that includes the one in hand. */
  private floor = 0;
  private readonly isContextual: boolean;
  private readonly symbolTables = new WeakMap<NameTable, number[]>();

  constructor(
    private readonly grammar: Grammar,
    tree: Tree,
    keys: KeyFacts,
    private readonly options: WalkOptions = {},
  ) {
    this.context = new Context(grammar.source, tree, keys);
    this.isContextual = grammar.isContextual ?? false;
  }

  get canPause(): boolean {
    return this.holding === 0;
  }

  /** Starts at the top of a document that has a root. */
  begin(): void {
    const { tree } = this.context;
    this.node = DOCUMENT + 1;
    this.depth = -1;
    this.push(DOCUMENT, tree.name(DOCUMENT), this.grammar.openDocument(tree.root, this.context));
    if (this.options.laxRoot) this.insertUnknown();
  }

  save(): Level[] {
    return this.frames.slice(0, this.depth + 1).map(({ name, open, state }) => ({ name, open, state }));
  }

  /** The level of an element that is open, or that the last `advance` closed at its limit. */
  levelOf(element: NodeId): Level | undefined {
    return this.frames.find((frame) => frame.element === element);
  }

  /** Goes on before `node`, with the levels that were saved there. */
  resume(node: NodeId, levels: readonly Level[]): void {
    const { tree } = this.context;
    this.depth = -1;
    this.holding = 0;
    for (const { name, open, state } of levels) this.push(NONE, name, open).state = state;
    for (let depth = this.depth, element = node; depth >= 0; depth--)
      this.frames[depth].element = element = tree.parent(element);
    this.node = node;
  }

  isAt(levels: readonly Level[]): boolean {
    return (
      levels.length === this.depth + 1 &&
      levels.every(({ name, open, state }, depth) => {
        const frame = this.frames[depth];
        return frame.name === name && frame.open.equals(open) && frame.state.equals(state);
      })
    );
  }

  /** Takes the nodes before `limit`, and closes the elements that end there. A skipped subtree may lead past it. */
  advance(limit: NodeId): void {
    const { frames, context, floor, isContextual } = this;
    const { substitution, observe } = this.options;
    const { tree } = context;
    const { kinds, flags, sizes, nameIds } = tree;
    const names = tree.names.all;
    const symbols = this.symbolsOf(tree.names);
    let { node } = this;
    let frame = frames[this.depth];
    let end = this.depth === floor ? Infinity : frame.element + sizes[frame.element];
    for (;;) {
      while (node >= end) {
        this.close(frame);
        frame = frames[this.depth];
        end = this.depth === floor ? Infinity : frame.element + sizes[frame.element];
      }
      if (node >= limit) break;
      const kind: Kind = kinds[node];
      if (kind === Kind.Element) {
        const name = names[nameIds[node]];
        if (substitution?.applies(name)) {
          substitution.run(node, this);
          node += sizes[node];
          continue;
        }
        const symbol = (symbols[name.id] ??= this.grammar.symbolOf(name));
        const step = frame.state.child(symbol, name);
        if (step) frame.state = step.next;
        const rule = step ? step.rule : this.reject(node, frame, symbol);
        frame = this.push(node, name, (flags[node] & Flag.Broken ? SKIP : rule).open(node, frame.open, context));
        observe?.(node, frame.open);
        end = node + sizes[node];
      } else if (kind === Kind.Text) {
        const rule = frame.open.text;
        if (isContextual) this.followText(node, frame);
        else if (rule === TextRule.Value) frame.value += tree.value(node);
        else if (rule !== TextRule.Any && (rule < TextRule.LiteralSpace || !(flags[node] & Flag.Blank)))
          this.checkText(node, frame);
      } else if (kind !== Kind.Attribute && kind !== Kind.NamespaceDeclaration) this.checkOther(node, frame);
      node++;
    }
    this.node = node;
  }

  finish(): void {
    this.advance(this.context.tree.count);
    this.frames[0].open.close(DOCUMENT, "", true, this.context);
  }

  /** Takes nodes of another tree, or of another part of this one, as if they stood here. */
  insert(tree: Tree, from: NodeId, to: NodeId): void {
    const { context, node, floor } = this;
    const { tree: outer, locate } = context;
    if (tree !== outer) context.locate = ({ start, end }) => ({ start, end, file: tree });
    Object.assign(this, { node: from, floor: this.depth });
    context.tree = tree;
    this.advance(to);
    Object.assign(context, { tree: outer, locate });
    Object.assign(this, { node, floor });
  }

  /** Takes text that stands for `element`. */
  insertText(text: string, element: NodeId): void {
    const frame = this.frames[this.depth];
    if (frame.open.text === TextRule.Value) frame.value += text;
    if (NOT_SPACE.test(text)) this.moveByText(element, frame);
  }

  /** What stands here is not known, so the rest of the element's structure cannot be judged. */
  insertUnknown(): void {
    const frame = this.frames[this.depth];
    frame.state = anyContent(this.grammar.misplaced);
    frame.errorsBefore = -1;
  }

  private symbolsOf(names: NameTable): number[] {
    if (!this.symbolTables.has(names)) this.symbolTables.set(names, []);
    return this.symbolTables.get(names)!;
  }

  private push(element: NodeId, name: Name, open: OpenElement): Frame {
    const holds = open.hold !== Hold.Nothing || open.text === TextRule.Value;
    const errorsBefore = this.context.errors;
    const frame = (this.frames[++this.depth] ??= {
      element,
      name,
      open,
      state: open.content,
      holds,
      value: "",
      errorsBefore,
    });
    frame.element = element;
    frame.name = name;
    frame.open = open;
    frame.state = open.content;
    frame.holds = holds;
    frame.value = "";
    frame.errorsBefore = errorsBefore;
    if (holds) this.holding++;
    return frame;
  }

  private close(frame: Frame): void {
    const { context } = this;
    const { element, open, state, holds } = frame;
    const complete = state.canEnd;
    if (!complete) {
      context.report(context.place(element, "name"), incompleteElement(context.tree, element, open, likeliest(state)));
    }
    // An element that holds nothing may have been resumed, and then its earlier errors are not known.
    const sound = holds ? context.errors === frame.errorsBefore : complete;
    if (this.isContextual) this.settleParent(frame, sound);
    open.close(element, frame.value, sound, context);
    if (holds) this.holding--;
    this.depth--;
  }

  /** Tells the parent's state how its child has ended. */
  private settleParent({ element, open, state, value }: Frame, sound: boolean): void {
    const concludes = sound && open.text === TextRule.Value;
    const end = (concludes ? open.conclude?.(element, state, value, this.context) : undefined) ?? state;
    const parent = this.frames[this.depth - 1];
    parent.state = parent.state.afterChild?.(end) ?? parent.state;
  }

  private followText(node: NodeId, frame: Frame): void {
    const { tree } = this.context;
    if (frame.open.text === TextRule.Value) frame.value += tree.value(node);
    const mayBeSpace = tree.has(node, Flag.Escaped | Flag.Derived);
    if (mayBeSpace ? NOT_SPACE.test(tree.value(node)) : !tree.has(node, Flag.Blank)) this.moveByText(node, frame);
  }

  /** For text that is not just white space. */
  private moveByText(node: NodeId, frame: Frame): void {
    const { state, open } = frame;
    if (this.isContextual && state.afterText) {
      const next = state.afterText();
      if (!next) this.rejectText(node, frame, false);
      frame.state = next ?? recoverFromText(state);
    } else if (open.text < TextRule.Any) this.rejectText(node, frame, false);
  }

  private reject(element: NodeId, frame: Frame, symbol: number): ElementRule {
    const { context } = this;
    const { tree } = context;
    const { open, state } = frame;
    const { diagnosis, rule, next } = recover(
      state,
      open.content,
      { symbol, name: tree.name(element) },
      this.depth === 0,
    );
    const parent = { name: frame.name.qualified, open, state: likeliest(state) };
    context.report(context.place(element, "name"), unexpectedElement(tree, element, parent, diagnosis));
    frame.state = next;
    if (diagnosis.kind !== "early" && diagnosis.kind !== "late") this.excuseKeys(element);
    return rule ?? (diagnosis.kind === "namespace" || this.depth === 0 ? SKIP : this.grammar.misplaced);
  }

  /** Keys are found by the names of elements, so one with a wrong name hides its own. */
  private excuseKeys(element: NodeId): void {
    const { tree, keys } = this.context;
    for (const node of tree.attributes(element)) keys.excuse(tree.value(node).trim());
  }

  private checkText(node: NodeId, frame: Frame): void {
    const { tree } = this.context;
    if (frame.name.qualified === "") return;
    const isSpace = !NOT_SPACE.test(tree.value(node));
    const rule = frame.open.text;
    if (!isSpace || rule < TextRule.LiteralSpace || (rule === TextRule.LiteralSpace && isEscaped(tree, node))) {
      this.rejectText(node, frame, isSpace);
    }
  }

  private checkOther(node: NodeId, frame: Frame): void {
    const { tree } = this.context;
    const rule = frame.open.text;
    const isEmptyCdata = rule === TextRule.LiteralSpace && tree.kind(node) === Kind.EmptyText && isEscaped(tree, node);
    if (frame.name.qualified !== "" && (rule === TextRule.Nothing || isEmptyCdata))
      this.rejectText(node, frame, isEmptyCdata);
  }

  private rejectText(node: NodeId, { name, open, state }: Frame, isSpace: boolean): void {
    const { context } = this;
    const part = context.tree.kind(node) === Kind.Text ? "value" : "name";
    const parent = { name: name.qualified, open, state: likeliest(state) };
    context.report(context.place(node, part), unexpectedText(context.tree, node, parent, isSpace));
  }
}

/** VC Element Valid: white space between elements is written as such, in the text or in an entity's replacement text. */
function isEscaped(tree: Tree, node: NodeId): boolean {
  if (tree.has(node, Flag.Derived)) return false;
  const { start, end } = nodeSpan(tree, node);
  const source = tree.text.slice(start, end);
  const entities = tree.dialect.dtd?.entities;
  const expanded = source.replace(/&([^#;]+);/g, (_, name: string) => {
    const value = entities?.get(name)?.value ?? "";
    return value.includes("<") && !value.startsWith("<![CDATA[") ? "" : value;
  });
  return /&#|<!\[CDATA\[/.test(expanded);
}
