import { type Scope, withDeclarations } from "../../syntax/scope";
import type { TextEdit } from "../../syntax/text/edits";
import { Flag, Kind, type NodeId } from "../../syntax/tree/node";
import { endTagNameSpan, nameSpan } from "../../syntax/tree/spans";
import { setAttributeValue } from "../attributes";
import { checkInstruction } from "../checks";
import type { EditContext } from "../context";
import { type Declaration, type ExpandedName, spellName } from "../namespaces";
import { EditRefusal } from "../refusal";
import { checkKind, checkTyped, checkWhole, describe } from "../targets";
import { forEachMatch, type Match, textOf } from "./match";

/** A name with no prefix leaves an element in its namespace, and puts an attribute in none. */
export function rename(context: EditContext, matches: readonly Match[]): TextEdit[] {
  const renamer = new Renamer(context);
  const edits = forEachMatch(matches, ({ node, values }) => renamer.rename(node, textOf(values[0])));
  renamer.checkAttributes();
  return edits.concat(renamer.defaultDeclarations());
}

class Renamer {
  /** The elements whose default namespace changes. Their children get the old one back. */
  private readonly defaults = new Map<NodeId, string>();
  /** The scopes of the elements that are given declarations. */
  private readonly scopes = new Map<NodeId, Scope>();
  private readonly attributeNames = new Map<NodeId, ExpandedName>();

  constructor(private readonly context: EditContext) {}

  rename(node: NodeId, name: string): TextEdit[] {
    const { tree, writer } = this.context;
    const kind = tree.kind(node);
    checkKind(tree, node, "renamed", () => [Kind.Element, Kind.Attribute, Kind.Instruction].includes(kind));
    checkWhole(tree, node, "renamed");
    if (kind === Kind.Element) return this.renameElement(node, name);
    if (kind === Kind.Attribute) return this.renameAttribute(node, name);
    checkInstruction(name, "");
    return [{ ...nameSpan(tree, node), text: writer.literal(name) }];
  }

  checkAttributes(): void {
    const { tree } = this.context;
    for (const element of new Set(Array.from(this.attributeNames.keys(), (node) => tree.parent(node)))) {
      const taken = new Set<string>();
      for (const node of tree.attributes(element).filter((attribute) => !tree.has(attribute, Flag.Derived))) {
        const { uri, local } = this.attributeNames.get(node) ?? tree.name(node);
        if (taken.size < taken.add(`${local} ${uri}`).size) continue;
        throw new EditRefusal(
          "duplicate",
          node,
          `${describe(tree, element)} would have two attributes named ${local}.`,
        );
      }
    }
  }

  defaultDeclarations(): TextEdit[] {
    const { tree, scopes } = this.context;
    const wanted = (node: NodeId): string => this.defaults.get(node) ?? scopes.inside(node).get("") ?? "";
    const affected = new Set([...this.defaults.keys()].flatMap((element) => [element, ...tree.children(element)]));
    return [...affected].flatMap((node) => {
      if (tree.kind(node) !== Kind.Element) return [];
      const own = tree.namespaceDeclarations(node).find((declaration) => tree.name(declaration).declares === "");
      const isTyped = own !== undefined && !tree.has(own, Flag.Derived);
      if (isTyped) return setAttributeValue(this.context, own, wanted(node));
      if (own !== undefined || wanted(node) === wanted(tree.parent(node))) return [];
      checkTyped(tree, node, "given its namespace");
      return this.declare(node, ["", wanted(node)]);
    });
  }

  private renameElement(element: NodeId, text: string): TextEdit[] {
    const { tree, writer } = this.context;
    const old = tree.name(element);
    const name = this.context.readName(element, text, old.uri);
    const wish = name.prefix === "" ? { ...name, prefix: old.prefix } : name;
    const { qualified, declaration } = spellName(wish, this.scopeOf(element));
    if (qualified === old.qualified && !declaration) return [];
    const spans = [nameSpan(tree, element), endTagNameSpan(tree, element)].filter((span) => span !== undefined);
    const written = writer.literal(qualified);
    const edits: TextEdit[] = spans.map(({ start, end }) => ({ start, end, text: written }));
    if (declaration?.[0] === "") this.defaults.set(element, declaration[1]);
    else if (declaration) edits.push(this.declare(element, declaration));
    // The DTD gives its declarations to the old name alone.
    for (const node of tree.namespaceDeclarations(element).filter((own) => tree.has(own, Flag.Derived))) {
      const prefix = tree.name(node).declares!;
      edits.push(this.declare(element, declaration?.[0] === prefix ? declaration : [prefix, tree.value(node)]));
    }
    return edits;
  }

  private renameAttribute(attribute: NodeId, text: string): TextEdit[] {
    const { tree, writer } = this.context;
    const element = tree.parent(attribute);
    const name = this.context.readName(element, text, "");
    const { qualified, declaration } = spellName(name, this.scopeOf(element), true);
    this.attributeNames.set(attribute, name);
    const edit = { ...nameSpan(tree, attribute), text: writer.literal(qualified) };
    return declaration ? [this.declare(element, declaration), edit] : [edit];
  }

  private scopeOf(element: NodeId): Scope {
    return this.scopes.get(element) ?? this.context.scopes.inside(element);
  }

  private declare(element: NodeId, declaration: Declaration): TextEdit {
    this.scopes.set(element, withDeclarations(this.scopeOf(element), [declaration]));
    const { end } = nameSpan(this.context.tree, element);
    return { start: end, end, text: this.context.writer.declaration(...declaration) };
  }
}
