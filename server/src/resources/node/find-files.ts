import { statSync } from "node:fs";
import path from "node:path";
import { XML_EXTENSIONS } from "../../syntax/file-kind";
import { errorCode, fileErrorCause } from "./file-errors";

export interface FindOptions {
  /** Where relative inputs start. The default is the working directory. */
  readonly cwd?: string;
  /** Globs to leave out of folders and globs, relative to the folder that is searched. */
  readonly exclude?: readonly string[];
  readonly signal?: AbortSignal;
}

export interface FoundFiles {
  /** Each file once, spelt as its input was (relative or absolute), in the inputs' order and then by name. */
  readonly files: string[];
  /** The inputs that gave no file. The message is a whole sentence. */
  readonly failures: { readonly input: string; readonly message: string }[];
}

const SKIPPED_FOLDERS = [".git", "node_modules"];
const EXTENSIONS = new Set<string>(XML_EXTENSIONS);

/**
 * Expands files, folders and globs. A file that exists is taken whatever its name, even one that looks like a glob.
 * A folder, and a glob that ends in `*`, give the files with an XML extension. Searches skip `.git` and
 * `node_modules` unless the input names them, and do not follow symbolic links.
 */
export async function findXmlFiles(inputs: readonly string[], options: FindOptions = {}): Promise<FoundFiles> {
  const cwd = path.resolve(options.cwd ?? "");
  const files = new Map<string, string>();
  const failures: FoundFiles["failures"] = [];
  for (const input of inputs) {
    const found = await expand(input, cwd, options);
    if (typeof found === "string") failures.push({ input, message: found });
    else {
      for (const file of found) {
        const absolute = path.resolve(cwd, file);
        if (!files.has(absolute)) files.set(absolute, file);
      }
    }
  }
  return { files: [...files.values()], failures };
}

/** The files, or why there are none. */
async function expand(input: string, cwd: string, options: FindOptions): Promise<string[] | string> {
  let isFolder: boolean;
  try {
    isFolder = statSync(input && path.resolve(cwd, input)).isDirectory();
  } catch (error) {
    const isGlob = /[*?[{(]/.test(input) && errorCode(error) !== "EACCES";
    return isGlob ? expandGlob(input, cwd, options) : `Cannot read ${input}: ${fileErrorCause(error)}.`;
  }
  if (!isFolder) return [input];
  const found = (await search("**/*", path.resolve(cwd, input), options)).filter(hasXmlExtension);
  return found.length > 0 ? found.map((file) => path.join(input, file)) : `There are no XML files in ${input}.`;
}

async function expandGlob(input: string, cwd: string, options: FindOptions): Promise<string[] | string> {
  const pattern = path.sep === "\\" ? input.replaceAll("\\", "/") : input;
  // The search starts below the folders that exist as written, so their names are never taken for glob syntax.
  const parts = pattern.split("/");
  let literal = 0;
  const folderOf = (count: number): string => parts.slice(0, count).join("/") + (count > 0 ? "/" : "");
  while (literal < parts.length - 1 && isFolder(path.resolve(cwd, folderOf(literal + 1)))) literal++;
  const folder = folderOf(literal);
  const matched = await search(parts.slice(literal).join("/"), path.resolve(cwd, folder), options);
  const found = pattern.endsWith("*") ? matched.filter(hasXmlExtension) : matched;
  return found.length > 0 ? found.map((file) => path.join(folder, file)) : `No XML file matches ${input}.`;
}

async function search(pattern: string, cwd: string, { exclude = [], signal }: FindOptions): Promise<string[]> {
  const { glob } = await import("tinyglobby");
  const skipped = SKIPPED_FOLDERS.filter((name) => !pattern.split("/").includes(name)).map((name) => `**/${name}/**`);
  const ignore = [...skipped, ...exclude];
  const found = await glob(pattern, {
    cwd,
    ignore,
    signal,
    dot: true,
    expandDirectories: false,
    followSymbolicLinks: false,
  });
  return found.sort();
}

function isFolder(file: string): boolean {
  try {
    return statSync(file).isDirectory();
  } catch {
    return false;
  }
}

function hasXmlExtension(file: string): boolean {
  return EXTENSIONS.has(path.extname(file).slice(1).toLowerCase());
}
