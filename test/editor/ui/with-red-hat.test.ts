/** The stand-in stays installed, so this file's name sorts last. */
import assert from "node:assert/strict";
import path from "node:path";
import { createVSIX } from "@vscode/vsce";
import { eventually, test } from "../harness/ui";
import { expectNotification, expectStatus } from "./search-box";

const STAND_IN = {
  publisher: "redhat",
  name: "vscode-xml",
  version: "0.0.1",
  engines: { vscode: "^1.91.0" },
  extensionKind: ["workspace"],
  contributes: { configuration: { properties: { "xml.validation.enabled": { type: "boolean", default: true } } } },
  files: ["package.json"],
};

test("with Red Hat's extension enabled too, says how to avoid doubled problems, and keeps its own", async (workbench) => {
  workbench.writeFile("stand-in/package.json", JSON.stringify(STAND_IN));
  const packagePath = path.join(workbench.folder, "stand-in.vsix");
  const cwd = path.join(workbench.folder, "stand-in");
  await createVSIX({ cwd, packagePath, dependencies: false, allowMissingRepository: true, skipLicense: true });
  await workbench.openFile("a.xml", "<a>&</a>");
  await expectStatus(workbench, /\/a/);
  assert.deepEqual(await workbench.notifications(), []);

  // The newest VS Code lacks the menu item in a window that has just opened.
  await workbench.runCommand("View: Show Extensions");
  await workbench.runCommand("View: Show Explorer");
  await workbench.page.getByRole("treeitem", { name: "stand-in.vsix" }).click({ button: "right" });
  const install = workbench.page.getByRole("menuitem", { name: "Install Extension VSIX" });
  await install.hover();
  await workbench.press("Enter");
  await expectNotification(workbench, /Red Hat's XML extension is enabled too/);
  await workbench.page.getByRole("button", { name: "Turn Its Validation Off" }).click();
  await workbench.runCommand("Preferences: Open User Settings (JSON)");
  await eventually(async () => {
    await workbench.press("Control+End");
    assert.match(
      await workbench.editorText(),
      /"xylem\.validation\.enabled": true,\s*"xml\.validation\.enabled": false/,
    );
  });
});
