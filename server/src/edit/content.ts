/** What can be put into a document, and how it is written in its new place. */
import { declaredSpace } from "../format/significant-space";
import { RAW_TEXT_ELEMENTS } from "../syntax/html/elements";
import type { Scope } from "../syntax/scope";
import { serializeNode } from "../syntax/serialize";
import type { TextEdit } from "../syntax/text/edits";
import type { Span, TextBuffer } from "../syntax/text/text-buffer";
import { DOCUMENT, Flag, Kind, type NodeId } from "../syntax/tree/node";
import { endTagSpan, nameSpan, nodeSpan } from "../syntax/tree/spans";
import type { Tree } from "../syntax/tree/tree";
import type { EditContext } from "./context";
import { freePrefixes, readFragment, spellMarkup } from "./fragment";
import { indentBefore, reindent } from "./indentation";
import { type Declaration, neededDeclarations, refusePrefix } from "./namespaces";
import { SpaceRules } from "./space-rules";

/**
 * Literal text; markup, whose names mean what they would if it were typed in that place; or a copy of a node of
 * any tree, which keeps its namespaces.
 */
export type Piece =
  { readonly text: string } | { readonly xml: string } | { readonly tree: Tree; readonly node: NodeId };

export type Content = readonly Piece[];

/** Text, or one node that is not text. */
export type Item =
  { readonly kind: Kind.Text; readonly isBlank: boolean; readonly xml: string; readonly text?: string } | MarkupItem;

interface MarkupItem {
  readonly kind: Kind.Element | Kind.Comment | Kind.Instruction;
  readonly tree: Tree;
  readonly node: NodeId;
  /** The scope that it stood in. Markup has none. */
  readonly scope?: Scope;
}

/** Content that is checked, and can be written in any number of places of one document. */
export class Insertion {
  readonly items: readonly Item[];
  /** Whether its nodes can have a line each: it has no text, other than white space in markup. */
  readonly isBlock: boolean;

  /** @throws EditRefusal */
  constructor(
    private readonly context: EditContext,
    content: Content,
  ) {
    this.items = content.flatMap((piece) => this.itemsOf(piece));
    const { items } = this;
    this.isBlock =
      items.some(({ kind }) => kind !== Kind.Text) && items.every((item) => item.kind !== Kind.Text || item.isBlank);
  }

  /** With an `indent`, each node after the first starts a line. Only a block may be given one. */
  write(parent: NodeId, indent: string | undefined): string {
    const items = indent === undefined ? this.items : this.items.filter(({ kind }) => kind !== Kind.Text);
    return items
      .map((item) => (item.kind === Kind.Text ? this.writeText(item, parent) : this.writeNode(item, parent, indent)))
      .join(indent === undefined ? "" : this.context.writer.newline + indent);
  }

  private itemsOf(piece: Piece): Item[] {
    if ("text" in piece) return piece.text === "" ? [] : [this.textItem(piece.text)];
    if ("xml" in piece) return this.fragmentItems(piece.xml);
    const { tree, node } = piece;
    const kind = tree.kind(node);
    if (node === DOCUMENT) return tree.children(node).flatMap((child) => this.itemsOf({ tree, node: child }));
    if (kind !== Kind.Element && kind !== Kind.Comment && kind !== Kind.Instruction) {
      return this.itemsOf({ text: tree.value(node) });
    }
    if (tree === this.context.tree && !tree.has(node, Flag.Derived)) {
      return [{ kind, tree, node, scope: this.context.scopes.inside(tree.parent(node)) }];
    }
    const copy = readFragment(serializeNode(tree, node));
    return [{ kind, tree: copy, node: copy.firstChild(DOCUMENT), scope: new Map<string, string>() }];
  }

  private textItem(text: string): Item {
    return { kind: Kind.Text, isBlank: false, text, xml: this.context.writer.text(text) };
  }

  private fragmentItems(xml: string): Item[] {
    const tree = readFragment(xml);
    return tree.children(DOCUMENT).map((node) => {
      const kind = tree.kind(node);
      if (kind === Kind.Element || kind === Kind.Comment || kind === Kind.Instruction) return { kind, tree, node };
      // The text before it may end in brackets.
      const source = textWith(tree.text, nodeSpan(tree, node), []).replace(/^(\]?)>/, "$1&gt;");
      return { kind: Kind.Text, isBlank: tree.has(node, Flag.Blank), xml: spellMarkup(source, this.context.writer) };
    });
  }

  private writeText({ xml, text }: { xml: string; text?: string }, parent: NodeId): string {
    const { tree, writer } = this.context;
    const isRaw = tree.dialect.html && RAW_TEXT_ELEMENTS.has(tree.name(parent).qualified);
    return isRaw && text !== undefined ? writer.literal(text) : xml;
  }

  private writeNode(item: MarkupItem, parent: NodeId, indent: string | undefined): string {
    const { context } = this;
    const { tree, node } = item;
    const isOwn = tree === context.tree;
    const edits: TextEdit[] = [];
    if (item.kind === Kind.Element) {
      const { end } = nameSpan(tree, node);
      edits.push({ start: end, end, text: this.inheritedAttributes(item, parent) });
      const space = isOwn ? context.space : new SpaceRules(tree);
      const from = ownIndent(tree, node);
      if (indent !== undefined) for (const edit of reindent(tree, space, node, from, indent)) edits.push(edit);
    }
    const xml = textWith(tree.text, nodeSpan(tree, node), edits);
    return isOwn ? xml : spellMarkup(xml, context.writer);
  }

  private inheritedAttributes({ tree, node, scope }: MarkupItem, parent: NodeId): string {
    const { scopes, space, writer } = this.context;
    const declarations = scope
      ? neededDeclarations(tree, node, scope, scopes.inside(parent))
      : this.declarationsOfMarkup(tree, node, parent);
    const text = declarations.map(([prefix, uri]) => writer.declaration(prefix, uri)).join("");
    const losesSpace =
      tree === this.context.tree &&
      declaredSpace(tree, node) === undefined &&
      space.xmlSpace(node) !== space.xmlSpace(parent);
    return losesSpace ? text + writer.attribute("xml:space", space.xmlSpace(node)) : text;
  }

  private declarationsOfMarkup(fragment: Tree, element: NodeId, parent: NodeId): Declaration[] {
    const scope = this.context.scopes.inside(parent);
    return [...freePrefixes(fragment, element)]
      .map((prefix): Declaration => [prefix, this.context.lookUp(parent, prefix) ?? refusePrefix(prefix)])
      .filter(([prefix, uri]) => scope.get(prefix) !== uri);
  }
}

/** A part of a text after ordered edits within it. */
export function textWith(text: TextBuffer, { start, end }: Span, edits: readonly TextEdit[]): string {
  let result = "";
  let at = start;
  for (const edit of edits) {
    result += text.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return result + text.slice(at, end);
}

/** Markup that was cut from a file has lost the indentation of its first line, but not that of its last. */
function ownIndent(tree: Tree, element: NodeId): string {
  const endTag = endTagSpan(tree, element);
  return (endTag && indentBefore(tree.text, endTag.start)) ?? indentBefore(tree.text, tree.starts[element]) ?? "";
}
