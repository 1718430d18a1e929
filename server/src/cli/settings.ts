import { readFileSync } from "node:fs";
import path from "node:path";
import type { SettingLookup } from "../features/settings/lookup";
import { anObject } from "../features/settings/typed";
import { fileErrorCause } from "../resources/node/file-errors";
import { isRegularFile } from "../resources/node/local-file";
import { CommandError } from "./status";
import { tellLine } from "./streams";

const SETTINGS_FILE = path.join(".vscode", "settings.json");

/** The nearest folder, from this one up, that has VS Code settings. */
export function settingsFolder(start: string): string | undefined {
  for (let folder = start; ; folder = path.dirname(folder)) {
    if (isRegularFile(path.join(folder, SETTINGS_FILE))) return folder;
    if (folder === path.dirname(folder)) return undefined;
  }
}

/** Like VS Code, it reads past a syntax error, and lets a section for the language win. */
export async function readSettings(folder: string): Promise<SettingLookup> {
  const file = path.relative("", path.join(folder, SETTINGS_FILE));
  let text: string;
  try {
    text = new TextDecoder().decode(readFileSync(file));
  } catch (error) {
    throw new CommandError(`Cannot read ${file}: ${fileErrorCause(error)}.`);
  }
  const { parse } = await import("jsonc-parser");
  const errors: NonNullable<Parameters<typeof parse>[1]> = [];
  const all = anObject(parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true })) ?? {};
  if (errors.length > 0) {
    const line = text.slice(0, errors[0].offset).split("\n").length;
    tellLine(`warning: ${file} has a syntax error on line ${line}, so some of its settings may be missed.`);
  }
  const forXml = Object.keys(all).filter((key) => key.includes("[xml]"));
  const sections = [...forXml.map((key) => all[key]), all];
  return (key) => sections.map((section) => valueAt(section, key)).find((value) => value !== undefined);
}

/** `a.b.c` may be written as one key, or as objects inside one another. */
function valueAt(section: unknown, key: string): unknown {
  for (const [name, value] of Object.entries(anObject(section) ?? {})) {
    const found =
      name === key ? value : key.startsWith(`${name}.`) ? valueAt(value, key.slice(name.length + 1)) : undefined;
    if (found !== undefined) return found;
  }
  return undefined;
}
