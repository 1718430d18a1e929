#!/usr/bin/env -S node --import tsx
/** Takes the place of VS Code's executable for @vscode/test-electron, and runs the same tests in the browser host. */
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { runScript } from "../../../scripts/project";
import { Host, TRUST_EVERYTHING, windowAddress } from "./host";

/** Each test has a limit of its own. This one ends a VS Code that hangs outside them. */
const RUN_LIMIT_MS = 10 * 60_000;

runScript(async () => {
  setTimeout(() => process.exit(1), RUN_LIMIT_MS);
  const { values, positionals } = parseArgs({ strict: false });
  // Newer releases ignore the tests without this option. It hides notifications, so the UI tests go without.
  const host = await Host.start({ env: { VSCODE_OPTIONS: "enable-smoke-test-driver" } });
  host.server.configure(TRUST_EVERYTHING);
  const remote = (file: unknown): string =>
    `vscode-remote://${new URL(host.server.origin).host}${pathToFileURL(String(file)).pathname}`;

  const page = await host.newPage();
  // The workbench reports to these two functions if it finds them.
  await page.exposeFunction("codeAutomationLog", (_level: string, args: unknown[]) => {
    if (process.env.XYLEM_TEST_VERBOSE) console.log(...args);
  });
  await page.exposeFunction("codeAutomationExit", (status: number) => process.exit(status));
  page.on("crash", () => process.exit(1));
  await page.goto(
    windowAddress(positionals[0], {
      extensionDevelopmentPath: remote(values.extensionDevelopmentPath),
      extensionTestsPath: remote(values.extensionTestsPath),
    }),
  );
});
