import { Kind } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import type { Content } from "../content";
import { type Change, type Changes, END_TAG, outlineOf, startTag } from "../html-check";
import { type Match, textOf } from "./match";
import type { OperationName } from "./table";

/** What an operation is meant to do to an HTML tree. */
export function intendedChanges(tree: Tree, operation: OperationName, matches: readonly Match[]): Changes {
  return new Map(matches.map(({ node, values }) => [node, changeOf(operation, tree.kind(node), values)]));
}

function changeOf(operation: OperationName, kind: Kind, [value = [], second]: readonly Content[]): Change {
  switch (operation) {
    case "rename":
      return { name: textOf(value) };
    case "set-attribute":
      return { attribute: [textOf(value), textOf(second)] };
    case "wrap": {
      const isName = value.every((piece) => "text" in piece);
      return { before: isName ? startTag(textOf(value)) : outlineOf(value).slice(0, -END_TAG.length), after: END_TAG };
    }
    case "append":
      return { last: outlineOf(value) };
    case "prepend":
      return { first: outlineOf(value) };
    case "insert-before":
      return { before: outlineOf(value) };
    case "insert-after":
      return { after: outlineOf(value) };
    case "replace":
      return kind === Kind.Attribute ? { value: textOf(value) } : { instead: outlineOf(value) };
    default:
      if (kind === Kind.Element) return { losesContent: true, first: outlineOf(value) };
      return kind === Kind.Text ? { instead: outlineOf(value) } : { value: textOf(value) };
  }
}
