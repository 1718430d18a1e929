import type { Dtd } from "./dtd/dtd";
import type { Entities } from "./entities";

/** What the prolog says about how to read the rest of a text. */
export interface Dialect {
  xml11: boolean;
  standalone: boolean;
  /** The replacement text of an internal entity, whose line ends and characters were dealt with where it is declared. */
  readonly verbatim: boolean;
  dtd?: Dtd;
  entities?: Entities;
  /** Set for a tree that was read as HTML: by element, where its start tag ends. */
  readonly html?: { readonly tagEnds: readonly number[] };
}

export function plainDialect(): Dialect {
  return { xml11: false, standalone: false, verbatim: false, dtd: undefined, entities: undefined };
}
