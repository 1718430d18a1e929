import path from "node:path";
import { runCommand } from "./commands";
import { projectRoot } from "./project";
import { scratchFolder } from "./scratch";

/** Packs what is in dist/ now, as `npm run package` does, into a file that lasts as long as this process. */
export function packScratchVsix(): string {
  const vsix = path.join(scratchFolder(), "xylem.vsix");
  runCommand("npm", ["run", "--silent", "vsix", "--", vsix], { cwd: projectRoot });
  return vsix;
}
