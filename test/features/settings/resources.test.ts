import { expect, test } from "vitest";
import { matchesPattern } from "../../../server/src/features/settings/file-patterns";
import { associationsFor, resourceSettings } from "../../../server/src/features/settings/resources";
import { outcome, sandbox } from "../../resources/fixtures";

const from = (settings: Record<string, unknown>) => (key: string) => settings[key];
const folder = "file:///w%20%5B1%5D";
const trusted = { folder, isTrusted: true };

test("our settings win, and Red Hat's serve where ours are unset or of the wrong type", () => {
  const theirs = { "xml.catalogs": ["c#.xml", 7], "xml.downloadExternalResources.enabled": false };
  expect(
    resourceSettings(from({ ...theirs, "xylem.catalogs": "x", "xylem.downloads.enabled": 1 }), trusted),
  ).toMatchObject({
    catalogs: [{ location: `${folder}/c%23.xml`, widensReads: true }],
    offline: true,
  });
  const ours = { "xylem.catalogs": [], "xylem.downloads.enabled": true, "xylem.limits.downloadMegabytes": -1 };
  expect(resourceSettings(from({ ...theirs, ...ours }), trusted)).toEqual({
    catalogs: [],
    allowRead: [],
    limits: {},
    offline: false,
  });
});

test("places may be relative, absolute, at home or made with a variable", () => {
  const lookup = from({ "xylem.allowRead": ["../a", "${workspaceFolder}/b", "/c", "D:\\e", "~/f", "file:///g%20h"] });
  const absolute = ["file:///c", "file:///d%3A/e", "~/f", "file:///g%20h"];
  expect(resourceSettings(lookup, trusted).allowRead).toEqual(["file:///a", `${folder}/b`, ...absolute]);
  expect(resourceSettings(lookup, { folder: undefined, isTrusted: true }).allowRead).toEqual(absolute);
});

test("settings that are not trusted map, but grant nothing", () => {
  const lookup = from({
    "xylem.catalogs": ["/c.xml"],
    "xylem.allowRead": ["/"],
    "http.proxy": "http://p",
    "http.noProxy": ["a"],
  });
  expect(resourceSettings(lookup, trusted)).toMatchObject({
    allowRead: ["file:///"],
    proxy: "http://p",
    noProxy: ["a"],
  });
  expect(resourceSettings(lookup, { folder, isTrusted: false })).toEqual({
    catalogs: [{ location: "file:///c.xml", widensReads: false }],
    allowRead: [],
    limits: {},
    offline: false,
  });
});

test.each([
  ["a.xml", true],
  ["*.xml", true],
  ["?.xml", true],
  ["**.xml", true],
  ["**/*.{xml,svg}", true],
  ["**{b.xml,a.xml}", true],
  ["src/**/a.xml", true],
  [".d (2)/*.xml", true],
  [".d (2)\\a.xml", true],
  ["/src/**", true],
  ["./src/**", true],
  ["${workspaceFolder}/src/**/*.xml", true],
  ["${fileDirname}/${fileBasenameNoExtension}.xml", true],
  ["/a.xml", false],
  ["src/*.xml", false],
  ["rc/**", false],
  ["A.xml", false],
  ["!b.xml", false],
  ["[", false],
])("the pattern %s matches: %s", (pattern, expected) => {
  expect(matchesPattern(pattern, { uri: `${folder}/src/.d%20(2)/a.xml`, folder })).toBe(expected);
});

test.each(["C:\\Work\\*.xml", "${workspaceFolder}/a.XML", "*.xml"])("on a drive, %s matches in any case", (pattern) => {
  expect(matchesPattern(pattern, { uri: "file:///c%3A/work/a.xml", folder: "file:///c%3A/work" })).toBe(true);
});

test("an association's schemas are ready for a loader", () => {
  const { open, uri } = sandbox({ "work/s/a.xsd": "relative", "work/C# %20/b.c.xsd": "beside" });
  const systemId = ["s/a.xsd", "${workspaceFolder}/s/a.xsd", null, "${fileDirname}/${fileBasenameNoExtension}.xsd"];
  const entries = [null, { pattern: "*.xml" }, { pattern: "*.svg", systemId: "x" }, { pattern: "*.xml", systemId }];
  const place = { uri: uri("work/C# %20/b.c.xml"), folder: uri("work") };
  const [association, ...others] = associationsFor(from({ "xml.fileAssociations": entries }), place);
  expect(others).toEqual([]);
  expect(association).toMatchObject({ setting: "xml.fileAssociations", pattern: "*.xml" });
  expect(association.schemas.map((schema) => outcome(open().loader, schema))).toEqual([
    "relative",
    "relative",
    "beside",
  ]);
  expect(associationsFor(from({ "xml.fileAssociations": entries, "xylem.fileAssociations": [] }), place)).toEqual([]);
});
