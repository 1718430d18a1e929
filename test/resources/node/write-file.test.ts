import * as fs from "node:fs";
import { expect, test, vi } from "vitest";
import { writeFileAtomically } from "../../../server/src/resources/node/write-file";
import { sandbox } from "../fixtures";

vi.mock("node:fs", { spy: true });

test("replaces a file, keeping its mode and leaving nothing behind", () => {
  const { at } = sandbox();
  fs.chmodSync(at("work/doc.xml"), 0o764);
  const { mode } = fs.statSync(at("work/doc.xml"));
  writeFileAtomically(at("work/doc.xml"), Uint8Array.of(0xff, 0xfe));
  expect([...fs.readFileSync(at("work/doc.xml"))]).toEqual([0xff, 0xfe]);
  expect(fs.statSync(at("work/doc.xml")).mode).toBe(mode);
  expect(fs.readdirSync(at("work"))).toEqual(["doc.xml"]);
});

test.each(["doc.xml", "new.xml"])("writes through a symbolic link to %s", (name) => {
  const { at } = sandbox();
  fs.symlinkSync(`work/${name}`, at("link.xml"));
  writeFileAtomically(at("link.xml"), "new");
  expect(fs.lstatSync(at("link.xml")).isSymbolicLink()).toBe(true);
  expect(fs.readFileSync(at(`work/${name}`), "utf8")).toBe("new");
});

test("names the cause of a refusal", () => {
  const { at } = sandbox();
  fs.chmodSync(at("work/doc.xml"), 0o444);
  fs.symlinkSync("loop", at("loop"));
  const write = (name: string) => () => writeFileAtomically(at(name), "new");
  expect(write("work/doc.xml")).toThrow(`Cannot write ${at("work/doc.xml")}: it is read-only.`);
  expect(write("work")).toThrow("it is a folder");
  expect(write("gone/a.xml")).toThrow("its folder does not exist");
  expect(write("loop")).toThrow("its symbolic links form a loop");
  expect(fs.readFileSync(at("work/doc.xml"), "utf8")).toBe("<a/>");
});

test.each(["writeFileSync", "fsyncSync", "renameSync"] as const)(
  "a full disk in %s leaves the old file alone",
  (step) => {
    const { at } = sandbox();
    vi.mocked(fs[step]).mockImplementationOnce(() => {
      throw Object.assign(new Error(), { code: "ENOSPC" });
    });
    expect(() => writeFileAtomically(at("work/doc.xml"), "new")).toThrow("the disk is full");
    expect(fs.readFileSync(at("work/doc.xml"), "utf8")).toBe("<a/>");
    expect(fs.readdirSync(at("work"))).toEqual(["doc.xml"]);
  },
);
