import { expect, test } from "vitest";
import { EditContext } from "../../server/src/edit/context";
import { insert, move } from "../../server/src/edit/insert";
import { matchesStep, nameToCreate, parseCreatablePath } from "../../server/src/edit/path-steps";
import { parse } from "../../server/src/syntax/document";
import { applyEdits } from "../../server/src/syntax/text/edits";
import { decodeUtf8 } from "../../server/src/syntax/text/utf8";
import { Query } from "../../server/src/xpath/query/query";

function open(source: string) {
  const { tree } = parse(source);
  return {
    context: new EditContext(tree),
    find: (path: string) => new Query(path).run(tree).nodes()[0],
    after: (edits: ReturnType<typeof insert>) => decodeUtf8(applyEdits(tree.text, edits)),
  };
}

test("inserted markup takes the file's indentation and line ends", () => {
  const { context, find, after } = open("<r>\r\n\t<a />\r\n</r>");
  expect(after(insert(context, "append", find("//a"), [{ xml: "<b>\n\t<c/>\n</b>" }]))).toBe(
    "<r>\r\n\t<a>\r\n\t\t<b>\r\n\t\t\t<c/>\r\n\t\t</b>\r\n\t</a>\r\n</r>",
  );
});

test("a moved element keeps its namespaces, and the white space in its text", () => {
  const { context, find, after } = open(
    '<r>\n  <a xmlns="u" xmlns:p="v" xmlns:q="w">\n    <b p:c="">\n      <d>\n      x\n      </d>\n    </b>\n  </a>\n</r>',
  );
  expect(after(move(context, find("//b"), "before", find("//a")))).toBe(
    '<r>\n  <b xmlns="u" xmlns:p="v" p:c="">\n    <d>\n      x\n      </d>\n  </b>\n  <a xmlns="u" xmlns:p="v" xmlns:q="w">\n  </a>\n</r>',
  );
  expect(() => move(context, find("//a"), "append", find("//d"))).toThrow("into or beside itself");
});

test.each([
  ["before", "//c"],
  ["after", "//a"],
] as const)("a move to where the node is, %s %s, changes nothing", (position, target) => {
  const source = "<r>\n  <a/>\n  <b/>\n  <c/>\n</r>";
  const { context, find, after } = open(source);
  expect(after(move(context, find("//b"), position, find(target)))).toBe(source);
});

test.each([
  ["a/b", "", ["a", "b"]],
  ["./a", "", ["a"]],
  ["/a/b", "/", ["a", "b"]],
  ["//a/b/c", "//a", ["b", "c"]],
  ["a[1]/b[@c='1' and @d][@e=2]/@f", "a[1]", ["b"]],
])("the path %s starts from %j", (text, base, names) => {
  const path = parseCreatablePath(text, {});
  expect([path.base, path.steps.map(({ local }) => local)]).toEqual([base, names]);
});

test.each(["a/*", "//a", "a[1]", "a[@b='1'][@b='2']", "a/text()", "a[@b!='1']", "1"])(
  "%s cannot be created",
  (text) => {
    expect(() => parseCreatablePath(text, {})).toThrow(expect.objectContaining({ code: "XPST0003" }));
  },
);

test("a step knows its elements", () => {
  const names = { namespaces: new Map([["p", "v"]]), defaultNamespaces: ["u"] };
  const [first, second] = parseCreatablePath("a[@p:n='1']/p:b", names).steps;
  expect(matchesStep(first, { uri: "u", local: "a" }, ({ uri }) => (uri === "v" ? "1" : undefined))).toBe(true);
  expect(matchesStep(first, { uri: "u", local: "a" }, () => "2")).toBe(false);
  expect(nameToCreate(first, "u").uri).toBe("u");
  expect(nameToCreate(second, "u")).toEqual({ uri: "v", prefix: "p", local: "b" });
});
