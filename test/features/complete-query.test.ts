import { expect, test } from "vitest";
import { suggest } from "../../server/src/features/complete-query";
import type { QueryLanguage } from "../../server/src/xpath/query/query";
import { withCursors } from "./check";

const { tree } = withCursors('<shop xmlns="urn:s"><item id="1"><price/><prices/></item><promo/></shop>');

function completed(expression: string, language?: QueryLanguage) {
  return suggest(tree, expression, { language }).map((suggestion) => suggestion.expression);
}

test("offers only the names that can follow", () => {
  expect(completed("/shop/item/pri")).toEqual(["/shop/item/price", "/shop/item/prices"]);
  expect(completed("//item[@")).toEqual(["//item[@id"]);
  expect(completed("shop > pr", "css")).toEqual(["shop > promo"]);
});

test("does not offer what is already typed", () => expect(completed("//price")).toEqual(["//prices"]));

test("offers XPath 1.0 only its own functions and operators", () => {
  expect(completed("string-")).toContain("string-join(");
  expect(completed("string-", "xpath-1.0")).toEqual(["string-length("]);
  expect(completed("1 ", "xpath-1.0")).toEqual(["1 and", "1 or", "1 div", "1 mod"]);
});
