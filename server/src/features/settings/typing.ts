import type { SettingLookup } from "./lookup";
import { aBoolean, firstSetting, oneOf } from "./typed";

/** Whether typing `>` or `</` inserts the end tag. */
export function closesTags(lookup: SettingLookup): boolean {
  return firstSetting(lookup, aBoolean, "xylem.completion.autoCloseTags", "xml.completion.autoCloseTags") ?? true;
}

export function preferredQuotes(lookup: SettingLookup): "double" | "single" {
  const style = oneOf("double", "single");
  return firstSetting(lookup, style, "xylem.preferences.quoteStyle", "xml.preferences.quoteStyle") ?? "double";
}
