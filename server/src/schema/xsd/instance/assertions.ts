/** Assertion Satisfied, XSD 1.1 part 1 §3.13.4.1. */
import { parse } from "../../../syntax/document";
import { escapeText } from "../../../syntax/serialize";
import { Kind, type NodeId, NONE } from "../../../syntax/tree/node";
import type { Tree } from "../../../syntax/tree/tree";
import { type Atomic, NodeItem } from "../../../xpath/engine";
import { TextRule, type ValidationContext } from "../../grammar";
import type { Assertion } from "../components";
import { atomsOf, type Subject } from "../expressions";
import type { SeenAttribute } from "./attributes";
import type { Plan } from "./plan";
import { writeStartTag } from "./start-tag";
import { link, nodeWords, type Value } from "./values";

/** What validation learns of the outermost element with assertions, and of all in it. */
export class TypedSubtree {
  /** Null for a nil element. */
  private readonly values = new Map<NodeId, Value | null>();
  private readonly defaults = new Map<NodeId, SeenAttribute[]>();
  /** The last node whose value or content is at fault. An assertion around it would only fail in echo. */
  private lastFault = NONE;
  private lastDefault = NONE;
  private readonly withoutText = new Set<NodeId>();

  open(element: NodeId, seen: readonly SeenAttribute[], isSound: boolean): void {
    if (!isSound) this.lastFault = element;
    for (const { node, declaration, value } of seen) {
      if (declaration && !value) this.lastFault = node;
      if (value && node !== element) this.values.set(node, value);
    }
    const defaults = seen.filter(({ node }) => node === element);
    if (defaults.length > 0) this.defaults.set((this.lastDefault = element), defaults);
  }

  close(element: NodeId, plan: Plan, value: Value | undefined, isValid: boolean, context: ValidationContext): void {
    if (plan.text === TextRule.Space) this.withoutText.add(element);
    if (!isValid) this.lastFault = Math.max(this.lastFault, element);
    if (plan.assertions.length > 0 && this.lastFault < element) {
      const subject = this.subjectOf(context.tree, element, plan);
      const typed = value?.type.parse(value.text, value.resolvePrefix);
      for (const assertion of plan.assertions) {
        const outcome = assertion.test.evaluate(subject, typed);
        if (outcome !== true) reportFailure(element, assertion, outcome ? outcome.message : undefined, context);
      }
    }
    // To its own assertions, an element is not yet of its type.
    if (value || plan.isNil) this.values.set(element, value ?? null);
  }

  /** The element is copied only if its assertions could tell the difference. */
  private subjectOf(tree: Tree, element: NodeId, { assertions }: Plan): Subject {
    if (this.lastDefault >= element || assertions.some(({ test }) => test.seesOtherNodes))
      return this.copy(tree, element);
    return { root: new NodeItem(tree, element), typedValue: (_, node) => atomsOrNone(this.values.get(node)) };
  }

  /** Assertions see default attributes, but no comments, processing instructions or indentation. */
  private copy(tree: Tree, element: NodeId): Subject {
    const values: (Value | null | undefined)[] = [];
    const open: NodeId[] = [];
    let text = "";
    for (let node = element, end = tree.after(element); node <= end; node++) {
      while (open.length > 0 && tree.after(open.at(-1)!) <= node) text += `</${tree.name(open.pop()!).qualified}>`;
      const isText = node < end && tree.kind(node) === Kind.Text;
      if (isText && !this.withoutText.has(tree.parent(node))) text += escapeText(tree.value(node));
      if (node === end || tree.kind(node) !== Kind.Element) continue;
      const defaults = this.defaults.get(node) ?? [];
      text += `${writeStartTag(
        tree,
        node,
        defaults.map(({ name, value }) => ({ ...name, text: value!.text })),
      )}>`;
      for (const each of [node, ...tree.attributes(node)]) values.push(this.values.get(each));
      for (const { value } of defaults) values.push(value);
      open.push(node);
    }
    const copy = parse(text, { uri: tree.uri }).tree;
    const byNode = new Map<NodeId, Value | null | undefined>();
    for (let node = copy.root; node < copy.count; node++) {
      if (copy.kind(node) === Kind.Element || copy.kind(node) === Kind.Attribute) byNode.set(node, values[byNode.size]);
    }
    return { root: new NodeItem(copy, copy.root), typedValue: (_, node) => atomsOrNone(byNode.get(node)) };
  }
}

function atomsOrNone(value: Value | null | undefined): Atomic[] | undefined {
  if (value === undefined) return undefined;
  return value === null ? [] : atomsOf(value.type.parse(value.text, value.resolvePrefix)!);
}

function reportFailure(
  element: NodeId,
  { test, source }: Assertion,
  error: string | undefined,
  context: ValidationContext,
): void {
  const condition = test.text.replace(/\s+/g, " ").trim();
  const message = `${nodeWords(context.tree, element)} does not meet the assertion ${condition}.${error ? ` ${error}` : ""}`;
  context.report(context.place(element, "name"), {
    code: "assertion-failed",
    message,
    related: link(source, "Asserted here"),
  });
}
