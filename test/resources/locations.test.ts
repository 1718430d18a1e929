import fc from "fast-check";
import path from "node:path";
import { expect, test } from "vitest";
import { canonicalUri, readingsOf, resolvePath } from "../../server/src/resources/locations";
import { pathToUri, uriToPath } from "../../server/src/resources/node/paths";
import { sandbox } from "./fixtures";

test.each([
  ["a.xsd", "file:///w/a.xsd"],
  ["  ../x/./a.xsd\n", "file:///x/a.xsd"],
  ["my schemas/é.xsd", "file:///w/my%20schemas/%C3%A9.xsd"],
  ["my%20schemas/%c3%a9.xsd", "file:///w/my%20schemas/%C3%A9.xsd"],
  ["sub\\a.xsd", "file:///w/sub/a.xsd"],
  ["gone%2F..%2Fa.xsd", "file:///w/a.xsd"],
  ["sub//a.xsd", "file:///w/sub/a.xsd"],
  ["C:\\My Files\\a.xsd", "file:///c%3A/My%20Files/a.xsd"],
  ["file:///C:/a.xsd", "file:///c%3A/a.xsd"],
  ["file://C:\\a.xsd", "file:///c%3A/a.xsd"],
  ["file:/x/a.xsd", "file:///x/a.xsd"],
  ["file://localhost/x/a.xsd", "file:///x/a.xsd"],
  ["\\\\host\\share\\a.xsd", "file://host/share/a.xsd"],
  ["file:////host/share/a.xsd", "file://host/share/a.xsd"],
  ["C#/a.xsd", "file:///w/C%23/a.xsd"],
  ["a.xsd#part", "file:///w/a.xsd"],
  ["100%.xsd", "file:///w/100%25.xsd"],
  ["", "file:///w/doc.xml"],
  ["HTTP://Example.test:80/a b.xsd?v=1#x", "http://example.test/a%20b.xsd?v=1"],
  ["urn:demo:a", "urn:demo:a"],
  ["http://", undefined],
])("the location %j means %s", (location, expected) => {
  expect(readingsOf(location, "file:///w/doc.xml")[0]).toBe(expected);
});

test("a reference stays on the drive of its document", () => {
  expect(readingsOf("/x/a.xsd", "file:///d%3A/w/doc.xml")).toEqual(["file:///d%3A/x/a.xsd"]);
});

test("a path in a setting is taken literally", () => {
  expect(resolvePath("a%20#b/c.xml", "file:///w/")).toBe("file:///w/a%2520%23b/c.xml");
});

test.each(["a b.xsd", "a#b.xsd", "C#/a", "a%20b.xsd", "50% #1/é.xsd", "a%FF.xsd", "😀.xsd", "__proto__"])(
  "the file %j is found as written, and as a URI",
  (name) => {
    const { open, at, uri } = sandbox({ [`work/${name}`]: "found" });
    const { read } = open();
    expect([read(name), read(at(`work/${name}`)), read(uri(`work/${name}`))]).toEqual(["found", "found", "found"]);
  },
);

test("where both readings exist, the URI's wins", () => {
  expect(sandbox({ "work/a b.xsd": "URI", "work/a%20b.xsd": "path" }).open().read("a%20b.xsd")).toBe("URI");
});

test("any file name survives the way to a URI and back", () => {
  const name = fc.string({ unit: fc.constantFrom(..."a é#%20[]&+;@'😀"), minLength: 1 });
  const survives = fc.property(name, (text) => {
    const file = path.resolve("/x", text);
    expect(uriToPath(pathToUri(file))).toBe(file);
    expect(canonicalUri(pathToUri(file))).toBe(pathToUri(file));
  });
  fc.assert(survives, { seed: 1, numRuns: 500 });
});

test("any location gives a file or a load error", () => {
  const { read } = sandbox().open({ offline: true });
  const pieces = ["file:", "urn:", "x:", "/", "\\", "%", "%2F", "%00", "%5C", "#", "?", "a", " ", "[", "\ud800", "é"];
  const location = fc.array(fc.constantFrom(...pieces)).map((parts) => parts.join(""));
  const answers = fc.property(location, (text) => {
    expect(read(text)).toMatch(/^(<a\/>|missing|refused|unreadable|unavailable)/);
  });
  fc.assert(answers, { seed: 1, numRuns: 2000 });
});
