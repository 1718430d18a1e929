import { Console } from "node:console";
import { createConnection } from "vscode-languageserver/node";
import { startServer } from "./server";

/** Serves one client on standard input and output, and ends the process when that client leaves. */
export function serveStdio(): void {
  // Standard output carries the protocol, so nothing else may be written there.
  globalThis.console = new Console(process.stderr);
  // A fault in work that no request waits for must not cost the user every open document.
  process.on("uncaughtException", (error) => console.error(error));
  for (const pipe of [process.stdout, process.stderr]) pipe.on("error", () => process.exit(1));
  startServer(createConnection(process.stdin, process.stdout));
}

if (require.main === module) serveStdio();
