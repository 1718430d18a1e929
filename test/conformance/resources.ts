import path from "node:path";
import { Resources } from "../../server/src/resources/node/resources";

/** What a suite's cases may read: its folder and its catalog, with no download and no cache. */
export function suiteResources(folder: string, catalog?: string): Resources {
  return new Resources({
    door: "command",
    folders: [folder],
    offline: true,
    catalogs: catalog ? [{ location: path.resolve(folder, catalog), widensReads: true }] : [],
    environment: {},
    cacheFolder: path.join(folder, "no-cache"),
  });
}
