import { expect, test } from "vitest";
import { tokensOf } from "./tokens";

const tokenize = (text: string) => tokensOf("source.xpath", text);

test("a path", async () => {
  const scoped = await tokenize("//x:book[@xml:lang = $code]/following-sibling::*:größe/../attribute::id/text()");
  expect(scoped("entity.name.tag")).toEqual(["x:book", "*:größe"]);
  expect(scoped("entity.other.attribute-name")).toEqual(["@", "xml:lang", "id"]);
  expect(scoped("keyword.other.axis")).toEqual(["following-sibling::", "attribute::"]);
  expect(scoped("variable")).toEqual(["$code", ".."]);
  expect(scoped("support.type")).toEqual(["text"]);
});

test.each([
  ["div div div", ["div", "div"], ["div"]],
  ["* * *", ["*", "*"], ["*"]],
  ["//div[or or\n and]\nunion (mod)", ["div", "or", "and", "mod"], ["//", "or", "union"]],
  ["'a' (: b :) eq order-id - 1", ["order-id"], ["eq", "-"]],
  ["for/if/return", ["for", "if", "return"], ["/", "/"]],
  ["Q{urn:a}b is Q{}*", ["Q{urn:a}b", "Q{}*"], ["is"]],
])("a word is an operator only after an operand: %j", async (expression, names, keywords) => {
  const scoped = await tokenize(expression);
  expect(scoped("entity.name.tag")).toEqual(names);
  expect(scoped("keyword")).toEqual(keywords);
});

test("literals", async () => {
  const scoped = await tokenize(`'it''s (: not a comment', "a\nb", 1.5e-3, .5, 7`);
  expect(scoped("string").join("")).toBe(`'its (: not a comment'"ab"`);
  expect(scoped("constant.character.escape")).toEqual(["''"]);
  expect(scoped("constant.numeric")).toEqual(["1.5e-3", ".5", "7"]);
});

test("comments nest", async () => {
  const scoped = await tokenize("a (: b (: c :) d :) | e");
  expect(scoped("entity.name.tag")).toEqual(["a", "e"]);
});

test("clauses and functions", async () => {
  const scoped = await tokenize(
    "for $a in b return if (some $c in d satisfies not($c)) then map { 1: fn:abs#1 } else $a => string-join()",
  );
  expect(scoped("keyword.control").join(" ")).toBe("for in return if some in satisfies then else");
  expect(scoped("entity.name.function")).toEqual(["not", "fn:abs#1", "string-join"]);
  expect(scoped("storage.type")).toEqual(["map"]);
});

test("an occurrence indicator is part of its type", async () => {
  const scoped = await tokenize("a instance of map(xs:string, item())* and b cast as xs:integer? div 2");
  expect(scoped("support.type")).toEqual(["map(xs:string, item())*", "xs:integer?"]);
  expect(scoped("keyword")).toEqual(["instance of", "and", "cast as", "div"]);
});
