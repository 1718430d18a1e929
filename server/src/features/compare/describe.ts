import { Kind, type NodeId } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";

/** `changed` is for a value; `renamed` for an element's name or namespace; `moved` for a move among siblings. */
export type Change = "added" | "removed" | "changed" | "renamed" | "moved";

interface Located {
  readonly tree: Tree;
  readonly node: NodeId;
}

const SHOWN_CHARACTERS = 60;
const LEAD_CHARACTERS = 20;

export function describeChange(change: Change, before: Located, after: Located): string {
  switch (change) {
    case "added":
      return `added ${shown(after)}`;
    case "removed":
      return `removed ${shown(before)}`;
    case "moved":
      return `moved ${shown(before)} among its siblings`;
    case "renamed": {
      const [from, to] = [before, after].map(({ tree, node }) => tree.name(node));
      if (from.uri === to.uri) return `renamed <${from.qualified}> to <${to.qualified}>`;
      return `renamed {${from.uri}}${from.local} to {${to.uri}}${to.local}`;
    }
    case "changed": {
      const [from, to] = [before, after].map(({ tree, node }) => tree.value(node));
      if (from === to) return `changed the namespace of the name ${excerpt(from, 0)}`;
      let same = 0;
      while (from[same] === to[same]) same++;
      const start = same < SHOWN_CHARACTERS - LEAD_CHARACTERS ? 0 : same - LEAD_CHARACTERS;
      return `changed ${excerpt(from, start)} to ${excerpt(to, start)}`;
    }
  }
}

function shown({ tree, node }: Located): string {
  return tree.kind(node) === Kind.Element ? `<${tree.name(node).qualified}>` : excerpt(tree.value(node), 0);
}

/** In quotes, with line breaks and their like escaped. */
function excerpt(value: string, start: number): string {
  const end = start + SHOWN_CHARACTERS;
  return JSON.stringify(
    `${start > 0 ? "…" : ""}${value.slice(start, end).toWellFormed()}${end < value.length ? "…" : ""}`,
  );
}
