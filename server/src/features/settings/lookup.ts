/**
 * The value that the user gave a setting, by its full name (`xylem.format.indent`, `xml.catalogs`), or `undefined`
 * when it is unset. It may be of any type. A default is never returned: it would hide Red Hat's counterpart.
 */
export type SettingLookup = (key: string) => unknown;
