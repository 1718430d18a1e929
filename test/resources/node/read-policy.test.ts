import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { catalog, outcome, sandbox } from "../fixtures";

const data = { purpose: "data" } as const;
const files = { "work/sub/in.txt": "in", "work-2/out.txt": "out", "out/out.txt": "out", "out/s.XSD": "schema" };

test("data is read below the workspace, and a refusal names the file and the flag or setting", () => {
  const { open, at } = sandbox(files);
  expect(open().read("sub/in.txt", data)).toBe("in");
  expect(open().read("../out/out.txt", data)).toBe(
    `refused: Refused to read ${at("out/out.txt")}: it is outside the folders that this document may read. To allow it, pass its folder to --allow-read.`,
  );
  expect(open({ door: "editor" }).read("../out/out.txt", data)).toMatch(/the setting xylem\.allowRead\.$/);
  expect(open({ door: "restricted" }).read("../out/out.txt", data)).toMatch(/trust this workspace/);
});

test.each([
  "../work-2/out.txt",
  "sub/../../out/out.txt",
  "%2e%2e/out/out.txt",
  "..%2Fout%2Fout.txt",
  "..\\out\\out.txt",
  "../out/gone.txt",
])("%s is refused, as data and as a grammar", (location) => {
  const { read } = sandbox(files).open();
  expect(read(location, data)).toMatch(/^refused/);
  expect(read(location)).toMatch(/^refused/);
});

test("a grammar file may lie anywhere, but not when it is asked for as data", () => {
  const { read, base } = sandbox(files).open();
  expect(read("../out/s.XSD")).toBe("schema");
  expect(read("../out/s.XSD", data)).toMatch(/^refused/);
  expect(read("out.txt", { base: new URL("../out/s.XSD", base).href })).toMatch(/^refused/);
});

test("the document's folder, allowed folders and files that the user named are open", () => {
  const { open, at, uri } = sandbox(files);
  const request = { location: uri("out/out.txt"), base: undefined, ...data };
  const { resources } = open();
  expect(outcome(resources.loaderFor(uri("out/doc.xml")), request)).toBe("out");
  expect(outcome(resources.loaderFor(undefined, { allow: [at("out/out.txt")] }), request)).toBe("out");
  expect(outcome(resources.loaderFor(undefined), request)).toMatch(/^refused/);
  expect(outcome(open({ allowRead: [uri("out")] }).loader, request)).toBe("out");
});

test("symbolic links are resolved first", () => {
  const { open, at } = sandbox(files);
  symlinkSync(at("out"), at("work/link"));
  symlinkSync(at("out/out.txt"), at("work/posing.dtd"));
  symlinkSync(at("work"), at("alias"));
  expect(open().read("link/out.txt", data)).toMatch(/^refused.*it leads to .*out\.txt, which is outside/);
  expect(open().read("link/gone.txt", data)).toMatch(/^refused/);
  expect(open().read("gone%2F..%2Flink/out.txt", data)).toMatch(/^refused/);
  expect(open().read("posing.dtd")).toMatch(/^refused/);
  expect(open().read("../alias/sub/in.txt", data)).toBe("in");
  expect(open({ allowRead: [at("work/link")] }).read("../out/out.txt", data)).toBe("out");
});

test("a catalog opens the places that it names, unless it is an untrusted one", () => {
  const { open, at } = sandbox({
    ...files,
    "work-2/other.txt": "other",
    "work/catalog.xml": catalog(`<uri name="urn:a" uri="../work-2/out.txt"/><nextCatalog catalog="next.xml"/>`),
    "work/next.xml": catalog(`<rewriteURI uriStartString="urn:b:" rewritePrefix="../out/"/>`),
  });
  const answers = (widensReads: boolean) => {
    const { read } = open({ catalogs: [{ location: at("work/catalog.xml"), widensReads }] });
    const locations = ["urn:a", "urn:b:out.txt", "../out/out.txt", "../work-2/other.txt", "urn:b:s.XSD"];
    return locations.map((location) => read(location).split(":")[0]);
  };
  expect(answers(true)).toEqual(["out", "out", "out", "refused", "schema"]);
  expect(answers(false)).toEqual(["refused", "refused", "refused", "refused", "schema"]);
});

test("a downloaded file reads a local one only through a catalog", () => {
  const { open, at, uri } = sandbox({ ...files, "catalog.xml": catalog(`<public publicId="P" uri="out/s.XSD"/>`) });
  const { read } = open({ catalogs: [{ location: at("catalog.xml"), widensReads: true }], offline: true });
  const base = "https://x.test/a.dtd";
  expect(read(uri("out/s.XSD"), { base })).toMatch(/^refused.*a downloaded file never reads a local one/);
  expect(read(uri("work/sub/in.txt"), { base, ...data })).toMatch(/^refused/);
  expect(read("/s.xsd", { base })).toMatch(/^unavailable: https:\/\/x\.test\/s\.xsd is not in the cache/);
  expect(read("s.xsd", { base, publicId: "P" })).toBe("schema");
});

test("only regular files are read", () => {
  const { open, at } = sandbox(files);
  expect(open().read("sub", data)).toMatch(/^unreadable.*it is a folder/);
  expect(open().read("gone.xsd")).toBe(`missing: Cannot read ${at("work/gone.xsd")}: it does not exist.`);
  if (process.platform === "win32") return;
  execFileSync("mkfifo", [at("work/pipe.dtd")]);
  expect(open().read("pipe.dtd")).toMatch(/^unreadable.*not a regular file/);
});

test("a network share that the user did not name is refused, even for a grammar", () => {
  expect(sandbox().open().read("\\\\files.invalid\\share\\a.xsd")).toMatch(/^refused.*another computer/);
});

test("an open document's text wins over the disk, under the same policy", () => {
  const { open, uri } = sandbox(files);
  const texts = new Map(["work/sub/in.txt", "work/new #1.xsd", "out/out.txt"].map((name) => [uri(name), "typed"]));
  const { read } = open({ overlay: (key) => texts.get(key) });
  expect([read("sub/in.txt", data), read("new #1.xsd")]).toEqual(["typed", "typed"]);
  expect(read("../out/out.txt", data)).toMatch(/^refused/);
});

test("a document without a place resolves from the first folder, and a virtual one says why it cannot", () => {
  const { read } = sandbox(files).open();
  expect(read("sub/in.txt", { base: undefined })).toBe("in");
  expect(read("sub/in.txt", { base: "untitled:Untitled-1" })).toBe("in");
  expect(read("a.xsd", { base: "vscode-vfs://host/doc.xml" })).toMatch(/^unavailable.*neither a local file nor/);
});

test("a loader records what was asked for, found or not", () => {
  const { open, uri } = sandbox(files);
  const { read, loader } = open();
  read("sub/in.txt");
  read("gone.xsd");
  expect([...loader.requested]).toEqual([uri("work/sub/in.txt"), uri("work/gone.xsd")]);
});
