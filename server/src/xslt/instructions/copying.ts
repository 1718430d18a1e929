import { Kind } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { isAtomic } from "../../xpath/model/atomic";
import {
  append,
  describeItem,
  flatten,
  type Item,
  type Sequence,
  stringValue,
  version1String,
} from "../../xpath/model/items";
import { NamespaceItem, NodeItem } from "../../xpath/model/node";
import { type NamespaceBinding, sendLeaf, sendNode } from "../../xpath/serialization/events";
import { andThen, type Instruction, sequenceOf } from "../execution";
import type { Frame } from "../frame";
import { NamespaceScopes } from "../result/namespaces";
import { ResultWriter } from "../result/result-writer";
import { TreeBuilder } from "../result/tree-builder";
import type { StyleElement } from "../stylesheet/element";
import type { Site } from "../stylesheet/site";
import { acceptsAttribute, compileAttributeSets } from "./construction";
import { compileFragment } from "./values";

const newScopes = (): WeakMap<Tree, NamespaceScopes> => new WeakMap();

function namespacesOf({ tree, id }: NodeItem, { session }: Frame): readonly NamespaceBinding[] {
  const known = session.keep(newScopes, newScopes);
  let scopes = known.get(tree);
  if (!scopes) known.set(tree, (scopes = new NamespaceScopes(tree)));
  return scopes.at(id);
}

/** XSLT 1.0 §7.5. */
export function compileCopy(site: Site): Instruction {
  const { element } = site;
  const body = site.body();
  const content = sequenceOf([...compileAttributeSets(site), body]);
  const document = compileFragment(site, body);
  return (frame) => {
    const { output } = frame.execution;
    const item = frame.item ?? element.fail("XTTE0945", "There is no context item to copy.");
    const kind = item instanceof NodeItem && item.rank === 0 ? item.tree.kind(item.id) : undefined;
    if (kind === Kind.Document)
      return output.sequence ? document(frame, (items) => append(output.sequence!, items)) : body(frame);
    if (kind !== Kind.Element) return void copyItem(item, frame, element);
    const node = item as NodeItem;
    output.startCopy(node, () => namespacesOf(node, frame));
    return andThen(content(frame), () => output.endElement());
  };
}

/** XSLT 1.0 §11.3. */
export function compileCopyOf(site: Site): Instruction {
  const { element } = site;
  const select = site.expression("select");
  element.elements([]);
  return (frame) => {
    for (const item of select.items(frame)) copyItem(item, frame, element);
    return undefined;
  };
}

export function compileSequenceInstruction(site: Site): Instruction {
  const { element } = site;
  if (!element.has("select")) return site.body();
  const select = site.expression("select");
  element.elements(["fallback"]);
  return (frame) => void writeItems(select.items(frame), frame, element);
}

/** Adds the items themselves to a sequence, or their copies to a tree. */
export function writeItems(items: Sequence, frame: Frame, element: StyleElement): void {
  const { sequence } = frame.execution.output;
  if (sequence) append(sequence, items);
  else for (const item of items) copyItem(item, frame, element);
}

function copyItem(item: Item, frame: Frame, element: StyleElement): void {
  const { output, run } = frame.execution;
  if (item instanceof NodeItem) return copyNode(item, frame, element);
  if (output.sequence) return void output.sequence.push(item);
  for (const each of flatten([item], run)) {
    if (each instanceof NodeItem) copyNode(each, frame, element);
    else if (!isAtomic(each)) element.fail("XTDE0450", `The result cannot hold ${describeItem(each)}.`);
    else if (element.isModern) output.value(stringValue(each));
    else output.text(version1String(each));
  }
}

function copyNode(node: NodeItem, frame: Frame, element: StyleElement): void {
  const { output, run, names } = frame.execution;
  const { tree, id } = node;
  const kind = tree.kind(id);
  run.tick(tree.sizes[id]);
  if (node instanceof NamespaceItem) {
    if (acceptsAttribute(frame, element)) output.namespace(node.prefix, node.uri);
  } else if (kind === Kind.Attribute) {
    if (acceptsAttribute(frame, element)) output.attribute(tree.name(id), node.value);
  } else if (kind === Kind.Element) {
    sendNode(tree, id, namespacesOf(node, frame), output);
  } else if (kind !== Kind.Document) {
    sendLeaf(tree, id, output);
  } else if (output.sequence) {
    const builder = new TreeBuilder(names, tree.uri);
    sendNode(tree, id, [], new ResultWriter(builder));
    output.sequence.push(builder.finish());
  } else {
    sendNode(tree, id, [], output);
  }
}
