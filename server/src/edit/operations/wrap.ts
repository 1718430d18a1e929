import type { TextEdit } from "../../syntax/text/edits";
import type { Span } from "../../syntax/text/text-buffer";
import { DOCUMENT, Flag, isChildKind, Kind, type NodeId } from "../../syntax/tree/node";
import { nameSpan, nodeSpan } from "../../syntax/tree/spans";
import { refuseValue } from "../checks";
import type { Content, Insertion } from "../content";
import type { EditContext } from "../context";
import { readFragment } from "../fragment";
import { endsLine } from "../indentation";
import { endWithRemark } from "../insert";
import { type Declaration, ownDeclarations, spellName } from "../namespaces";
import { EditRefusal } from "../refusal";
import { SpaceRules } from "../space-rules";
import { checkKind, checkWhole } from "../targets";
import { forEachMatch, insertions, type Match, textOf } from "./match";
import { Levels } from "./wrap-levels";

/** Siblings from `node` on that go into one wrapper. The span may leave out part of a text at either end. */
export interface Wrapping extends Match {
  readonly siblings: readonly NodeId[];
  readonly span: Span;
}

interface Wrapper {
  /** The start tag and what the wrapper holds already. */
  readonly opening: string;
  readonly closing: string;
  readonly declarations: readonly Declaration[];
  /** Whether white space in it is layout. */
  readonly isLayout: boolean;
}

export function wrapEach(context: EditContext, matches: readonly Match[]): TextEdit[] {
  const { tree } = context;
  return wrap(
    context,
    matches.map((match) => ({ ...match, siblings: [match.node], span: nodeSpan(tree, match.node) })),
  );
}

/** Nodes that fill their lines move in by one level, between tags on lines of their own. */
export function wrap(context: EditContext, wrappings: readonly Wrapping[]): TextEdit[] {
  const { tree, writer, indentation } = context;
  const wrapperOf = wrappers(context);
  const levels = new Levels(context);
  const edits = forEachMatch(wrappings, ({ node, siblings, span, values }) => {
    checkWrappable(context, siblings);
    const last = siblings.at(-1)!;
    const own = endsLine(tree.text, endWithRemark(tree, last)) ? indentation.of(node) : undefined;
    const indent = own === undefined ? undefined : own + levels.indentAround(span.start);
    const { opening, closing, declarations, isLayout } = wrapperOf(values[0], tree.parent(node), indent);
    const gap = indent !== undefined && isLayout ? writer.newline + indent : "";
    if (gap !== "") levels.add(siblings, span);
    return [
      { start: span.start, end: span.start, text: gap === "" ? opening : opening.trimEnd() + gap + indentation.unit },
      ...siblings.flatMap((sibling) => restoredDeclarations(context, sibling, declarations)),
      { start: span.end, end: span.end, text: gap + closing },
    ];
  });
  return levels.edits().concat(edits);
}

function checkWrappable({ tree }: EditContext, nodes: readonly NodeId[]): void {
  for (const node of nodes) {
    checkKind(tree, node, "wrapped", isChildKind);
    checkWhole(tree, node, "wrapped");
  }
  if (tree.parent(nodes[0]) === DOCUMENT && !nodes.includes(tree.root)) {
    throw new EditRefusal("root", nodes[0], "Wrapping what stands outside the root element would make a second root.");
  }
}

/** What a wrapper binds anew, the element in it binds back. */
function restoredDeclarations(context: EditContext, node: NodeId, declarations: readonly Declaration[]): TextEdit[] {
  const { tree, scopes, writer } = context;
  if (declarations.length === 0 || tree.kind(node) !== Kind.Element) return [];
  const scope = scopes.inside(tree.parent(node));
  const own = ownDeclarations(tree, node);
  const { end } = nameSpan(tree, node);
  return declarations.flatMap(([prefix, uri]) => {
    const old = scope.get(prefix) ?? "";
    const isRebound = old !== uri && (old !== "" || prefix === "") && !own.has(prefix);
    return isRebound ? [{ start: end, end, text: writer.declaration(prefix, old) }] : [];
  });
}

function wrappers(context: EditContext): (value: Content, parent: NodeId, indent: string | undefined) => Wrapper {
  const insertionOf = insertions(context);
  const known = new Map<string, Wrapper>();
  return (value, parent, indent) => {
    const isName = value.every((piece) => "text" in piece);
    const xml = isName ? emptyElement(context, textOf(value), parent) : soleElement(insertionOf(value), parent, indent);
    return known.get(xml) ?? known.set(xml, readWrapper(xml)).get(xml)!;
  };
}

function emptyElement(context: EditContext, name: string, parent: NodeId): string {
  const { scopes, writer } = context;
  const scope = scopes.inside(parent);
  const { qualified, declaration } = spellName(context.readName(parent, name, scope.get("") ?? ""), scope);
  return `<${writer.literal(qualified)}${declaration ? writer.declaration(...declaration) : ""}/>`;
}

function soleElement(insertion: Insertion, parent: NodeId, indent: string | undefined): string {
  const nodes = insertion.items.filter(({ kind }) => kind !== Kind.Text);
  if (!insertion.isBlock || nodes.length !== 1 || nodes[0].kind !== Kind.Element) {
    refuseValue("markup", 'A wrapper is one element, such as <div class="note"/>.');
  }
  return insertion.write(parent, indent).trim();
}

function readWrapper(xml: string): Wrapper {
  const tree = readFragment(xml);
  const { root } = tree;
  const isEmpty = tree.has(root, Flag.SelfClosed);
  return {
    opening: isEmpty ? `${xml.slice(0, -"/>".length).trimEnd()}>` : xml.slice(0, xml.lastIndexOf("</")),
    closing: `</${tree.name(root).qualified}>`,
    declarations: [...ownDeclarations(tree, root)],
    isLayout: new SpaceRules(tree).isLayoutIn(root),
  };
}
