/** What stands outside the root element. */
import { declaredEncoding, unicodeWidth } from "../../../syntax/encoding/detect";
import type { Problem } from "../../../syntax/problem";
import type { Span } from "../../../syntax/text/text-buffer";
import { encodeUtf8 } from "../../../syntax/text/utf8";
import { DOCUMENT, Kind, NONE } from "../../../syntax/tree/node";
import { nodeAt, nodeSpan } from "../../../syntax/tree/spans";
import { removeMarkup } from "../edits";
import { type Fix, fix, insert, replace, safeIf } from "../fix";
import { type Fixers, type Scene, spanOf } from "../scene";
import { commentOut } from "./markup";

export const PROLOG_FIXERS: Fixers = {
  "misplaced-declaration": misplacedDeclaration,
  "bad-declaration": rewriteDeclaration,
  "bad-instruction": badInstruction,
  "misplaced-doctype": misplacedDoctype,
  "text-outside-root": textOutsideRoot,
  "second-root": secondRoot,
};

const FIELD = /(version|encoding|standalone)\s*=?\s*["'\u2018-\u201f]?([\w.-]+)["'\u2018-\u201f]?/gi;

/** A declaration that was not heeded must not, once it is, make the same bytes or line ends read differently. */
function keepsMeaning({ document, text }: Scene, declaration: string): boolean {
  if (/1\.1["']/.test(declaration)) return false;
  const declared = declaredEncoding(encodeUtf8(declaration))?.name ?? "UTF-8";
  const actual = document.encoding.name;
  if (declared.toLowerCase() === actual.toLowerCase()) return true;
  if (unicodeWidth(declared) > 0 && unicodeWidth(declared) === unicodeWidth(actual)) return true;
  const isSingleByte = !document.encoding.bom && /^(utf-?8|(us-)?ascii|iso-8859-\d+|windows-125\d)$/i.test(declared);
  return isSingleByte && text.content.every((byte) => byte < 0x80);
}

function misplacedDeclaration(problem: Problem, scene: Scene): Fix[] {
  const { tree } = scene;
  const node = nodeAt(tree, problem.start);
  if (tree.starts[node] !== problem.start) return [];
  const span = nodeSpan(tree, node);
  const declaration = scene.source(span);
  const removal = removeMarkup(scene, span, tree.parent(node));
  if (tree.kind(DOCUMENT + 1) === Kind.XmlDeclaration) {
    const isSame = scene.source(nodeSpan(tree, DOCUMENT + 1)) === declaration;
    return [fix("Remove this declaration", removal, safeIf(isSame))];
  }
  // One that follows the root's start belongs to a document that was pasted in.
  if (tree.root !== NONE && node > tree.root) return [fix("Remove this declaration", removal, "likely")];
  const before = { start: 0, end: span.start };
  const isBlank = scene.source(before).trim() === "";
  const edits = isBlank ? [replace(before, "")] : [insert(0, declaration + scene.newline), ...removal];
  return [fix("Move the declaration to the start", edits, safeIf(keepsMeaning(scene, declaration)))];
}

function rewriteDeclaration(problem: Problem, scene: Scene): Fix[] {
  const written = /^<\?\s*xml\b[^<>]*(>|(?<=\S)(?=\s*<))/i.exec(scene.ahead(0))?.[0];
  if (written === undefined || problem.start > spanOf(0, written).end) return [];
  const found = Array.from(written.matchAll(FIELD), ([, name, value]) => [name.toLowerCase(), value] as const);
  const given = new Map(found);
  const version = (given.get("version") ?? "1.0").replace(/^1$/, "1.0");
  const encoding = given.get("encoding");
  const standalone = given.get("standalone")?.toLowerCase().replace("true", "yes").replace("false", "no");
  const fields = [
    ["version", version, /^1\.\d+$/],
    ["encoding", encoding, /^[A-Za-z]/],
    ["standalone", standalone, /^(yes|no)$/],
  ] as const;
  const kept = fields.filter(([, value, form]) => value !== undefined && form.test(value));
  const parts = kept.map(([name, value]) => `${name}="${value}"`);
  const declaration = `<?xml ${(kept[0]?.[0] === "version" ? parts : ['version="1.0"', ...parts]).join(" ")}?>`;
  const dropsNothing =
    /^<\?\s*xml[\s,;?/>]*$/i.test(written.replace(FIELD, "")) &&
    kept.filter(([name]) => given.has(name)).length === found.length;
  const edit = replace(spanOf(0, written), declaration);
  return [fix(`Write ${declaration}`, [edit], safeIf(dropsNothing && keepsMeaning(scene, declaration)))];
}

function badInstruction(problem: Problem, scene: Scene): Fix[] {
  const declaration = rewriteDeclaration(problem, scene);
  if (declaration.length > 0) return declaration;
  const space = scene.source(problem) === "<?" ? /^\s+(?=\p{L})/u.exec(scene.ahead(problem.end))?.[0] : undefined;
  return space ? [fix("Remove the space", [replace(spanOf(problem.end, space), "")], "safe")] : [];
}

function misplacedDoctype(problem: Problem, scene: Scene): Fix[] {
  const { tree } = scene;
  const node = nodeAt(tree, problem.start);
  const span = nodeSpan(tree, node);
  const removal = removeMarkup(scene, span, tree.parent(node));
  const remove = fix("Remove this DOCTYPE", removal);
  if (tree.dialect.dtd || tree.root === NONE) return [remove];
  const moved = insert(tree.starts[tree.root], scene.source(span) + scene.newline);
  return [fix("Move the DOCTYPE before the root", [moved, ...removal], "likely"), remove];
}

function textOutsideRoot(problem: Problem, scene: Scene): Fix[] {
  const remove = removeMarkup(scene, problem, DOCUMENT);
  if (/^\ufeff+$/.test(scene.source(problem))) return [fix("Remove the byte-order mark", remove, "safe")];
  return [fix("Remove the text", remove), commentOut(scene, problem)];
}

function secondRoot(_: Problem, scene: Scene): Fix[] {
  const { tree, newline } = scene;
  const last = tree.children(DOCUMENT).findLast((node) => tree.kind(node) === Kind.Element)!;
  const all: Span = { start: tree.starts[tree.root], end: nodeSpan(tree, last).end };
  const name = tree.dialect.dtd?.rootName || "root";
  const edits = [insert(all.start, `<${name}>${newline}`), insert(all.end, `${newline}</${name}>`)];
  return [fix(`Put all the elements in <${name}>`, edits)];
}
