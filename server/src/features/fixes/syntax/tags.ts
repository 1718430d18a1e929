/** Single tags that are written wrongly. */
import type { Problem } from "../../../syntax/problem";
import { DOCUMENT, Flag, Kind, type NodeId } from "../../../syntax/tree/node";
import { endTagSpan, nameSpan, nodeAt, nodeSpan } from "../../../syntax/tree/spans";
import { removeMarkup, rename } from "../edits";
import { type Fix, fix, insert, replace, safeIf } from "../fix";
import { type Fixers, type Scene, spanOf } from "../scene";
import { escapeLessThan } from "./characters";

export const TAG_FIXERS: Fixers = {
  "unfinished-tag": (problem, scene) =>
    scene.source(problem).startsWith("</") ? unfinishedEndTag(problem, scene) : unfinishedStartTag(problem, scene),
  "space-in-tag": spaceInTag,
  "bad-end-tag": badEndTag,
  "bad-name": badName,
};

/** The element that the end tag at `start` closes. */
function closedBy(scene: Scene, start: number): NodeId | undefined {
  const element = scene.elementAt(start);
  return endTagSpan(scene.tree, element)?.start === start ? element : undefined;
}

function unfinishedEndTag(problem: Problem, scene: Scene): Fix[] {
  const element = closedBy(scene, problem.start);
  const written = scene.source(problem).slice("</".length).trim();
  const span = spanOf(problem.start, /^<\/[^\s<>]*( *>)?/.exec(scene.ahead(problem.start))![0]);
  const tag = written === "" ? span : problem;
  if (element === undefined) {
    return [fix("Remove the end tag", removeMarkup(scene, tag, scene.elementAt(problem.start)), "likely")];
  }
  const { qualified } = scene.tree.name(element);
  // In `</btext` the text that follows the tag has run into its name.
  const rest = written.startsWith(qualified) ? written.slice(qualified.length) : "";
  const isSafe = qualified.startsWith(written) && (written !== "" || /^<\/( *>)?$/.test(scene.source(span)));
  return [fix(`Finish the tag as </${qualified}>`, [replace(tag, `</${qualified}>${rest}`)], safeIf(isSafe))];
}

function unfinishedStartTag(problem: Problem, scene: Scene): Fix[] {
  const { tree } = scene;
  const element = scene.elementAt(problem.start);
  const { qualified } = tree.name(element);
  let last = tree.afterAttributes(element) - 1;
  // A last word with no value is the element's text.
  while (last > element && (tree.has(last, Flag.Derived) || !scene.source(nodeSpan(tree, last)).includes("="))) last--;
  const { end } = last === element ? nameSpan(tree, element) : nodeSpan(tree, last);
  const slash = /^\s*\/(?=\s|<|$)/.exec(scene.ahead(end))?.[0];
  const isClosed = !tree.has(element, Flag.Unclosed);
  if (slash && !isClosed) return [fix('End the tag with ">"', [insert(end + slash.length, ">")], "safe")];
  const endTag = endTagSpan(tree, element);
  const endName = endTag && scene.source(endTag).slice("</".length, -1).trim();
  if (endName === qualified) return [fix('End the tag with ">"', [insert(end, ">")], "safe")];
  if (endName && qualified.startsWith(endName)) {
    const at = spanOf(nameSpan(tree, element).start, endName).end;
    return [fix(`End the tag as <${endName}>`, [insert(at, ">")], "likely")];
  }
  const escape = tree.parent(element) === DOCUMENT ? [] : [escapeLessThan(problem.start)];
  if (endTag) return [fix('End the tag with ">"', [insert(end, ">")]), ...escape];
  return [
    fix('End the tag with "/>"', [insert(end, "/>")]),
    fix(`End the tag and add </${qualified}>`, [insert(end, `></${qualified}>`)]),
    ...escape,
  ];
}

function spaceInTag(problem: Problem, scene: Scene): Fix[] {
  const written = scene.source(problem);
  const edits = [replace(problem, written.replace(/\s+/g, ""))];
  // `a < b>` is text, unless an end tag shows that an element was meant.
  const mayBeText = written.trim() === "" && scene.tree.has(scene.elementAt(problem.start), Flag.Unclosed);
  if (mayBeText) return [escapeLessThan(problem.start - 1), fix("Remove the space", edits)];
  return [fix("Remove the space", edits, "safe")];
}

function badEndTag(problem: Problem, scene: Scene): Fix[] {
  let { start } = problem;
  while (/\s/.test(scene.source({ start: start - 1, end: start }))) start--;
  const isSlash = scene.source(problem).trim() === "/";
  const remove = fix("Remove what follows the name", [replace({ ...problem, start }, "")], safeIf(isSlash, "possible"));
  const endsRoot = scene.tree.parent(scene.elementAt(problem.start)) <= DOCUMENT;
  return isSlash || endsRoot ? [remove] : [remove, fix('End the tag with ">" after its name', [insert(start, ">")])];
}

function badName(problem: Problem, scene: Scene): Fix[] {
  const { tree } = scene;
  const node = nodeAt(tree, problem.start);
  const isElement = tree.kind(node) === Kind.Element;
  if (isElement && tree.has(node, Flag.Unclosed)) return [escapeLessThan(tree.starts[node])];
  const name = scene
    .source(problem)
    .replaceAll(":", "_")
    .replace(/^[\d.-]/, "_$&");
  return name === scene.source(problem) ? [] : [fix(`Rename to ${name}`, rename(tree, node, name))];
}
