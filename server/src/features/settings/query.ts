import type { SettingLookup } from "./lookup";
import { anObject } from "./typed";

export interface QuerySettings {
  readonly namespaces: ReadonlyMap<string, string>;
  /** 0 is no limit. */
  readonly timeLimitSeconds: number;
  /** Whether a CSV cell that a spreadsheet would run as a formula gets a leading apostrophe. */
  readonly guardFormulas: boolean;
}

const TIME_LIMIT_SECONDS = 10;

export function querySettings(settings: SettingLookup): QuerySettings {
  const entries = Object.entries(anObject(settings("xylem.query.namespaces")) ?? {});
  const seconds = settings("xylem.query.timeLimitSeconds");
  return {
    namespaces: new Map(entries.filter((entry): entry is [string, string] => typeof entry[1] === "string")),
    timeLimitSeconds: typeof seconds === "number" && seconds >= 0 ? seconds : TIME_LIMIT_SECONDS,
    guardFormulas: settings("xylem.export.guardFormulas") !== false,
  };
}
