import { type Disposable, window, workspace } from "vscode";
import { command } from "../command";
import { DOWNLOAD_SCHEME, toServerUri } from "../downloads";
import { counted } from "../messages";
import type { Server } from "../server";
import { bindToSchema } from "./bind";
import { registerFileCommands } from "./files";
import { registerOversized } from "./oversized";
import { registerSchemaStatus } from "./schema-status";

export function registerValidation(server: Server): Disposable[] {
  return [
    ...registerSchemaStatus(server),
    ...registerFileCommands(server),
    ...registerOversized(server),
    command("xylem.bindSchema", (argument?: unknown) => bindToSchema(server, argument)),
    command("xylem.retryDownloads", () => server.request("xylem/retryDownloads", {})),
    command("xylem.clearCache", async () => {
      const removed = await server.request("xylem/clearCache", {});
      void window.showInformationMessage(`Removed ${counted(removed, "downloaded file")} from the cache.`);
    }),
    workspace.registerTextDocumentContentProvider(DOWNLOAD_SCHEME, {
      provideTextDocumentContent: (uri) => server.request("xylem/downloadedText", { url: toServerUri(uri) }),
    }),
  ];
}
