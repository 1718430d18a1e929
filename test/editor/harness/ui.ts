/** What the tests in ui/ import. They work VS Code by keyboard and mouse, with the .vsix installed. */
import path from "node:path";
import { projectRoot } from "../../../scripts/project";
import { packScratchVsix } from "../../../scripts/vsix";
import { Host } from "./host";
import { runInTurn, type Tally } from "./tally";
import { type WindowOptions, Workbench } from "./workbench";

export { eventually } from "./eventually";
export type { Workbench };

type Body = (workbench: Workbench) => Promise<void>;

const tests: { name: string; body: Body; options: WindowOptions }[] = [];

/** Each test gets a new window on a new folder. */
export function test(name: string, body: Body, options: WindowOptions = {}): void {
  tests.push({ name, body, options });
}

/** For a script of one's own: runs `body` in a new VS Code with what is in dist/ now. */
export async function withWorkbench(body: Body, options: WindowOptions = {}): Promise<void> {
  const host = await Host.start({ vsix: packScratchVsix() });
  await inNewWindow(host, "script", body, options).finally(() => host.stop());
}

export async function runUiTests(files: readonly string[], name: string): Promise<Tally> {
  for (const file of files) await import(file);
  const chosen = tests.filter((each) => each.name.includes(name));
  if (chosen.length === 0) return { passed: 0, failed: 0 };
  const host = await Host.start({ vsix: packScratchVsix() });
  return runInTurn(
    chosen.map((each) => ({ name: each.name, run: () => inNewWindow(host, each.name, each.body, each.options) })),
  ).finally(() => host.stop());
}

async function inNewWindow(host: Host, name: string, body: Body, options: WindowOptions): Promise<void> {
  const workbench = await Workbench.open(host, options);
  try {
    await body(workbench);
  } catch (error) {
    const picture = path.join(projectRoot, ".cache/failures", `${name.replace(/\W+/g, "-")}.png`);
    await workbench.screenshot(picture).then(
      () => console.log(`        The window at the failure: ${picture}`),
      () => console.log("        The window no longer answers."),
    );
    throw error;
  } finally {
    await workbench.close();
  }
}
