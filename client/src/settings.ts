import { type Uri, workspace } from "vscode";

type Values = Record<string, unknown>;

/**
 * What the user set in a section, without the defaults of package.json, which would hide Red Hat's counterparts.
 * The `ignored` keys count only from the user's own settings, and not from the workspace's.
 */
export function userSettings(section: string, folder: Uri | undefined, ignored: readonly string[]): unknown {
  const levels = workspace.getConfiguration(undefined, { uri: folder, languageId: "xml" }).inspect(section);
  const shared = (value: unknown): unknown => without(value, section, ignored);
  const layers = [
    levels?.globalValue,
    shared(levels?.workspaceValue),
    shared(levels?.workspaceFolderValue),
    levels?.globalLanguageValue,
    shared(levels?.workspaceLanguageValue),
    shared(levels?.workspaceFolderLanguageValue),
  ];
  return layers.reduce(merge) ?? null;
}

function isValues(value: unknown): value is Values {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** As VS Code merges its levels: objects key by key, and anything else whole. */
function merge(lower: unknown, upper: unknown): unknown {
  if (!isValues(lower) || !isValues(upper)) return upper === undefined ? lower : upper;
  const merged = new Map(Object.entries(lower));
  for (const [key, value] of Object.entries(upper)) merged.set(key, merge(merged.get(key), value));
  return Object.fromEntries(merged);
}

function without(value: unknown, key: string, ignored: readonly string[]): unknown {
  if (ignored.includes(key)) return undefined;
  if (!isValues(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, inner]) => [name, without(inner, `${key}.${name}`, ignored)]),
  );
}
