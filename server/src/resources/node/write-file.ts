import * as fs from "node:fs";
import path from "node:path";
import { errorCode, fileErrorCause } from "./file-errors";

/** The message is a whole sentence that names the file and the cause. The file is as it was. */
export class WriteError extends Error {
  override readonly name = "WriteError";
}

const ANY_WRITE_BIT = 0o222;
const PERMISSION_BITS = 0o7777;

/**
 * Creates or replaces a file in one step: whatever happens, it holds the old content or the new, whole. It keeps its
 * mode and, where the system allows, its owner. A symbolic link stays, and the file that it leads to is replaced.
 * @throws WriteError
 */
export function writeFileAtomically(file: string, content: Uint8Array | string): void {
  try {
    const target = followLinks(path.resolve(file));
    const old = fs.statSync(target, { throwIfNoEntry: false });
    if (old) checkWritable(target, old);
    replace(target, content, old);
  } catch (error) {
    const cause = errorCode(error) === "ENOENT" ? "its folder does not exist" : fileErrorCause(error);
    throw new WriteError(`Cannot write ${file}: ${cause}.`, { cause: error });
  }
}

/** Also follows a link whose target does not exist yet. A loop of links is an error of `realpath`. */
function followLinks(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch (error) {
    if (errorCode(error) !== "ENOENT") throw error;
    if (!fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) return file;
    return followLinks(path.resolve(fs.realpathSync.native(path.dirname(file)), fs.readlinkSync(file)));
  }
}

/** A rename needs no permission on the file itself, and would replace a device too. */
function checkWritable(file: string, status: fs.Stats): void {
  if (!status.isFile()) throw new Error(status.isDirectory() ? "it is a folder" : "it is not a regular file");
  if ((status.mode & ANY_WRITE_BIT) === 0) throw new Error("it is read-only");
  fs.accessSync(file, fs.constants.W_OK);
}

function replace(file: string, content: Uint8Array | string, old: fs.Stats | undefined): void {
  const temporary = path.join(path.dirname(file), `.xylem-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  const descriptor = fs.openSync(temporary, "wx", old ? 0o600 : 0o666);
  try {
    try {
      fs.writeFileSync(descriptor, content);
      if (old) copyOwnerAndMode(descriptor, old);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(temporary, file);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

function copyOwnerAndMode(descriptor: number, old: fs.Stats): void {
  // Only root may give a file away, a member may still keep its group, and some file systems know neither.
  whereSupported(() => fs.fchownSync(descriptor, -1, old.gid));
  whereSupported(() => fs.fchownSync(descriptor, old.uid, -1));
  whereSupported(() => fs.fchmodSync(descriptor, old.mode & PERMISSION_BITS));
}

function whereSupported(change: () => void): void {
  try {
    change();
  } catch (error) {
    if (!["EPERM", "EINVAL", "ENOTSUP", "ENOSYS"].includes(errorCode(error))) throw error;
  }
}
