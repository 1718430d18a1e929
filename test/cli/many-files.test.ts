import { expect, test } from "vitest";
import { Folder } from "./command";

test("files that threads share are reported in their order, each once", async () => {
  const names = Array.from({ length: 40 }, (_, index) => `${String(index).padStart(2, "0")}.xml`);
  // The entity makes a small file slow enough for threads to be worth starting.
  const doctype = `<!DOCTYPE a [<!ELEMENT a (b*)><!ELEMENT b EMPTY><!ENTITY e "${"<b/>".repeat(500)}">]>`;
  const folder = new Folder(
    Object.fromEntries(names.map((name) => [name, `${doctype}<a>${"&e;".repeat(1000)}<c/></a>`])),
  );
  const { status, stdout, stderr } = await folder.run(["validate", "--format", "json", "."]);
  expect(JSON.parse(stdout).map(({ file, path }) => `${file} ${path}`)).toEqual(names.map((name) => `${name} /a/c`));
  expect([status, stderr]).toEqual([1, "40 errors in 40 files.\n"]);
});
