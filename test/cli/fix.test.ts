import { statSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { ORDER, XSD } from "../features/fixes/orders";
import { Folder, piped, utf16 } from "./command";

test("writes the safe fixes, lists them, and reports what remains", async () => {
  const unsure = ORDER.replace("1.50", "1,500");
  const folder = new Folder({ ...XSD, "a.xml": unsure.replace('"true"', '"True"') });
  const { status, stdout, stderr } = await folder.run(["validate", "--fix", "--schema", "schema.xsd", "a.xml"]);
  expect(String(folder.read("a.xml"))).toBe(unsure);
  expect(stderr).toBe(
    'a.xml:5:28 fixed  Change "True" to "true"  xsd(invalid-value)\nApplied 1 fix to 1 file. 1 error in 1 file.\n',
  );
  expect(stdout).toMatch(/^a\.xml:7:12 error .*"1,500"/);
  expect(status).toBe(1);
});

test("keeps the encoding, byte-order mark and line ends, and leaves a sound file untouched", async () => {
  const latin = (text) => Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>\r\n<a>é ${text}</a>`, "latin1");
  const wide = (end) => utf16(`<a>\r\n  <b>\r\n    <é/>\r\n${end}</a>\r\n`);
  const folder = new Folder({ "latin.xml": latin("&euro;"), "wide.xml": wide(""), "sound.xml": "<a/>" });
  const { ino } = statSync(path.join(folder.path, "sound.xml"));
  const { status, stdout } = await folder.run(["validate", "--fix", "--format", "json", "."]);
  expect([status, stdout]).toEqual([0, "[]\n"]);
  expect(folder.read("latin.xml")).toEqual(latin("&#8364;"));
  expect(folder.read("wide.xml")).toEqual(wide("  </b>\r\n"));
  expect(statSync(path.join(folder.path, "sound.xml")).ino).toBe(ino);
});

test("refuses a file that does not decode, and goes on", async () => {
  const bytes = Buffer.from("<a>é & b</a>", "latin1");
  const folder = new Folder({ "a.xml": bytes, "b.xml": "<a>&</a>" });
  const { status, stderr } = await folder.run(["validate", "--fix", "a.xml", "b.xml"]);
  expect(stderr).toMatch(/Cannot fix a\.xml\. The byte 0xE9 is not valid UTF-8/);
  expect([status, folder.read("a.xml"), String(folder.read("b.xml"))]).toEqual([2, bytes, "<a>&amp;</a>"]);
});

test("prints standard input, and nothing else, to standard output", async () => {
  const { status, stdout, stderr } = await piped('<a b="1" b="2">&</a>', "validate", "--fix");
  expect([status, stdout]).toEqual([1, '<a b="1" b="2">&amp;</a>']);
  expect(stderr).toMatch(/-:1:16 fixed .*\n-:1:10 error .*given twice/);
  expect(await piped("<a/>", "validate", "--fix", "-")).toMatchObject({ status: 0, stdout: "<a/>" });
  expect(await piped("<a/>", "validate", "--fix", "--format", "json")).toMatchObject({ status: 2, stdout: "" });
});
