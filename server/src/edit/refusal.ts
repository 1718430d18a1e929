import type { NodeId } from "../syntax/tree/node";

/**
 * `document`, `root`: the result would be no document. `derived`: the node is not typed where it appears.
 * `broken`: where the node ends is a guess. `namespace-in-use`: names would lose or change their namespace.
 * `not-content`: the XML declaration, the DOCTYPE, or stray text around the root. `wrong-kind`: the edit is not for
 * such a node. `character`, `name`, `markup`: a value that XML does not allow there. `encoding`: one that the file
 * cannot hold. `duplicate`: two attributes would have one name.
 */
export type RefusalReason =
  | "document"
  | "root"
  | "derived"
  | "broken"
  | "namespace-in-use"
  | "not-content"
  | "wrong-kind"
  | "character"
  | "name"
  | "markup"
  | "encoding"
  | "duplicate";

/**
 * An edit that is not made, in whole or in part, because of one node; that is `NONE` if a value is at fault.
 * The message is a whole sentence.
 */
export class EditRefusal extends Error {
  override readonly name = "EditRefusal";

  constructor(
    readonly reason: RefusalReason,
    readonly node: NodeId,
    message: string,
  ) {
    super(message);
  }
}
