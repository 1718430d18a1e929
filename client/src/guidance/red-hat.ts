import { commands, type Disposable, extensions, type Memento, window, workspace } from "vscode";
import { reportingErrors } from "../command";
import { userSettings } from "../settings";

const RED_HAT = "redhat.vscode-xml";
const TOLD_KEY = "xylem.toldOfRedHat";
const SHOW = "Show That Extension";
const SILENCE = "Turn Its Validation Off";

/** If Red Hat's extension is enabled, it starts on the same files. Says once how to avoid doubled problems. */
export function noticeRedHat(state: Memento): Disposable {
  const look = (): void => {
    if (state.get(TOLD_KEY) || !extensions.getExtension(RED_HAT) || !bothValidate()) return;
    void state.update(TOLD_KEY, true);
    void reportingErrors(tell);
  };
  look();
  return extensions.onDidChange(look);
}

function bothValidate(): boolean {
  return ["xml", "xylem"].every((section) => userSettings(`${section}.validation.enabled`, undefined, []) !== false);
}

async function tell(): Promise<void> {
  const message =
    "Red Hat's XML extension is enabled too, so problems are listed twice. Disable it, and Xylem goes on reading its settings; or turn off only its validation.";
  const choice = await window.showInformationMessage(message, SHOW, SILENCE);
  if (choice === SHOW) await commands.executeCommand("extension.open", RED_HAT);
  if (choice !== SILENCE) return;
  // Ours comes first: while it is unset, it follows theirs.
  await workspace.getConfiguration().update("xylem.validation.enabled", true, true);
  await workspace.getConfiguration().update("xml.validation.enabled", false, true);
}
