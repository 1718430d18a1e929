import type { NodeId } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { refuseValue } from "../checks";
import { type Content, Insertion } from "../content";
import type { EditContext } from "../context";
import { EditRefusal } from "../refusal";

/** A node to edit, with the operation's values for it. Lists of matches are in document order, each node once. */
export interface Match {
  readonly node: NodeId;
  readonly values: readonly Content[];
}

/** Collects what `job` gives for each match. A refusal of a value is put down to the match that it was for. */
export function forEachMatch<Each extends Match, Result>(
  matches: readonly Each[],
  job: (match: Each) => Result | readonly Result[],
): Result[] {
  return matches.flatMap((match) => {
    try {
      return job(match);
    } catch (error) {
      if (error instanceof EditRefusal && error.node < 0)
        throw new EditRefusal(error.reason, match.node, error.message);
      throw error;
    }
  });
}

/** Without the matches inside another one. With `keepsTags`, its attributes do not count as inside. */
export function outermost<Each extends { node: NodeId }>(
  tree: Tree,
  matches: readonly Each[],
  keepsTags = false,
): Each[] {
  let from = 0;
  let until = 0;
  return matches.filter(({ node }) => {
    if (node < from) return true;
    if (node < until) return false;
    from = keepsTags ? tree.afterAttributes(node) : node;
    until = tree.after(node);
    return true;
  });
}

/** A value where there is no room for markup. */
export function textOf(content: Content): string {
  const texts = content.map((piece) => {
    if ("xml" in piece) refuseValue("markup", "Only an element can hold markup. Give this value as text.");
    return "text" in piece ? piece.text : piece.tree.value(piece.node);
  });
  return texts.join("");
}

/** Checks a value once, however many matches in a row share it. */
export function insertions(context: EditContext): (content: Content) => Insertion {
  let recent: { content: Content; insertion: Insertion } | undefined;
  return (content) => {
    if (recent?.content !== content) recent = { content, insertion: new Insertion(context, content) };
    return recent.insertion;
  };
}
