/** What can be done at a cursor or a selection. It loads no other code. */
import { type OperationInfo, OPERATIONS, WRAPPER } from "../../edit/operations/table";

const plain = (title: string, help: string): OperationInfo => ({ title, help, values: [], html: false });

export const REFACTORINGS = {
  ...OPERATIONS,
  ensure: { ...OPERATIONS.ensure, values: [{ name: "path", kind: "key" }] },
  sort: { ...OPERATIONS.sort, help: "order the selected elements, or the children of the one at the cursor" },
  "move-up": plain("Move Up", "change places with the sibling before"),
  "move-down": plain("Move Down", "change places with the sibling after"),
  duplicate: plain("Duplicate", "put a copy after it"),
  "surround-with-tag": { ...plain("Surround with Tag", "put the selection in a new element"), values: [WRAPPER] },
  "surround-with-comment": plain("Surround with Comment", "turn the selection into a comment"),
  "surround-with-cdata": plain("Surround with CDATA", "turn the selection into a CDATA section"),
  escape: plain("Escape", "write the selection's markup characters as references"),
  unescape: plain("Unescape", "write the selection's references as characters"),
} as const satisfies Record<string, OperationInfo>;

export type RefactoringName = keyof typeof REFACTORINGS;

export const REFACTORING_NAMES = Object.keys(REFACTORINGS) as RefactoringName[];
