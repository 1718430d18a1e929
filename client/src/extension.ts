import type { ExtensionContext } from "vscode";
import { registerEditCommands } from "./edit-commands";
import { registerEncodingHelp } from "./encoding";
import { registerFoldingStatus } from "./folding-status";
import { registerGuidance } from "./guidance/commands";
import { registerPath } from "./path";
import { registerPreviews } from "./preview";
import { registerRestructuring } from "./restructure/commands";
import { Results } from "./results/results";
import { registerResultsView } from "./results/results-view";
import { registerSearch } from "./search/commands";
import { History } from "./search/saved-queries";
import { Server } from "./server";
import { registerTable } from "./table/table-panel";
import { registerValidation } from "./validation/commands";

let server: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  server = new Server(context);
  const results = new Results(server);
  const services = { server, history: new History(context.workspaceState), extension: context.extensionUri };
  context.subscriptions.push(
    results,
    registerPreviews(),
    ...registerEditCommands(server),
    ...registerPath(server),
    ...registerEncodingHelp(),
    ...registerFoldingStatus(server),
    ...registerValidation(server),
    ...registerGuidance(context, server),
    ...registerSearch(services, results),
    ...registerRestructuring(services),
    ...registerResultsView(results),
    ...registerTable(context, server, results),
  );
  await server.start();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
