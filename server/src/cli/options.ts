/** The options of each command, and how their values are read. */
import { InvalidArgumentError } from "commander";
import type { XsdVersion } from "../datatypes/version";
import { MAX_INDENT } from "../features/settings/format";
import { LIMIT_NAMES, type LimitValues } from "../syntax/limits";

export type Pair = readonly [name: string, value: string];

export interface CommonOptions {
  readonly catalog?: readonly string[];
  readonly offline?: boolean;
  readonly allowRead?: readonly string[];
  readonly encoding?: string;
  readonly ns?: readonly Pair[];
  readonly html?: boolean;
  readonly limit?: Partial<LimitValues>;
}

export const REPORT_FORMATS = ["text", "json", "sarif", "github", "svrl"] as const;

export interface ValidateOptions extends CommonOptions {
  readonly schema?: readonly string[];
  readonly wellFormed?: boolean;
  readonly requireSchema?: boolean;
  readonly xsdVersion?: XsdVersion;
  readonly phase?: string;
  readonly xinclude?: boolean;
  readonly fix?: boolean;
  readonly format: (typeof REPORT_FORMATS)[number];
  readonly maxProblems?: number;
}

export interface ExpressionOptions extends CommonOptions {
  readonly css?: boolean;
  readonly xpathVersion?: "1.0" | "3.1";
  readonly strict?: boolean;
  readonly var?: readonly Pair[];
  readonly timeout?: number;
}

export const QUERY_OUTPUTS = ["xml", "text", "path", "count", "json", "csv"] as const;

export interface QueryCommandOptions extends ExpressionOptions {
  readonly nullInput?: boolean;
  readonly output?: (typeof QUERY_OUTPUTS)[number];
  readonly column?: readonly Pair[];
  readonly formulaGuard: boolean;
}

export interface RewriteOptions extends CommonOptions {
  readonly write?: boolean;
  readonly diff?: boolean;
}

export interface FormatCommandOptions extends RewriteOptions {
  readonly check?: boolean;
  readonly minify?: boolean;
  readonly indent?: number | "tab";
  readonly fast?: boolean;
}

export interface RemoveCommandOptions extends RewriteOptions, ExpressionOptions {
  readonly keepChildren?: boolean;
}

export interface EditCommandOptions extends RewriteOptions, ExpressionOptions {
  readonly xml?: boolean;
  readonly computed?: boolean;
  readonly descending?: boolean;
}

export interface TransformCommandOptions extends RewriteOptions {
  readonly param?: readonly Pair[];
}

export const DIFF_FORMATS = ["text", "json"] as const;

export interface DiffCommandOptions extends CommonOptions {
  readonly format: (typeof DIFF_FORMATS)[number];
}

export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** Reads `NAME=VALUE`. A name may be `Q{uri}local`, whose URI may hold a `=` too. */
export function pairs(example: string, mayBeNameless = false): (text: string, earlier?: readonly Pair[]) => Pair[] {
  return (text, earlier = []) => {
    const [, name, value] = /^((?:Q\{[^}]*\})?[^=]*)=(.*)$/s.exec(text) ?? [];
    if (name === undefined || (name === "" && !mayBeNameless))
      throw new InvalidArgumentError(`Write it like ${example}.`);
    return [...earlier, [name, value]];
  };
}

export function indent(text: string): number | "tab" {
  if (text === "tab") return text;
  if (/^\d+$/.test(text) && Number(text) <= MAX_INDENT) return Number(text);
  throw new InvalidArgumentError(`Give a number of spaces from 0 to ${MAX_INDENT}, or "tab".`);
}

export function seconds(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Give a number of seconds above 0.");
}

export function limit(text: string): number {
  if (/^\d+$/.test(text)) return Number(text) || Infinity;
  throw new InvalidArgumentError("Give a whole number, or 0 for no limit.");
}

export function namedLimit(text: string, earlier: Partial<LimitValues> = {}): Partial<LimitValues> {
  const [, name, value] = /^(\w+)=(\d+(?:\.\d+)?)$/.exec(text) ?? [];
  if (LIMIT_NAMES.some((known) => known === name)) return { ...earlier, [name]: Number(value) };
  throw new InvalidArgumentError(`Write it like depth=50000. The limits are ${LIMIT_NAMES.join(", ")}.`);
}
