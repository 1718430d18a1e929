/** `npm start [-- --browser] [--port N]`: opens examples/ in VS Code, with the extension loaded. */
import path from "node:path";
import { parseArgs } from "node:util";
import { findOnPath, runCommand } from "./commands";
import { projectRoot, runScript } from "./project";
import { startCodeServer } from "./vscode/code-server";
import { packScratchVsix } from "./vsix";

const EXAMPLES = path.join(projectRoot, "examples");

function openOnDesktop(): void {
  const args = ["--new-window", `--extensionDevelopmentPath=${projectRoot}`, EXAMPLES];
  // On Windows `code` is a batch file, which only a shell can start.
  const shell = process.platform === "win32";
  runCommand("code", shell ? args.map((arg) => `"${arg}"`) : args, { shell });
  console.log("Opened examples/ in a new VS Code window.");
}

async function serveToBrowser(port: string): Promise<void> {
  if (!/^\d+$/.test(port) || Number(port) > 65535) throw new Error(`--port is "${port}". Expected 0 to 65535.`);
  const { origin, password } = await startCodeServer({ vsix: packScratchVsix(), folder: EXAMPLES, port: Number(port) });
  console.log(`VS Code is running with Xylem installed. Ctrl+C stops it.\n`);
  console.log(`  Address:  ${origin}/\n  Password: ${password}\n`);
}

runScript(async () => {
  const { values } = parseArgs({ options: { browser: { type: "boolean" }, port: { type: "string" } } });
  if (values.browser || values.port !== undefined || !findOnPath("code")) await serveToBrowser(values.port ?? "0");
  else openOnDesktop();
});
