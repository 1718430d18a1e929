import type { Disposable } from "vscode";
import { command } from "../command";
import type { SearchServices } from "../search/search-box";
import { registerComparison } from "./compare";
import { editAtCursor, editMatches } from "./edit";
import { editWorkspace } from "./edit-workspace";
import { registerTransform } from "./transform";

export function registerRestructuring(services: SearchServices): Disposable[] {
  const { server } = services;
  return [
    command("xylem.refactor", (argument?: unknown) => editAtCursor(server, argument)),
    command("xylem.moveUp", () => editAtCursor(server, { operation: "move-up" })),
    command("xylem.moveDown", () => editAtCursor(server, { operation: "move-down" })),
    command("xylem.surroundWithTag", () => editAtCursor(server, { operation: "surround-with-tag" })),
    command("xylem.editMatches", (argument?: unknown) => editMatches(services, argument)),
    command("xylem.editWorkspace", (argument?: unknown) => editWorkspace(services, argument)),
    ...registerComparison(server),
    ...registerTransform(server),
  ];
}
