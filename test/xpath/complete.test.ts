import { expect, test } from "vitest";
import { complete } from "../../server/src/xpath/complete";
import { documentOf, SHOP } from "./support";

const statics = { namespaces: new Map([["g", "urn:g"]]), variables: ["limit"] };

function at(marked: string, language: "xpath" | "css" = "xpath") {
  const text = marked.replace("$0", "");
  const { start, end, items } = complete(text, marked.indexOf("$0"), language, statics, { item: documentOf(SHOP) });
  const of = (...kinds: string[]) => items.filter(({ kind }) => kinds.includes(kind)).map((item) => item.text);
  return { replaces: text.slice(start, end), items, of, names: of("element", "attribute").join(" ") };
}

test.each([
  ["$0", "shop"],
  ["/shop/$0", "item g:offer"],
  ["//item/$0", "name price note @sku @g:id @status"],
  ["//n$0", "name note"],
  ["//item/@$0", "sku g:id status"],
  ["//item/i$0", "@g:id"],
  ["//g:$0", "g:offer @g:id"],
  ["//item[1]/n$0", "name"],
  ["//item[price > 9 and contains(n$0", "name note"],
  ["//item[n$0]/price", "name note"],
  ["//em/ancestor::$0", "shop item note"],
  ["(//item)[2]/note/$0", "em"],
  ["for $i in //note return $i/$0", "em"],
  ["//item[some $n in note satisfies $n/$0", "em"],
  ["//missing/$0", ""],
  ["//item[@sku = 'n$0", ""],
])("offers the names that can follow in %s", (marked, names) => {
  expect(at(marked).names).toBe(names);
});

test("replaces the whole name around the cursor, and counts the nodes", () => {
  const { replaces, items } = at("/shop/it$0xx/name");
  expect(replaces).toBe("itxx");
  expect(items[0]).toEqual({ kind: "element", text: "item", detail: "2" });
});

test("offers axes, functions, variables and operators where they fit", () => {
  expect(at("//item/foll$0").of("axis")).toEqual(["following-sibling::", "following::"]);
  expect(at("//item[starts$0").items).toEqual([
    { kind: "function", text: "starts-with(", detail: "(xs:string?, xs:string?, xs:string) as xs:boolean" },
  ]);
  expect(at("//item[las$0").of("function")).toEqual(["last()"]);
  expect(at("//item => cou$0").of("function")).toEqual(["count("]);
  expect(at("for $line in 1 return $l$0").of("variable")).toEqual(["line", "limit"]);
  expect(at("//item[name a$0").of("keyword", "function")).toEqual(["and"]);
  expect(at("//item/@s$0").of("function", "axis")).toEqual([]);
});

test.each([
  ["item > $0", "name price note"],
  ["shop n$0", "name note"],
  ["item + $0", "item g|offer"],
  ["item[$0", "sku g|id status"],
  ["em, item:has(> p$0", "price"],
  ["item[sku='$0", ""],
])("offers the names that can follow in the selector %s", (marked, names) => {
  expect(at(marked, "css").names).toBe(names);
});

test("offers pseudo-classes after a colon", () => {
  expect(at("item:fi$0", "css").of("pseudo-class")).toEqual(["first-child", "first-of-type"]);
});
