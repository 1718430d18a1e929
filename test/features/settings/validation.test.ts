import { expect, test } from "vitest";
import { validationSettings } from "../../../server/src/features/settings/validation";

function settingsFor(name: string, settings: Record<string, unknown>) {
  return validationSettings((key) => settings[key], { uri: `file:///w/${name}`, folder: "file:///w" });
}

const defaults = { enabled: true, noGrammar: "ignore", xInclude: false, xsdVersion: undefined, maxProblems: 1000 };

test.each([undefined, null, "yes", 0, [7], {}])("the value %j leaves the defaults", (value) => {
  expect(validationSettings(() => value, { uri: "file:///a.xml", folder: undefined })).toEqual(defaults);
});

test("ours win over Red Hat's", () => {
  const settings = {
    "xml.validation.enabled": false,
    "xml.validation.noGrammar": "hint",
    "xml.validation.xInclude.enabled": true,
    "xylem.validation.noGrammar": "error",
    "xylem.validation.xsdVersion": "1.1",
    "xylem.validation.maxProblems": 5,
  };
  const expected = { enabled: false, noGrammar: "error", xInclude: true, xsdVersion: "1.1", maxProblems: 5 };
  expect(settingsFor("a.xml", settings)).toEqual(expected);
});

test("the first matching filter overrides what it sets", () => {
  const settings = {
    "xylem.validation.noGrammar": "warning",
    "xylem.validation.xsdVersion": "1.0",
    "xml.validation.filters": [
      { enabled: false },
      { pattern: "**.exsd", enabled: false },
      { pattern: "**{.project,a.exsd}", noGrammar: "ignore", xInclude: { enabled: true }, xsdVersion: "auto" },
    ],
  };
  expect(settingsFor("x/a.exsd", settings)).toMatchObject({ enabled: false, noGrammar: "warning", xsdVersion: "1.0" });
  expect(settingsFor("x/.project", settings)).toEqual({ ...defaults, xInclude: true });
  expect(settingsFor("a.xml", settings)).toMatchObject({ enabled: true, noGrammar: "warning" });
});
