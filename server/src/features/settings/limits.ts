import { LIMIT_NAMES, type LimitValues } from "../../syntax/limits";
import type { SettingLookup } from "./lookup";
import { aPositiveNumber } from "./typed";

const DEFAULT_LIMIT = 5000;

/** The most outline items or folding ranges of one document. It keeps a keystroke cheap in a file of any size. */
export function structureLimit(lookup: SettingLookup, feature: "outline" | "folding"): number {
  return Math.ceil(aPositiveNumber(lookup(`xylem.${feature}.limit`)) ?? DEFAULT_LIMIT);
}

/** Those of `xylem.limits` that are set. */
export function limitSettings(lookup: SettingLookup): Partial<LimitValues> {
  const entries = LIMIT_NAMES.map((name) => [name, lookup(`xylem.limits.${name}`)] as const);
  return Object.fromEntries(entries.filter(([, value]) => typeof value === "number" && value >= 0));
}
