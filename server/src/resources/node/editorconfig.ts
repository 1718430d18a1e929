import { readFileSync } from "node:fs";
import path from "node:path";

/** A section or a pair, less any comment after it. The package rejects a whole file for one line of another kind. */
const USEFUL_PART = /^\[.+?\](?=\s*([#;]|$))|^[\w.-]+\s*=\s*[\w-]+/;

/**
 * The `.editorconfig` properties that apply to a file, which need not exist. Their values are not checked.
 * The package that parses them is loaded only once there is such a file.
 */
export async function readEditorConfig(file: string): Promise<Record<string, unknown>> {
  const target = path.resolve(file);
  const files: { name: string; contents: Buffer }[] = [];
  for (
    let inner = target, folder = path.dirname(inner);
    folder !== inner;
    inner = folder, folder = path.dirname(inner)
  ) {
    const name = path.join(folder, ".editorconfig");
    const contents = usefulLines(name);
    if (contents !== "") files.push({ name, contents: Buffer.from(`${contents}\n`) });
  }
  if (files.length === 0) return {};
  const { parseFromFilesSync } = await import("editorconfig");
  return { ...parseFromFilesSync(target, files, { unset: true }) };
}

/** As in editors, a file that cannot be read counts as absent. */
function usefulLines(name: string): string {
  let text: string;
  try {
    text = readFileSync(name, "utf8");
  } catch {
    return "";
  }
  return text
    .split(/[\r\n]+/)
    .flatMap((line) => USEFUL_PART.exec(line.trim())?.[0] ?? [])
    .join("\n");
}
