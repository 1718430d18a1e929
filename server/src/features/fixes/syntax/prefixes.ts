import { addAttribute } from "../../../edit/attributes";
import type { Problem } from "../../../syntax/problem";
import { isNCName } from "../../../syntax/text/characters";
import type { TextEdit } from "../../../syntax/text/edits";
import { DOCUMENT, Flag, Kind, type NodeId } from "../../../syntax/tree/node";
import { nodeAt } from "../../../syntax/tree/spans";
import { rename } from "../edits";
import { type Confidence, type Fix, fix, safeIf } from "../fix";
import type { Scene } from "../scene";
import { expectedAt } from "../schema/model";
import { misspellingsOf, MOST_SUGGESTIONS } from "../spelling";
import { USUAL_NAMESPACES } from "../usual-namespaces";

/** For the prefix of a name, or of a QName in a value. It is declared on the root, which mends every use. */
export function undeclaredPrefix(problem: Problem, scene: Scene): Fix[] {
  const { tree } = scene;
  const node = nodeAt(tree, problem.start);
  const [prefix, local] = scene.source(problem).split(":");
  if (!isNCName(prefix)) return [];
  const isName = problem.source === "xml";
  let root = scene.elementAt(problem.start);
  while (tree.parent(root) > DOCUMENT) root = tree.parent(root);
  const declare = (uri: string, confidence?: Confidence): Fix =>
    fix(`Declare xmlns:${prefix}="${uri}"`, [addAttribute(scene.editing, root, `xmlns:${prefix}`, uri)], confidence);

  const inScope = [...scene.editing.scopes.inside(scene.elementAt(problem.start)).keys()].filter(
    (other) => other !== "",
  );
  const meant = isName && !USUAL_NAMESPACES.has(prefix) ? misspellingsOf(prefix, inScope) : [];
  const renames = scene.isFixingAll ? [] : meant.flatMap((other) => changePrefix(scene, prefix, other));
  const uris = likelyNamespaces(scene, prefix, isName && tree.kind(node) === Kind.Element ? node : undefined, local);
  const confidence = uris.length === 1 ? safeIf(meant.length === 0) : "possible";
  if (uris.length === 0) return [...renames, declare(`urn:example:${prefix}`)];
  return [...uris.slice(0, MOST_SUGGESTIONS).map((uri) => declare(uri, confidence)), ...renames];
}

/** Only the first use is reported, so all are changed. */
function changePrefix({ tree, editing }: Scene, prefix: string, meant: string): Fix[] {
  const edits: TextEdit[] = [];
  for (let node = DOCUMENT; node < tree.count; node++) {
    const name = tree.name(node);
    if (name.prefix !== prefix || name.uri !== "") continue;
    const element = tree.kind(node) === Kind.Element ? node : tree.parent(node);
    if (tree.has(node, Flag.Derived) || !editing.scopes.inside(element).get(meant)) return [];
    edits.push(...rename(tree, node, `${meant}:${name.local}`));
  }
  return [fix(`Change the prefix to ${meant}`, edits)];
}

/** By the best witness that there is: the document elsewhere, the schema, then custom. */
function likelyNamespaces(scene: Scene, prefix: string, element: NodeId | undefined, local: string): string[] {
  const declared = scene.once(declaredNamespaces).get(prefix);
  if (declared) return [...declared];
  const expected = element === undefined ? [] : expectedAt(scene, element);
  const uris = new Set(expected.flatMap((name) => (name.local === local && name.uri ? [name.uri] : [])));
  const usual = USUAL_NAMESPACES.get(prefix) ?? [];
  const agreed = usual.filter((uri) => uris.has(uri));
  return agreed.length > 0 ? agreed : [...uris, ...usual];
}

function declaredNamespaces({ tree }: Scene): Map<string, Set<string>> {
  const declared = new Map<string, Set<string>>();
  for (let node = DOCUMENT; node < tree.count; node++) {
    if (tree.kind(node) !== Kind.NamespaceDeclaration || tree.has(node, Flag.Broken)) continue;
    const [prefix, uri] = [tree.name(node).declares!, tree.value(node)];
    if (uri !== "") declared.set(prefix, (declared.get(prefix) ?? new Set<string>()).add(uri));
  }
  return declared;
}
