import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { readDocument } from "../../server/src/syntax/document";
import { findDamage } from "../../server/src/syntax/encoding/damage";
import { encode } from "../../server/src/syntax/encoding/encode";
import { fileKind } from "../../server/src/syntax/file-kind";

const declaring = (name, text) => `<?xml version="1.0" encoding="${name}"?><a>${text}</a>`;
const read = (content, encoding?) => readDocument({ uri: "file:///a.xml", content }, { encoding });

test.each([
  ["UTF-8", "utf8", true, "é🙂"],
  ["UTF-16", "utf16le", true, "é🙂"],
  ["UTF-16", "utf16be", false, "é🙂"],
  ["UTF-32", "utf32be", true, "é🙂"],
  ["ISO-8859-1", "latin1", false, "é"],
  ["windows-1252", "cp1252", false, "€"],
  ["Shift_JIS", "sjis", false, "表示"],
  ["GBK", "gbk", false, "汉字"],
])("reads %s as %s, and writes the same bytes", (name, codec, addBOM, text) => {
  const bytes = iconv.encode(declaring(name, text), codec, { addBOM });
  const { tree, problems, encoding } = read(bytes);
  expect([problems, tree.value(tree.root)]).toEqual([[], text]);
  expect(Buffer.from(encode(tree.text.content, encoding))).toEqual(bytes);
});

test.each([
  [Buffer.from("<a>caf\xe9</b>", "latin1"), "The byte 0xE9 is not valid UTF-8, which a file is when it declares no"],
  [Buffer.from(declaring("UTF-16", "")), "The declaration says UTF-16, but the file is saved as UTF-8"],
  [Buffer.from(`\ufeff${declaring("UTF-8", "")}`, "utf16le"), "says UTF-8, but the file is saved as UTF-16LE"],
  [Buffer.from(declaring("ISO-8859-1", "é")), "the bytes look like UTF-8"],
  [Buffer.from(declaring("US-ASCII", "\xe9"), "latin1"), "not valid US-ASCII"],
  [Buffer.from(declaring("windows-1252", "\x81"), "latin1"), "not valid windows-1252"],
  [Buffer.from(declaring("klingon", "")), 'The encoding "klingon" is not known'],
])("names the cause, and nothing else: %#", (bytes, message) => {
  expect(read(bytes).problems.map((problem) => problem.message)).toEqual([expect.stringContaining(message)]);
});

test("an encoding that is asked for wins over the declaration", () => {
  const { tree, problems } = read(Buffer.from(declaring("UTF-8", "\xe9"), "latin1"), "latin1");
  expect([problems, tree.value(tree.root)]).toEqual([[], "é"]);
});

test("refuses to write a character that the encoding lacks", () => {
  expect(() => encode(Buffer.from("€"), { name: "ISO-8859-1", bom: false })).toThrow(
    "cannot hold the character U+20AC",
  );
});

test("tells an editor's misreading from a user's edit", () => {
  const text = declaring("ISO-8859-1", "café");
  const disk = Buffer.from(text, "latin1");
  expect(findDamage(disk.toString("utf8"), disk).message).toContain("Reopen it with the encoding ISO-8859-1");
  expect(findDamage(iconv.decode(disk, "koi8-r"), disk).code).toBe("wrong-encoding");
  expect(findDamage(text, disk)).toBeUndefined();
  expect(findDamage(text.replace("café", "thé, <b/>"), disk)).toBeUndefined();
});

test.each([
  ["go.mod", "module example.org/m", "other"],
  ["a.MOD", "<!-- c --><!ELEMENT a ANY>", "dtd"],
  ["board.sch", "EESchema Schematic File", "other"],
  ["Info.plist", "bplist00", "other"],
  ["Info.plist", "\ufeff<?xml", "document"],
  ["notes.xml", "plain words", "document"],
])("%s that starts with %j is %s", (name, head, kind) => {
  expect(fileKind(name, head)).toBe(kind);
});
