import type { SettingLookup } from "./lookup";
import { aPositiveNumber } from "./typed";

const DEFAULT_LIMIT = 5000;

/** The most outline items or folding ranges of one document. It keeps a keystroke cheap in a file of any size. */
export function structureLimit(lookup: SettingLookup, feature: "outline" | "folding"): number {
  return Math.ceil(aPositiveNumber(lookup(`xylem.${feature}.limit`)) ?? DEFAULT_LIMIT);
}
