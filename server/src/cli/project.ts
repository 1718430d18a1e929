import path from "node:path";
import type { SettingLookup } from "../features/settings/lookup";
import { resourceSettings } from "../features/settings/resources";
import { pathToUri } from "../resources/node/paths";
import { type ResourceOptions, Resources } from "../resources/node/resources";
import { codecFor } from "../syntax/encoding/codecs";
import { unicodeWidth } from "../syntax/encoding/detect";
import type { CommonOptions } from "./options";
import { readSettings, settingsFolder } from "./settings";
import { CommandError } from "./status";
import { tellLine } from "./streams";

/** What the files under one `.vscode/settings.json` share, or those under none. */
export interface Project {
  /** The URI of the folder that holds `.vscode`. */
  readonly folder: string | undefined;
  readonly settings: SettingLookup;
  readonly resources: Resources;
}

export class Projects {
  private readonly folders = new Map<string, string | undefined>();
  private readonly projects = new Map<string | undefined, Promise<Project>>();

  constructor(private readonly options: CommonOptions) {
    const { encoding } = options;
    if (encoding !== undefined && unicodeWidth(encoding) === 0 && !codecFor(encoding)) {
      throw new CommandError(
        `The encoding "${encoding}" is not known. Try a name such as utf-8, utf-16 or windows-1252.`,
      );
    }
    // A catalog that the user names must be sound. One from the settings only earns a warning.
    if (!options.catalog) return;
    const faults = new Resources({ ...this.flags(), environment: {} }).catalogFaults();
    if (faults.length > 0) throw new CommandError(faults.join(" "));
  }

  /** Standard input counts as a file in the working directory. */
  of(file: string | undefined): Promise<Project> {
    const start = file === undefined ? process.cwd() : path.dirname(path.resolve(file));
    if (!this.folders.has(start)) this.folders.set(start, settingsFolder(start));
    const folder = this.folders.get(start);
    let project = this.projects.get(folder);
    if (!project) this.projects.set(folder, (project = this.open(folder)));
    return project;
  }

  private async open(location: string | undefined): Promise<Project> {
    const folder = location === undefined ? undefined : pathToUri(location);
    const settings: SettingLookup = location === undefined ? () => undefined : await readSettings(location);
    const configured = resourceSettings(settings, { folder, isTrusted: false });
    const flags = this.flags();
    const resources = new Resources({
      ...configured,
      ...flags,
      catalogs: [...flags.catalogs, ...(configured.catalogs ?? [])],
      limits: { ...configured.limits, ...this.options.limit },
      offline: this.options.offline === true || configured.offline,
    });
    if (configured.catalogs?.length) for (const fault of resources.catalogFaults()) tellLine(`warning: ${fault}`);
    return { folder, settings, resources };
  }

  private flags(): Required<Pick<ResourceOptions, "door" | "folders" | "catalogs" | "allowRead">> {
    const { catalog = [], allowRead = [] } = this.options;
    const catalogs = catalog.map((location) => ({ location, widensReads: true }));
    return { door: "command", folders: [process.cwd()], catalogs, allowRead };
  }
}
