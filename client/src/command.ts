import { commands, type Disposable, window } from "vscode";
import { messageOf, withoutLinks } from "./messages";

/** Registers a command whose errors reach the user as they are worded. */
export function command<Arguments extends unknown[]>(id: string, run: (...args: Arguments) => unknown): Disposable {
  return commands.registerCommand(id, (...args: Arguments) => reportingErrors(() => run(...args)));
}

export async function reportingErrors(run: () => unknown): Promise<unknown> {
  try {
    return await run();
  } catch (error) {
    void window.showErrorMessage(withoutLinks(messageOf(error)));
    return undefined;
  }
}

/** Sets a key for the `when` clauses of package.json. */
export function setContext(key: string, value: boolean): void {
  void commands.executeCommand("setContext", key, value);
}
