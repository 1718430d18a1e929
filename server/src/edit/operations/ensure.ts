import type { TextEdit } from "../../syntax/text/edits";
import { Kind, type NodeId, NONE } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { setAttribute } from "../attributes";
import { EditContext } from "../context";
import { type Declaration, type ExpandedName, spellName } from "../namespaces";
import { type CreatablePath, matchesStep, nameToCreate, type PathAttribute, type PathStep } from "../path-steps";
import { checkKind, isElement } from "../targets";
import { insertAll } from "./contents";

/** Follows the steps from each element. Where one selects several children, it goes on in all of them. */
export function ensure(context: EditContext, elements: readonly NodeId[], path: CreatablePath): TextEdit[] {
  const { tree } = context;
  const { steps, attribute } = path;
  for (const node of elements) checkKind(tree, node, "given content", isElement);
  const branches = new Map<NodeId, string>();
  let reached = elements;
  steps.forEach((step, index) => {
    reached = reached.flatMap((parent) => {
      const children = tree.children(parent).filter((child) => isSelected(tree, child, step));
      if (children.length > 0) return children;
      branches.set(parent, (branches.get(parent) ?? "") + branch(context, parent, steps.slice(index), attribute));
      return [];
    });
  });
  // The prefixes in a branch are those of its place, whatever the user has bound.
  const plain = new EditContext(tree, { encoding: context.options.encoding });
  const contents = new Map(Array.from(new Set(branches.values()), (xml) => [xml, [{ xml }]]));
  const matches = Array.from(branches, ([node, xml]) => ({ node, values: [contents.get(xml)!] }));
  const edits = insertAll(plain, "append", matches);
  if (!attribute) return edits;
  const lacking = reached.filter((element) => valueOf(tree, element, attribute) === undefined);
  return lacking.flatMap((element) => setAttribute(context, element, attribute, "")).concat(edits);
}

function isSelected(tree: Tree, node: NodeId, step: PathStep): boolean {
  return tree.kind(node) === Kind.Element && matchesStep(step, tree.name(node), (name) => valueOf(tree, node, name));
}

function valueOf(tree: Tree, element: NodeId, { local, uri }: ExpandedName): string | undefined {
  const attribute = tree.attribute(element, local, uri);
  return attribute === NONE ? undefined : tree.value(attribute);
}

/** The markup of new elements, each in the one before. */
function branch(context: EditContext, parent: NodeId, steps: readonly PathStep[], last?: PathAttribute): string {
  const { scopes, indentation, writer } = context;
  const hasLines = indentation.inside(parent, "last") !== undefined;
  const gap = (level: number): string => (hasLines ? `\n${indentation.unit.repeat(level)}` : "");
  const scope = new Map(scopes.inside(parent));
  const declare = (declaration: Declaration | undefined): string => {
    if (declaration) scope.set(...declaration);
    return declaration ? writer.declaration(...declaration) : "";
  };
  let opening = "";
  let closing = "";
  steps.forEach((step, level) => {
    const isLast = level === steps.length - 1;
    const element = spellName(nameToCreate(step, scope.get("") ?? ""), scope);
    opening += `<${element.qualified}${declare(element.declaration)}`;
    const isGiven = step.attributes.some(({ uri, local }) => uri === last?.uri && local === last.local);
    for (const attribute of isLast && last && !isGiven ? [...step.attributes, last] : step.attributes) {
      const { qualified, declaration } = spellName(attribute, scope, true);
      opening += declare(declaration) + writer.attribute(qualified, attribute.value ?? "");
    }
    opening += isLast ? "/>" : `>${gap(level + 1)}`;
    if (!isLast) closing = `${gap(level)}</${element.qualified}>${closing}`;
  });
  return opening + closing;
}
