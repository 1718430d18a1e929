/** Elements that are missing. Their values are invented, so none of these fixes is safe. */
import { insert as insertContent, type Position as Where } from "../../../edit/insert";
import type { Expected, MatcherState } from "../../../schema/grammar";
import { likeliest } from "../../../schema/validation/recovery";
import { type Route, routeToChild, routeToEnd } from "../../../schema/validation/search";
import { DOCUMENT, type NodeId } from "../../../syntax/tree/node";
import { idsOf } from "../../completion/keys";
import type { ValueOptions } from "../../sample/draft";
import { skeletonOf } from "../../sample/skeleton";
import { writeSkeleton } from "../../sample/write";
import { attempt, type Fix } from "../fix";
import type { Scene } from "../scene";
import { MOST_SUGGESTIONS } from "../spelling";
import type { Model, Position } from "./model";

type Search = (from: MatcherState) => Route | undefined;

/** For an element that has come too early. */
export function insertBefore(scene: Scene, model: Model, { siblings, index, state }: Position): Fix[] {
  const { node, symbol, name } = siblings.children[index];
  const paths = pathsFrom(state, (from) => routeToChild(from, symbol, name));
  return siblings.parent === DOCUMENT ? [] : insertions(scene, model, paths, "before", node);
}

/** For an element that is incomplete. */
export function insertAtEnd(scene: Scene, model: Model, element: NodeId): Fix[] {
  const state = model.childrenOf(element)?.states.at(-1);
  if (!state || state.canEnd) return [];
  return insertions(scene, model, pathsFrom(likeliest(state), routeToEnd), "append", element);
}

/** One shortest path for each way to begin. Where the order is free, these hold the same elements, and one will do. */
function pathsFrom(state: MatcherState, search: Search): Expected[][] {
  const paths = new Map<string, Expected[]>();
  for (const first of search(state)?.firsts ?? []) {
    const rest = search(first.next)?.path;
    const path = rest ? [first, ...rest] : [];
    const key = String(path.map(({ name }) => `${name?.local} ${name?.uri}`).sort());
    if (rest && path.every(({ name }) => name) && !paths.has(key)) paths.set(key, path);
    if (paths.size === MOST_SUGGESTIONS) break;
  }
  return [...paths.values()];
}

/** New IDs must differ from the document's, and from each other. */
export function valueOptions({ guide }: Model): ValueOptions {
  let ids: Set<string> | undefined;
  return { hasId: (id) => (ids ??= new Set(idsOf(guide))).size === ids.add(id).size };
}

function insertions(scene: Scene, model: Model, paths: readonly Expected[][], where: Where, node: NodeId): Fix[] {
  const { tree, editing } = scene;
  const parent = where === "append" ? node : tree.parent(node);
  const scope = editing.scopes.inside(parent);
  const indent = where === "append" ? editing.indentation.inside(node, "last") : editing.indentation.of(node);
  const unit = indent?.slice(editing.indentation.of(parent)?.length ?? 0);
  const layout = indent === undefined ? { lineStart: "" } : { indent: unit };
  return paths.flatMap((path) => {
    const options = valueOptions(model);
    const skeletons = path.map(({ rule, name }) => skeletonOf(model.grammar, rule, name!, scope, options));
    const content = skeletons.map((skeleton) => ({ xml: writeSkeleton(skeleton, layout) }));
    const title = `Insert ${listed(skeletons.map(({ name }) => `<${name}>`))}`;
    return attempt(
      title,
      () => insertContent(editing, where, node, content),
      paths.length === 1 ? "likely" : "possible",
    );
  });
}

export function listed(items: readonly string[]): string {
  const shown = items.length > 4 ? [...items.slice(0, 3), `${items.length - 3} more`] : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}
