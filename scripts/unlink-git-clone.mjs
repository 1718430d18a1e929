// For `npm install --global GIT_URL`, npm prepares a temporary clone with a second `npm install`, which inherits
// --global and so links the clone into the global folder. npm then unpacks the package through that link and deletes
// the clone, which leaves a dead link and no command. This puts back the empty folder that npm means to unpack into.
import { existsSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const projectRoot = realpathSync(fileURLToPath(new URL("..", import.meta.url)));
const prefix = process.env.npm_config_global_prefix;

if (prefix !== undefined && path.basename(projectRoot).startsWith("git-clone")) {
  const { name } = JSON.parse(readFileSync(path.join(projectRoot, "package.json"), "utf8"));
  const installed = path.join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", name);
  if (existsSync(installed) && realpathSync(installed) === projectRoot) {
    unlinkSync(installed);
    mkdirSync(installed);
  }
}
