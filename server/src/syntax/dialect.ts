import type { Dtd } from "./dtd/dtd";
import type { Entities, EntityOptions } from "./entities";
import { DEFAULT_LIMITS, type Limits, OWN_TEXT_LIMITS } from "./limits";

/** What the prolog says about how to read the rest of a text. */
export interface Dialect {
  xml11: boolean;
  standalone: boolean;
  /** The replacement text of an internal entity, whose line ends and characters were dealt with where it is declared. */
  readonly verbatim: boolean;
  readonly limits: Limits;
  dtd?: Dtd;
  entities?: Entities;
  /** Set for a tree that was read as HTML: by element, where its start tag ends. */
  readonly html?: { readonly tagEnds: readonly number[] };
}

export function plainDialect({ loader, limits = loader?.limits }: EntityOptions = {}): Dialect {
  limits ??= loader ? DEFAULT_LIMITS : OWN_TEXT_LIMITS;
  return { xml11: false, standalone: false, verbatim: false, limits, dtd: undefined, entities: undefined };
}
