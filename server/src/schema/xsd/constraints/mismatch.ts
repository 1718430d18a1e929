import type { SchemaNode } from "../documents/schema-node";

/** Why something is not a restriction of its base. */
export interface Mismatch {
  /** A clause in which "there" means the base. */
  readonly reason: string;
  /** The part of the restriction that is at fault, if one is. */
  readonly source?: SchemaNode;
  /** Its counterpart in the base. */
  readonly base?: SchemaNode;
}
