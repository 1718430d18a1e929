/** What XML itself offers, whatever the schema: end tags, entities, prefixes and the prolog. */
import { Byte } from "../../syntax/text/characters";
import type { Span } from "../../syntax/text/text-buffer";
import { DOCUMENT, Flag, type NodeId, NONE } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { PREDEFINED_ENTITIES } from "../../syntax/values";
import { oneLine } from "../preview";
import type { Candidate } from "./items";
import type { Scene } from "./scene";
import { type Gap, isUnclosed } from "./site";

/** The element that an end tag at a place would close, if it has no end tag elsewhere. */
export function unclosedAt(tree: Tree, { parent, limit }: Gap): NodeId {
  // The tree ends an unclosed element where the indentation says, which may be before its end tag is typed.
  for (let node = limit - 1; node > parent; node--) {
    while (tree.parent(node) !== parent && !isUnclosed(tree, node)) node = tree.parent(node);
    if (isUnclosed(tree, node)) return node;
    if (!tree.has(parent, Flag.Unbalanced)) break;
  }
  if (parent === DOCUMENT) return NONE;
  // An element may have taken the end tag of a namesake around it.
  let owner = parent;
  while (!tree.has(owner, Flag.Unclosed) && tree.nameIds[tree.parent(owner)] === tree.nameIds[owner])
    owner = tree.parent(owner);
  return tree.has(owner, Flag.Unclosed) ? parent : NONE;
}

/** `opener` is the part of `</` that is not typed yet. */
export function endTagCandidates(tree: Tree, element: NodeId, span: Span, opener: string): Candidate[] {
  if (element === NONE || element === DOCUMENT) return [];
  const { qualified } = tree.name(element);
  const end = opener !== "</" && tree.text.bytes[span.end] === Byte.Greater ? span.end + 1 : span.end;
  const text = `${opener}${qualified}>`;
  return [
    { label: `/${qualified}`, make: () => ({ kind: "end-tag", span: { ...span, end }, text, filterText: text }) },
  ];
}

export function entityCandidates({ dialect }: Tree, span: Span, isInValue: boolean): Candidate[] {
  const declared = [...(dialect.dtd?.entities.values() ?? [])]
    .filter(({ notation, value }) => notation === undefined && !(isInValue && (value?.includes("<") ?? true)))
    .map(({ name, value, location }) => [name, value ?? location ?? ""]);
  return [...PREDEFINED_ENTITIES, ...declared].map(([name, value]) => ({
    label: `&${name};`,
    make: () => ({ kind: "entity", span, text: `&${name};`, detail: oneLine(value) }),
  }));
}

/** The prefixes in force at an element, to start a name with. */
export function prefixCandidates(tree: Tree, element: NodeId, span: Span, kind: "element" | "attribute"): Candidate[] {
  return [...tree.namespacesInScope(element)]
    .filter(([prefix]) => prefix !== "" && (kind === "attribute" || prefix !== "xml"))
    .map(([prefix, uri]) => ({
      label: `${prefix}:`,
      make: () => ({ kind: "prefix", span, text: `${prefix}:`, detail: uri }),
    }));
}

/** `opener` is `<` where that is not typed yet. */
export function declarationCandidates({ tree, quote = '"' }: Scene, span: Span, opener: string): Candidate[] {
  const hasOne = /^<\?xml\s+version/.test(tree.text.slice(0, Math.min(tree.text.length, 100)));
  if (span.start + opener.length !== "<".length || hasOne) return [];
  const text = `${opener}?xml version="1.0" encoding="UTF-8"?>`.replaceAll('"', quote);
  const filterText = opener === "" ? "?xml" : "xml";
  return [{ label: "?xml", make: () => ({ kind: "markup", span, text, filterText, detail: "XML declaration" }) }];
}

/** After `<!` or `<?`. */
export function markupCandidates({ tree, snippets = true }: Scene, gap: Gap, span: Span, typed: string): Candidate[] {
  const isProlog = gap.parent === DOCUMENT && (tree.root === NONE || gap.limit <= tree.root);
  const rootName = tree.root === NONE ? "" : tree.name(tree.root).qualified;
  const forms = [
    "!-- $1 -->",
    ...(gap.parent === DOCUMENT ? [] : ["![CDATA[$1]]>"]),
    ...(isProlog ? ['?xml-model href="$1"?>', '?xml-stylesheet type="text/xsl" href="$1"?>'] : []),
    ...(isProlog && !tree.dialect.dtd?.rootName ? [`!DOCTYPE ${rootName || "$1"} SYSTEM "$2">`] : []),
  ];
  return forms
    .filter((form) => form[0] === typed[0])
    .map((form) => ({
      label: form.split(/[ $]/)[0],
      make: () => ({ kind: "markup", span, text: snippets ? form : form.replace(/\$\d/g, ""), isSnippet: snippets }),
    }));
}
