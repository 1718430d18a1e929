import type { Limits } from "../syntax/limits";

/** What a message tells the user to do, in the terms of the door that they came through. */
export interface Advice {
  readonly allowRead: string;
  readonly catalog: string;
  /** Why nothing is downloaded, and how to change that. */
  readonly offline: string;
  readonly limit: Limits["control"];
}

/** `restricted` is the editor in a workspace that is not trusted. */
export type Door = "command" | "editor" | "restricted" | "library";

const EDITOR: Advice = {
  limit: (name) => `the setting xylem.limits.${name}`,
  allowRead: "add its folder to the setting xylem.allowRead",
  catalog: "map it to a local copy in a catalog (the setting xylem.catalogs)",
  offline: "downloads are turned off. Turn on the setting xylem.downloads.enabled",
};

export const ADVICE: Readonly<Record<Door, Advice>> = {
  command: {
    limit: (name) => `--limit ${name}=N`,
    allowRead: "pass its folder to --allow-read",
    catalog: "map it to a local copy in a catalog (--catalog)",
    offline: "downloads are turned off. Run once without --offline (and with xylem.downloads.enabled on)",
  },
  editor: EDITOR,
  restricted: {
    ...EDITOR,
    allowRead: `trust this workspace and ${EDITOR.allowRead}`,
    offline: "nothing is downloaded in Restricted Mode. Trust this workspace",
  },
  library: {
    limit: (name) => `the option limits.${name}`,
    allowRead: "add its folder to the option allowRead",
    catalog: "map it to a local copy in a catalog (the option catalogs)",
    offline: "downloads are turned off. Pass unplugged: false to Document.load or Schema.load",
  },
};
