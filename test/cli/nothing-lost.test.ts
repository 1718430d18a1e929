import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, lstatSync, readdirSync, symlinkSync, watch } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { COMMAND, Folder } from "./command";

const list = (count: number, line: string) => `<r>${line.repeat(count)}\n</r>\n`;
const WRITERS = [["format"], ["remove", "//b"], ["edit", "rename", "//b", "c"]];

test("--write that is killed as it starts writing leaves the old file or the new", async () => {
  const [before, after] = [list(500_000, "\n<b/>"), list(500_000, "\n  <b/>")];
  const folder = new Folder({ "a.xml": before });
  const child = folder.start(["format", "--fast", "--write", "a.xml"]);
  const watcher = watch(folder.path, () => child.kill("SIGKILL"));
  await once(child, "close");
  watcher.close();
  expect([before, after].includes(folder.read("a.xml").toString())).toBe(true);
});

test.each(WRITERS)("%s --write that runs out of room leaves the old file, and nothing else", (...args) => {
  const before = list(20_000, "\n<b/><a/>");
  const folder = new Folder({ "a.xml": before });
  const capped = ["-c", 'ulimit -f 8; exec "$@"', "sh", process.execPath, COMMAND, ...args, "--write", "a.xml"];
  const { status, stderr } = spawnSync("sh", capped, { cwd: folder.path, encoding: "utf8" });
  expect([status, stderr]).toEqual([2, expect.stringContaining("Cannot write a.xml")]);
  expect([folder.read("a.xml").toString(), readdirSync(folder.path)]).toEqual([before, ["a.xml"]]);
});

test.each(WRITERS)("%s --write refuses a read-only file, and goes on through a symbolic link", async (...args) => {
  const before = list(1, "<b/>");
  const folder = new Folder({ "locked.xml": before, "real/a.xml": before });
  chmodSync(path.join(folder.path, "locked.xml"), 0o444);
  symlinkSync("real/a.xml", path.join(folder.path, "link.xml"));
  const { bytes: after } = await folder.run([...args, "link.xml"]);
  const { status, stderr } = await folder.run([...args, "--write", "locked.xml", "link.xml"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("locked.xml: it is read-only")]);
  expect([folder.read("locked.xml").toString(), folder.read("real/a.xml")]).toEqual([before, after]);
  expect(lstatSync(path.join(folder.path, "link.xml")).isSymbolicLink()).toBe(true);
});
