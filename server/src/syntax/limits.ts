/** The limits that a user can adjust. docs/limits.md describes them. They reach the parsers on the loader. */

export interface LimitValues {
  /** Elements within one another. */
  readonly depth: number;
  /** Of one element, with its namespace declarations. */
  readonly attributes: number;
  /** What the entities and attribute defaults of one document may expand to. */
  readonly entityMegabytes: number;
  /** Of one XSD content model, with its groups written out. */
  readonly schemaParts: number;
  /** Brackets and clauses within one another, in a query. */
  readonly expressionDepth: number;
  /** Of any sequence that a query makes. A longer one would end the process rather than the query. */
  readonly resultItems: number;
  readonly downloadMegabytes: number;
  /** For one file, redirects included. */
  readonly downloadSeconds: number;
}

export type LimitName = keyof LimitValues;

const DEFAULTS: LimitValues = {
  depth: 10_000,
  attributes: 10_000,
  entityMegabytes: 50,
  schemaParts: 100_000,
  expressionDepth: 250,
  resultItems: 10_000_000,
  downloadMegabytes: 32,
  downloadSeconds: 30,
};

export const LIMIT_NAMES = Object.keys(DEFAULTS) as readonly LimitName[];

export interface Limits extends LimitValues {
  /** The flag, setting or option that adjusts a limit, in the terms of the door that the user came through. */
  readonly control: (name: LimitName) => string;
}

/** 0 is no limit. */
export function makeLimits(chosen: Partial<LimitValues>, control: Limits["control"]): Limits {
  const values = LIMIT_NAMES.map((name) => [name, (chosen[name] ?? DEFAULTS[name]) || Infinity] as const);
  return { ...DEFAULTS, ...Object.fromEntries(values), control };
}

/** Where the user has no say. */
export const DEFAULT_LIMITS: Limits = makeLimits({}, () => "");

/** For a text that the engine made itself, from documents that have passed the user's limits. */
export const OWN_TEXT_LIMITS: Limits = { ...DEFAULT_LIMITS, depth: Infinity, attributes: Infinity };

/** The message of a refusal. `excess` is a clause about the limit's value. */
export function pastLimit(limits: Limits, name: LimitName, excess: (value: string) => string): string {
  const value = String(limits[name]).replace(/(?<=^\d+)(?=(\d{3})+$)/g, ",");
  const control = limits.control(name);
  return `${excess(value)}, which is the limit.${control && ` To raise it, use ${control}.`}`;
}
