/** The settings about other files. docs/trust.md lists them with their types and defaults. */
import { asFolder, resolvePath } from "../../resources/locations";
import type { ResourceSettings } from "../../resources/options";
import type { ResourceRequest } from "../../syntax/loader";
import { type DocumentPlace, expandVariables, matchesPattern } from "./file-patterns";
import { limitSettings } from "./limits";
import type { SettingLookup } from "./lookup";
import { aBoolean, anObject, aText, firstSetting, listOf } from "./typed";

export interface SettingsOrigin {
  /** The URI of the workspace folder (on the command line, the one that holds `.vscode`), where relative paths start. */
  readonly folder: string | undefined;
  /**
   * True only in a trusted workspace, and never on the command line. Otherwise the settings may be a stranger's:
   * their catalogs still map, but they open no place to reading and choose no proxy.
   */
  readonly isTrusted: boolean;
}

/** Options for `Resources`. */
export function resourceSettings(lookup: SettingLookup, { folder, isTrusted }: SettingsOrigin): ResourceSettings {
  const places = (...keys: string[]): string[] =>
    (firstSetting(lookup, listOf(aText), ...keys) ?? []).flatMap((place) => absolutePlace(place, folder) ?? []);
  const catalogs = places("xylem.catalogs", "xml.catalogs");
  const downloads = firstSetting(lookup, aBoolean, "xylem.downloads.enabled", "xml.downloadExternalResources.enabled");
  return {
    catalogs: catalogs.map((location) => ({ location, widensReads: isTrusted })),
    allowRead: isTrusted ? places("xylem.allowRead") : [],
    offline: downloads === false,
    limits: limitSettings(lookup),
    proxy: isTrusted ? firstSetting(lookup, aText, "xylem.downloads.proxy", "http.proxy") : undefined,
    noProxy: isTrusted ? listOf(aText)(lookup("http.noProxy")) : undefined,
  };
}

/** With no folder open, a relative path means nothing. `~` is left to the host, which knows the home folder. */
function absolutePlace(written: string, folder: string | undefined): string | undefined {
  const place = expandVariables(written, { folder });
  if (/^~($|[\\/])/.test(place)) return place;
  if (folder !== undefined) return resolvePath(place, asFolder(folder));
  return resolvePath(place, place.startsWith("/") ? "file:///" : undefined);
}

/** An entry of `xylem.fileAssociations` that matches a document. */
export interface Association {
  /** The setting and the pattern, to tell the user why the schema applies. */
  readonly setting: string;
  readonly pattern: string;
  /** Ready for a loader. There is at least one; the rest are fallbacks, and the first that is satisfied counts. */
  readonly schemas: readonly ResourceRequest[];
}

/** The associations that match a document, in the order of the setting. */
export function associationsFor(lookup: SettingLookup, place: DocumentPlace): Association[] {
  const setting = Array.isArray(lookup("xylem.fileAssociations")) ? "xylem.fileAssociations" : "xml.fileAssociations";
  const base = place.folder === undefined ? place.uri : asFolder(place.folder);
  return (listOf(anObject)(lookup(setting)) ?? []).flatMap((entry) => {
    const pattern = aText(entry.pattern);
    const systemIds = listOf(aText)([entry.systemId].flat()) ?? [];
    if (pattern === undefined || systemIds.length === 0 || !matchesPattern(pattern, place)) return [];
    const schemas = systemIds.map((systemId): ResourceRequest => {
      const location = expandVariables(systemId, place, (value) => value.replace(/[%#?]/g, encodeURIComponent));
      return { location, base, purpose: "grammar" };
    });
    return [{ setting, pattern, schemas }];
  });
}
