import type { Disposable, ExtensionContext } from "vscode";
import { command } from "../command";
import type { Server } from "../server";
import { fixAll } from "./fix-all";
import { generateSample } from "./generate-sample";
import { generateSchema } from "./generate-schema";
import { noticeRedHat } from "./red-hat";
import { registerTags } from "./tags";

/** The guidance for which the protocol has no request. The language client does the rest. */
export function registerGuidance(context: ExtensionContext, server: Server): Disposable[] {
  return [
    ...registerTags(server),
    noticeRedHat(context.globalState),
    command("xylem.fixAll", (argument?: unknown) => fixAll(server, argument)),
    command("xylem.generateSchema", (argument?: unknown, selected?: unknown) =>
      generateSchema(server, argument, selected),
    ),
    command("xylem.generateSample", (argument?: unknown) => generateSample(server, argument)),
  ];
}
