/** Everyday mistakes to make in a valid document, and the property that their fixes must have. */
import { EditMap } from "../../../server/src/features/fixes/edit-map";
import { fixAll } from "../../../server/src/features/fixes/fix-all";
import { quickFixes } from "../../../server/src/features/fixes/quick-fixes";
import { type CheckOptions, DocumentCheck } from "../../../server/src/schema/check";
import { parse } from "../../../server/src/syntax/document";
import { applyEdits, type TextEdit } from "../../../server/src/syntax/text/edits";
import { Flag, Kind } from "../../../server/src/syntax/tree/node";
import * as spans from "../../../server/src/syntax/tree/spans";
import type { Tree } from "../../../server/src/syntax/tree/tree";

type Mistake = (tree: Tree, node: number) => TextEdit[] | false | undefined;

const put = ({ start, end }, text: string) => ({ start, end, text });
const add = (start: number, text: string) => ({ start, end: start, text });
const cut = (start: number, length = 1) => ({ start, end: start + length, text: "" });
const source = (tree: Tree, { start, end }) => tree.text.slice(start, end);
const whole = (tree: Tree, node: number) => source(tree, spans.nodeSpan(tree, node));
const swapLast = (word: string) => word.replace(/(\w)(\w)$/, "$2$1");
const flipCase = (word: string) => word.replace(/\w(?=\w*$)/, (c) => (c < "a" ? c.toLowerCase() : c.toUpperCase()));

function on(kind: Kind, mistake: Mistake): Mistake {
  return (tree, node) => tree.kind(node) === kind && !tree.has(node, Flag.Blank) && mistake(tree, node);
}

function onChild(mistake: Mistake): Mistake {
  return on(Kind.Element, (tree, node) => node !== tree.root && mistake(tree, node));
}

function onEndTag(mistake: (tag, tree: Tree, node: number) => TextEdit[]): Mistake {
  return on(
    Kind.Element,
    (tree, node) => spans.endTagSpan(tree, node) && mistake(spans.endTagSpan(tree, node), tree, node),
  );
}

function onValue(mistake: (value) => TextEdit[]): Mistake {
  return on(Kind.Attribute, (tree, node) => tree.value(node) !== "" && mistake(spans.valueSpan(tree, node)));
}

function inText(text: string): Mistake {
  return on(Kind.Text, (tree, node) => [add(tree.starts[node], text)]);
}

function renamed(kind: Kind, change: (name: string) => string): Mistake {
  return on(kind, (tree, node) =>
    [spans.nameSpan(tree, node), spans.endTagNameSpan(tree, node)]
      .filter(Boolean)
      .map((span) => put(span, change(tree.name(node).qualified))),
  );
}

function rewritten(pattern: RegExp, replacement): Mistake {
  return (tree, node) =>
    (tree.kind(node) === Kind.Text || tree.kind(node) === Kind.Attribute) &&
    pattern.test(tree.value(node)) && [
      put(spans.valueSpan(tree, node), tree.value(node).replace(pattern, replacement)),
    ];
}

export const MISTAKES: Record<string, Mistake> = {
  "bare ampersand": inText("R & D "),
  "bare less-than": inText("1 < 2 "),
  "HTML entity": inText("&hellip;"),
  "ampersand in a value": onValue(({ end }) => [add(end, "?a=1&b=2")]),
  "less-than in a value": onValue(({ end }) => [add(end, " < 2")]),
  "no quotes": onValue(({ start, end }) => [cut(start - 1), cut(end)]),
  "no closing quote": onValue(({ end }) => [cut(end)]),
  "curly quotes": onValue(({ start, end }) => [put(cut(start - 1), "“"), put(cut(end), "”")]),
  "attribute twice": on(Kind.Attribute, (tree, node) => [add(tree.starts[node], `${whole(tree, node)} `)]),
  "no end tag": onEndTag((tag) => [put(tag, "")]),
  "end tag twice": onEndTag((tag, tree) => [add(tag.end, source(tree, tag))]),
  "end tag misspelt": onEndTag((tag) => [add(tag.end - 1, "x")]),
  "end tag without slash": onEndTag((tag) => [cut(tag.start + 1)]),
  "end tag unfinished": onEndTag((tag) => [cut(tag.end - 1)]),
  "start tag unfinished": on(Kind.Element, (tree, node) => [cut(spans.startTagSpan(tree, node).end - 1)]),
  "prefix not declared": on(
    Kind.NamespaceDeclaration,
    (tree, node) => tree.name(node).declares !== "" && [put(spans.nodeSpan(tree, node), "")],
  ),
  "line before the declaration": on(Kind.XmlDeclaration, () => [add(0, "\n")]),
  "element misspelt": renamed(Kind.Element, swapLast),
  "element in the wrong case": renamed(Kind.Element, flipCase),
  "element without its prefix": renamed(Kind.Element, (name) => name.replace(/^.*:/, "")),
  "element missing": onChild((tree, node) => [put(spans.nodeSpan(tree, node), "")]),
  "element twice": onChild((tree, node) => [add(tree.starts[node], whole(tree, node))]),
  "element unknown": onChild((tree, node) => [add(tree.starts[node], "<surplus/>")]),
  "elements swapped": onChild((tree, node) => {
    const next = tree.children(tree.parent(node)).find((other) => other > node && tree.kind(other) === Kind.Element);
    return (
      next && [put(spans.nodeSpan(tree, node), whole(tree, next)), put(spans.nodeSpan(tree, next), whole(tree, node))]
    );
  }),
  "stray text": onChild((tree, node) => [add(tree.starts[node], "oops")]),
  "attribute misspelt": renamed(Kind.Attribute, swapLast),
  "attribute missing": on(Kind.Attribute, (tree, node) => [put(spans.nodeSpan(tree, node), "")]),
  "American date": rewritten(/^(\d{4})-(\d\d)-(\d\d)$/, "$2/$3/$1"),
  "space before the time": rewritten(/^([\d-]{10})T(?=\d\d:)/, "$1 "),
  "decimal comma": rewritten(/^(\d+)\.(\d+)$/, "$1,$2"),
  "number with a unit": rewritten(/^\d+$/, "$& items"),
  "word in the wrong case": rewritten(/^[A-Za-z]+$/, flipCase),
};

/** The document with one mistake, at the place that `pick` chooses among those where it can be made. */
export function withMistake(tree: Tree, mistake: Mistake, pick: number): Uint8Array | undefined {
  for (let step = 0; step < tree.count; step++) {
    const node = (pick + step) % tree.count;
    const edits = !tree.has(node, Flag.Derived) && mistake(tree, node);
    if (edits) return applyEdits(tree.text, edits);
  }
  return undefined;
}

export interface Judgement {
  errors: number;
  fixes: number;
  /** Errors that have no fix. */
  unfixed: string[];
  violations: string[];
}

/** Each fix must remove its error and leave the document well-formed, and Fix all must make nothing worse. */
export function judgeFixes(text: Uint8Array, uri: string, options: CheckOptions): Judgement {
  const examine = (content: Uint8Array) => {
    const document = parse(content, { uri, loader: options.loader });
    const check = new DocumentCheck(document, options);
    const errors = check.result().problems.filter(({ severity, file }) => severity === "error" && !file);
    const syntax = errors.filter((error) => error.source === "xml");
    return { document, check, errors, syntax };
  };
  const broken = examine(text);
  const { document, check } = broken;
  const judgement: Judgement = { errors: broken.errors.length, fixes: 0, unfixed: [], violations: [] };
  for (const problem of (broken.syntax.length > 0 ? broken.syntax : broken.errors).slice(0, 3)) {
    const where = `line ${document.text.lines.positionAt(problem.start).line + 1}, ${problem.message}`;
    const fixes = quickFixes(document, check, problem);
    judgement.fixes += fixes.length;
    if (fixes.length === 0) judgement.unfixed.push(where);
    for (const { title, edits } of fixes) {
      const after = examine(applyEdits(document.text, edits));
      const start = new EditMap(edits).forward(problem.start);
      if (after.errors.some((error) => error.start === start && error.message === problem.message)) {
        judgement.violations.push(`${where} "${title}" leaves the error.`);
      } else if (after.syntax.length > Math.max(broken.syntax.length - 1, 0)) {
        judgement.violations.push(`${where} "${title}" leaves: ${after.syntax[0].message}`);
      }
    }
  }
  const { edits, text: fixed } = fixAll(document, options);
  const after = examine(applyEdits(document.text, edits));
  if (String(after.document.text) !== String(fixed)) judgement.violations.push("Fix all's edits do not give its text.");
  const isWorse =
    broken.syntax.length > 0 ? after.syntax.length > broken.syntax.length : after.errors.length > broken.errors.length;
  if (isWorse) judgement.violations.push(`Fix all makes it worse: ${after.errors[0].message}`);
  return judgement;
}
