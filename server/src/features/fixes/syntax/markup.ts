/** Comments, CDATA sections and instructions. */
import type { Problem } from "../../../syntax/problem";
import type { Span } from "../../../syntax/text/text-buffer";
import { DOCUMENT } from "../../../syntax/tree/node";
import { nodeAt, nodeSpan, trimmed, valueSpan } from "../../../syntax/tree/spans";
import { type Fix, fix, replace, safeIf } from "../fix";
import { type Fixers, type Scene, spanOf } from "../scene";
import { escapeLessThan } from "./characters";

export const MARKUP_FIXERS: Fixers = {
  "hyphens-in-comment": (problem, scene) => partHyphens(problem, scene, true),
  "nested-comment": (problem, scene) => partHyphens(problem, scene, false),
  "unclosed-comment": (problem, scene) => close(problem, scene, "-->", /(-+ ?|--!)>$|--$/),
  "unclosed-cdata": (problem, scene) => close(problem, scene, "]]>", /\] ?>$|\]\]$/),
  "unclosed-instruction": (problem, scene) => close(problem, scene, "?>", /[?/]? ?>$|\?$/),
  "bad-markup": badMarkup,
};

function withoutDoubleHyphens(body: string): string {
  return body.replace(/-(?=-|$)/g, "- ");
}

function partHyphens(problem: Problem, scene: Scene, isSafe: boolean): Fix[] {
  const comment = nodeAt(scene.tree, problem.start);
  const span = valueSpan(scene.tree, comment);
  const body = scene.source(span);
  const edit = replace(span, withoutDoubleHyphens(body));
  return [fix("Put spaces between the hyphens", [edit], safeIf(isSafe))];
}

/** `garbled` matches what is left of the terminator. */
function close(problem: Problem, scene: Scene, terminator: string, garbled: RegExp): Fix[] {
  const { tree } = scene;
  const node = nodeAt(tree, problem.start);
  const { end } = trimmed(tree, { start: problem.start, end: nodeSpan(tree, node).end });
  const body = scene.source({ start: problem.end, end: Math.max(end, problem.end) });
  const remains = garbled.exec(body.slice(-8))?.[0] ?? "";
  const ending: Span = { start: end - remains.length, end };
  const text = remains === "" && terminator === "-->" ? " -->" : terminator;
  return [fix(`End it with "${terminator}"`, [replace(ending, text)], safeIf(remains.endsWith(">")))];
}

function badMarkup(problem: Problem, scene: Scene): Fix[] {
  const rest = scene.ahead(problem.start);
  const cdata = /^<!\[? ?cdata ?\[/i.exec(rest)?.[0];
  const isInRoot = scene.elementAt(problem.start) !== DOCUMENT;
  if (cdata && isInRoot)
    return [fix('Write "<![CDATA["', [replace(spanOf(problem.start, cdata), "<![CDATA[")], "safe")];
  const [whole, body] = /^<!-?(?![A-Z]{4})([^<>]*?)-*>/.exec(rest) ?? [];
  if (whole === undefined) return isInRoot ? [escapeLessThan(problem.start)] : [];
  const edit = replace(spanOf(problem.start, whole), `<!--${withoutDoubleHyphens(body)}-->`);
  return [fix("Make it a comment", [edit], safeIf(whole.endsWith("-->")))];
}

export function commentOut(scene: Scene, span: Span): Fix {
  const edit = replace(span, `<!-- ${withoutDoubleHyphens(scene.source(span))} -->`);
  return fix("Make the text a comment", [edit]);
}
