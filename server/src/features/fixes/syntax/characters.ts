/** Characters that must be escaped, and references. */
import { decodeHTMLStrict } from "entities";
import type { Problem } from "../../../syntax/problem";
import { escapeText } from "../../../syntax/serialize";
import { isCharacter, unicodeName } from "../../../syntax/text/characters";
import type { Span } from "../../../syntax/text/text-buffer";
import { Kind, NONE } from "../../../syntax/tree/node";
import { nodeAt, nodeSpan, trimmed } from "../../../syntax/tree/spans";
import { PREDEFINED_ENTITIES, referencedCode } from "../../../syntax/values";
import { type Confidence, type Fix, fix, insert, replace, safeIf } from "../fix";
import { type Fixers, type Scene, spanOf } from "../scene";
import { misspellingsOf } from "../spelling";

export const CHARACTER_FIXERS: Fixers = {
  "bare-ampersand": bareAmpersand,
  "unclosed-reference": unclosedReference,
  "undeclared-entity": undeclaredEntity,
  "bad-character-reference": badCharacterReference,
  "bare-less-than": bareLessThan,
  "cdata-end-in-text": ({ end }) => [fix('Escape ">" as &gt;', [replace({ start: end - 1, end }, "&gt;")], "safe")],
  "forbidden-character": forbiddenCharacter,
};

export function escapeLessThan(start: number, confidence?: Confidence): Fix {
  return fix('Escape "<" as &lt;', [replace({ start, end: start + 1 }, "&lt;")], confidence);
}

function escapeAmpersand({ start }: Span, confidence?: Confidence): Fix {
  return fix('Escape "&" as &amp;', [replace({ start, end: start + 1 }, "&amp;")], confidence);
}

/** An HTML entity as XML has it. Numbers fit every encoding, and keep a no-break space in sight. */
function fromHtml(name: string): string | undefined {
  const characters = decodeHTMLStrict(`&${name};`);
  if (characters === `&${name};`) return undefined;
  return /^[&<>]$/.test(characters)
    ? escapeText(characters)
    : Array.from(characters, (character) => `&#${character.codePointAt(0)};`).join("");
}

function bareAmpersand(problem: Problem, scene: Scene): Fix[] {
  const [written, name = "", next] = /^&(\w+)?(.?)/s.exec(scene.ahead(problem.start, 64))!;
  const isDeclared = scene.tree.dialect.dtd?.entities.has(name) ?? false;
  // In `?a=1&copy=2` the name is a parameter's. HTML's shortest names are common letters: `R&DD`.
  const reference = next === "=" ? undefined : isDeclared ? `&${name};` : fromHtml(name);
  if (reference === undefined || (!isDeclared && name.length < 3)) return [escapeAmpersand(problem, "safe")];
  const span = spanOf(problem.start, written.slice(0, 1 + name.length));
  return [escapeAmpersand(problem), fix(`Replace &${name} with ${reference}`, [replace(span, reference)])];
}

function unclosedReference(problem: Problem, scene: Scene): Fix[] {
  const name = scene.source(problem).slice(1);
  const isReference = name[0] !== "#" || isCharacter(referencedCode(name), scene.tree.dialect.xml11);
  if (!isReference) return [escapeAmpersand(problem, "likely")];
  const confidence = safeIf(scene.ahead(problem.end, 1) !== "=", "possible");
  return [fix(`End &${name} with ";"`, [insert(problem.end, ";")], confidence), escapeAmpersand(problem)];
}

function undeclaredEntity(problem: Problem, scene: Scene): Fix[] {
  const name = scene.source(problem).slice(1, -1);
  const declared = scene.tree.dialect.dtd?.entities;
  if (declared?.has(name)) return [];
  const change = (to: string, confidence: Confidence): Fix =>
    fix(`Replace &${name}; with ${to}`, [replace(problem, to)], confidence);
  const html = fromHtml(name);
  if (html !== undefined) return [change(html, "safe"), escapeAmpersand(problem)];
  if (scene.isFixingAll) return [];
  const meant = misspellingsOf(name, [...PREDEFINED_ENTITIES.keys(), ...(declared?.keys() ?? [])]);
  return [
    ...meant.map((other) => change(`&${other};`, meant.length === 1 ? "likely" : "possible")),
    escapeAmpersand(problem),
    ...(problem.start > scene.tree.starts[scene.tree.root] ? declareEntity(name, scene) : []),
  ];
}

function declareEntity(name: string, scene: Scene): Fix[] {
  const { tree, newline } = scene;
  if (name.includes(":")) return [];
  const title = `Declare the entity &${name};`;
  const declaration = `${newline}  <!ENTITY ${name} "">${newline}`;
  const doctype = tree.kinds.subarray(0, tree.root).indexOf(Kind.Doctype);
  if (doctype < 0) {
    const text = `<!DOCTYPE ${tree.name(tree.root).qualified} [${declaration}]>${newline}`;
    return [fix(title, [insert(tree.starts[tree.root], text)])];
  }
  const span = nodeSpan(tree, doctype);
  const ending = /(\s*\]\s*)?>$/.exec(scene.source(span));
  if (!ending) return [];
  return [
    fix(title, [replace({ ...span, start: span.end - ending[0].length }, `${ending[1] ? "" : " ["}${declaration}]>`)]),
  ];
}

function badCharacterReference(problem: Problem, scene: Scene): Fix[] {
  const written = scene.source(problem);
  const [, marker, digits] = /^&#(X|0x|[uU])?([\da-fA-F]+);$/.exec(written) ?? [];
  const isHex = digits !== undefined && (marker !== undefined || /\D/.test(digits));
  const fixes = [fix(`Remove ${written}`, [replace(problem, "")]), escapeAmpersand(problem)];
  if (!isHex || !isCharacter(parseInt(digits, 16), scene.tree.dialect.xml11)) return fixes;
  const meant = `&#x${digits};`;
  return [fix(`Replace ${written} with ${meant}`, [replace(problem, meant)], safeIf(marker !== undefined)), ...fixes];
}

function bareLessThan(problem: Problem, scene: Scene): Fix[] {
  const { tree } = scene;
  const node = nodeAt(tree, problem.start);
  const remove = fix('Remove "<"', [replace(problem, "")]);
  const { start, end } = trimmed(tree, nodeSpan(tree, node));
  if (tree.kind(node) === Kind.OuterText) return [fix("Remove the text", [replace({ start, end }, "")])];
  // On its own among elements, it is more likely a tag that was begun.
  const isAlone = end - start === 1 && (tree.nextSibling(node) !== NONE || tree.previousSibling(node) !== NONE);
  return isAlone ? [remove, escapeLessThan(problem.start)] : [escapeLessThan(problem.start, "safe")];
}

function forbiddenCharacter(problem: Problem, scene: Scene): Fix[] {
  const { tree } = scene;
  const codes = Array.from(scene.source(problem), (character) => character.codePointAt(0)!);
  const what = codes.length === 1 ? unicodeName(codes[0]) : `the ${codes.length} characters`;
  const fixes = [
    fix(`Remove ${what}`, [replace(problem, "")]),
    fix(`Replace ${what} with a space`, [replace(problem, " ")]),
  ];
  if (!codes.every((code) => isCharacter(code, tree.dialect.xml11))) return fixes;
  const node = nodeAt(tree, problem.start);
  const before = scene.source({ start: tree.starts[node], end: problem.start });
  const isInCdata = before.lastIndexOf("<![CDATA[") > before.lastIndexOf("]]>");
  if (isInCdata || (tree.kind(node) !== Kind.Text && tree.kind(node) !== Kind.Attribute)) return fixes;
  const references = codes.map((code) => `&#${code};`).join("");
  return [fix(`Write ${what} as ${references}`, [replace(problem, references)], "safe"), ...fixes];
}
