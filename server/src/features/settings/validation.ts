import type { XsdVersion } from "../../datatypes/version";
import type { CheckOptions } from "../../schema/check";
import { type DocumentPlace, matchesPattern } from "./file-patterns";
import type { SettingLookup } from "./lookup";
import { associationsFor } from "./resources";
import { aBoolean, anObject, aPositiveNumber, aText, firstSetting, listOf, oneOf, type Reader } from "./typed";

export type NoGrammar = "ignore" | "hint" | "info" | "warning" | "error";

export interface ValidationSettings {
  /** `xylem.validation.enabled`, else `xml.validation.enabled`. Default: true. */
  readonly enabled: boolean;
  /** How to report a document without a schema. `xylem.validation.noGrammar`, else Red Hat's. Default: `ignore`. */
  readonly noGrammar: NoGrammar;
  /** `xylem.validation.xInclude.enabled`, else `xml.validation.xInclude.enabled`. Default: false. */
  readonly xInclude: boolean;
  /** `xylem.validation.xsdVersion`: `1.0`, `1.1` or the default, `auto`, which is `undefined` here. */
  readonly xsdVersion: XsdVersion | undefined;
  /** The most problems reported for one file. `xylem.validation.maxProblems`. Default: 1000. */
  readonly maxProblems: number;
}

const DEFAULT_MAX_PROBLEMS = 1000;

const aNoGrammar: Reader<NoGrammar> = oneOf("ignore", "hint", "info", "warning", "error");

/**
 * The settings for one document, or for one without a name. `xylem.validation.filters`, else Red Hat's, is a list of
 * `{pattern, enabled?, noGrammar?, xInclude?: {enabled}, xsdVersion?, maxProblems?}`: the first whose pattern matches
 * overrides what it sets.
 */
export function validationSettings(lookup: SettingLookup, place?: DocumentPlace): ValidationSettings {
  const shared = <T>(read: Reader<T>, name: string): T | undefined =>
    firstSetting(lookup, read, `xylem.validation.${name}`, `xml.validation.${name}`);
  const filter = shared(listOf(anObject), "filters")?.find((entry) => {
    const pattern = aText(entry.pattern);
    return place !== undefined && pattern !== undefined && matchesPattern(pattern, place);
  });
  const setting = <T>(read: Reader<T>, name: string): T | undefined => read(filter?.[name]) ?? shared(read, name);

  const xsdVersion = setting(oneOf("auto", "1.0", "1.1"), "xsdVersion");
  return {
    enabled: setting(aBoolean, "enabled") ?? true,
    noGrammar: setting(aNoGrammar, "noGrammar") ?? "ignore",
    xInclude: aBoolean(anObject(filter?.xInclude)?.enabled) ?? setting(aBoolean, "xInclude.enabled") ?? false,
    xsdVersion: xsdVersion === "auto" ? undefined : xsdVersion,
    maxProblems: Math.ceil(setting(aPositiveNumber, "maxProblems") ?? DEFAULT_MAX_PROBLEMS),
  };
}

/** What the settings add to the options of a document's check. */
export function checkSettings(
  lookup: SettingLookup,
  place: DocumentPlace,
): Pick<CheckOptions, "associations" | "xsdVersion" | "xInclude" | "noSchema"> {
  const { xsdVersion, xInclude, noGrammar } = validationSettings(lookup, place);
  const noSchema = noGrammar === "ignore" ? undefined : noGrammar === "hint" ? "info" : noGrammar;
  return { associations: associationsFor(lookup, place), xsdVersion, xInclude, noSchema };
}
