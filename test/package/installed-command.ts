import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { createMessageConnection } from "vscode-languageserver/node";
import manifest from "../../package.json";
import { runCommand } from "../../scripts/commands";
import { scratchFolder } from "../../scripts/scratch";
import { writeFileIn } from "../editor/harness/files";

/** Uses each part of the command that lies in a file of its own, far from the project's node_modules. */
export async function assertCommandWorks(command: string): Promise<void> {
  const cwd = scratchFolder();
  const xylem = (...args: string[]) => runCommand(command, args, { cwd });
  assert.equal(xylem("--version").trim(), manifest.version);

  writeFileIn(cwd, "broken.xml", "<a><b></a>");
  assert.equal(spawnSync(command, ["validate", "broken.xml"], { cwd }).status, 1);

  writeFileIn(cwd, "tree.xml", Buffer.from('<?xml version="1.0" encoding="Shift_JIS"?><a>\x96\xd8</a>', "latin1"));
  assert.equal(xylem("query", "string(/a)", "tree.xml"), "木\n");

  writeFileIn(cwd, ".editorconfig", "root = true\n[*.xml]\nindent_style = tab\n");
  writeFileIn(cwd, "tight.xml", "<a><b/></a>\n");
  assert.equal(xylem("format", "tight.xml"), "<a>\n\t<b/>\n</a>\n");

  assert.equal(await countOverLsp(command, cwd, "<a><b/><b/></a>", "//b"), 2);
}

async function countOverLsp(command: string, cwd: string, text: string, expression: string) {
  const server = spawn(command, ["lsp", "--stdio"], { cwd, stdio: ["pipe", "pipe", "inherit"] });
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.onClose(() => connection.dispose());
  connection.listen();
  try {
    const uri = "untitled:list.xml";
    await connection.sendRequest("initialize", { processId: process.pid, rootUri: null, capabilities: {} });
    await connection.sendNotification("initialized", {});
    await connection.sendNotification("textDocument/didOpen", {
      textDocument: { uri, languageId: "xml", version: 1, text },
    });
    const result: { count: number } = await connection.sendRequest("xylem/query", {
      textDocument: { uri },
      expression,
    });
    return result.count;
  } finally {
    server.kill();
  }
}
