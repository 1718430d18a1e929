import { expect } from "vitest";
import { RenameRefusal } from "../../../server/src/features/navigation/navigation";
import { workspace } from "./workspace";

export function checkDefinition(files, catalog?) {
  const { definition, expected } = workspace(files, catalog);
  expect(definition()).toEqual(expected("[$1]"));
}

/** The marked places are the references, and a rename changes them and nothing else. */
export function checkRename(files, newName = "new", written = newName) {
  const { references, rename, expected } = workspace(files);
  expect(references()).toEqual(expected("[$1]"));
  expect(rename(newName)).toEqual(expected(() => written));
}

export function checkRefusal(files, newName: string, message: string | RegExp) {
  const { rename } = workspace(files);
  expect(() => rename(newName)).toThrow(RenameRefusal);
  expect(() => rename(newName)).toThrow(message);
}
