const CAUSES = new Map([
  ["ENOENT", "it does not exist"],
  ["ENOTDIR", "a part of its path is not a folder"],
  ["EISDIR", "it is a folder"],
  ["EACCES", "permission is denied"],
  ["EPERM", "permission is denied"],
  ["EBUSY", "another program is using it"],
  ["ELOOP", "its symbolic links form a loop"],
  ["ENAMETOOLONG", "its name is too long"],
  ["ENOSPC", "the disk is full"],
  ["EDQUOT", "the disk quota is used up"],
  ["EFBIG", "it is larger than the system allows"],
  ["EROFS", "the file system is read-only"],
  ["ERR_FS_FILE_TOO_LARGE", "it is larger than 2 GB"],
  ["ERR_INVALID_ARG_VALUE", "its name is not a valid file name"],
]);

export function errorCode(error: unknown): string {
  return typeof error === "object" && error !== null && "code" in error ? String(error.code) : "";
}

/** Why a file could not be read or written, as a clause to follow "Cannot read FILE: ". */
export function fileErrorCause(error: unknown): string {
  return CAUSES.get(errorCode(error)) ?? (error instanceof Error ? error.message : String(error));
}
