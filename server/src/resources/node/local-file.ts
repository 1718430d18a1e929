import { readFileSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import { LoadError } from "../../syntax/loader";
import { errorCode, fileErrorCause } from "./file-errors";

/** A path with its symbolic links resolved, as far as it exists. */
export function realPath(file: string): string {
  for (let existing = file; ; existing = path.dirname(existing)) {
    try {
      return path.join(realpathSync.native(existing), path.relative(existing, file));
    } catch {
      if (existing === path.dirname(existing)) return file;
    }
  }
}

export function isRegularFile(file: string): boolean {
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/**
 * A device or a pipe is never opened: reading one may not end.
 * @throws LoadError, which calls the file `name`
 */
export function readRegularFile(file: string, name = file): Uint8Array {
  let cause: string;
  let isMissing = false;
  try {
    // A path whose links the read policy could not resolve (too long, say) may still open, so it must fail here.
    const status = statSync(realpathSync.native(file));
    if (status.isFile()) return readFileSync(file);
    cause = status.isDirectory() ? "it is a folder" : "it is not a regular file";
  } catch (error) {
    cause = fileErrorCause(error);
    isMissing = ["ENOENT", "ENOTDIR"].includes(errorCode(error));
  }
  throw new LoadError(isMissing ? "missing" : "unreadable", `Cannot read ${name}: ${cause}.`);
}
