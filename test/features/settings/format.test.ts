import { expect, test } from "vitest";
import { formatOptions, type FormatSources, isFormatEnabled } from "../../../server/src/features/settings/format";
import { DEFAULT_OPTIONS } from "../../../server/src/format/options";

const lookup = (values: Record<string, unknown>) => (key: string) => values[key];
const fromSettings = (values: Record<string, unknown>) => formatOptions({ settings: lookup(values) });

test("nothing given means the defaults", () => {
  expect(formatOptions({})).toEqual(DEFAULT_OPTIONS);
  expect(formatOptions({ flags: { indent: undefined } })).toEqual(DEFAULT_OPTIONS);
});

test.each(["xylem", "xml"])("reads every %s setting", (prefix) => {
  const same = {
    maxLineWidth: 80,
    splitAttributes: "force",
    splitAttributesIndentSize: 1,
    preserveAttributeLineBreaks: false,
    closingBracketNewLine: true,
    emptyElements: "expand",
    spaceBeforeEmptyCloseTag: true,
    preservedNewlines: 0,
    preserveSpace: ["code"],
  };
  const values = Object.entries({ ...same, enforceQuoteStyle: "preferred", enabled: false });
  const settings = lookup({
    ...Object.fromEntries(values.map(([name, value]) => [`${prefix}.format.${name}`, value])),
    [`${prefix}.preferences.quoteStyle`]: "single",
  });
  expect(formatOptions({ settings })).toEqual({ ...DEFAULT_OPTIONS, ...same, quoteStyle: "single" });
  expect(isFormatEnabled(settings)).toBe(false);
});

test("ours wins over Red Hat's, unless its type is wrong", () => {
  expect(fromSettings({ "xylem.format.maxLineWidth": 0, "xml.format.maxLineWidth": 80 }).maxLineWidth).toBe(0);
  expect(fromSettings({ "xylem.format.maxLineWidth": "9", "xml.format.maxLineWidth": 80 }).maxLineWidth).toBe(80);
});

test.each([null, "4", "constructor", -1, 1.5, {}, NaN])("ignores %j", (value) => {
  expect(formatOptions({ settings: () => value })).toEqual(DEFAULT_OPTIONS);
  expect(isFormatEnabled(() => value)).toBe(true);
});

test("a quote style counts only when it is enforced", () => {
  expect(fromSettings({ "xml.preferences.quoteStyle": "single" }).quoteStyle).toBe("preserve");
  expect(fromSettings({ "xml.format.enforceQuoteStyle": "preferred" }).quoteStyle).toBe("double");
});

test.each([
  ["splitNewLine", "force-expand-multiline", 0],
  [true, "force-expand-multiline", 0],
  ["alignWithFirstAttr", "force-aligned", 0],
  ["auto", "auto", 100],
])("splitAttributes %j", (value, splitAttributes, maxLineWidth) => {
  expect(fromSettings({ "xml.format.splitAttributes": value })).toMatchObject({ splitAttributes, maxLineWidth });
});

const spaces = { tabSize: 3, insertSpaces: true };
const tabs = { tabSize: 3, insertSpaces: false };
const settings = lookup({ "xylem.format.indent": 5 });

test.each<[FormatSources, number | "tab"]>([
  [{ editor: spaces }, 3],
  [{ editor: tabs }, "tab"],
  [{ settings: lookup({ "editor.tabSize": 8 }) }, 8],
  [{ settings: lookup({ "editor.insertSpaces": false }) }, "tab"],
  [{ editor: spaces, settings: lookup({ "editor.tabSize": 8 }) }, 3],
  [{ editor: spaces, editorConfig: { indent_size: 4 } }, 4],
  [{ editor: spaces, editorConfig: { indent_style: "Tab", indent_size: 4 } }, "tab"],
  [{ editor: tabs, editorConfig: { indent_style: "space" } }, 3],
  [{ editorConfig: { indent_size: 1e9 } }, 2],
  [{ editor: tabs, editorConfig: { indent_size: 4 }, settings }, 5],
  [{ editorConfig: { indent_size: 4 }, settings, flags: { indent: 0 } }, 0],
])("the indent of %j is %j", (sources, indent) => expect(formatOptions(sources).indent).toBe(indent));

test("reads the other .editorconfig properties", () => {
  const editorConfig = { tab_width: 8, max_line_length: 90, insert_final_newline: true, end_of_line: "crlf" };
  expect(formatOptions({ editorConfig })).toMatchObject({
    tabWidth: 8,
    maxLineWidth: 90,
    insertFinalNewline: true,
    newline: "\r\n",
  });
});
