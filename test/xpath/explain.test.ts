import { expect, test } from "vitest";
import { compileSelector, compileXPath } from "../../server/src/xpath/engine";
import { explainEmpty } from "../../server/src/xpath/explain";
import { documentOf, SHOP } from "./support";

const namespaces = new Map([["g", "urn:g"]]);

function explain(text: string, compile = compileXPath, xml = SHOP) {
  const found = explainEmpty(compile(text, { namespaces }), { item: documentOf(xml) });
  return found && [text.slice(found.start, found.end), found.message];
}

test.each([
  ["/shop/Item/name", "Item", 'No "Item" here; there are 2 "item".'],
  ["//item/prise", "prise", 'No "prise" here; there are 2 "price".'],
  ["//item/@id", "@id", '"id" is in the namespace of prefix "g". Write @g:id.'],
  ["//offer", "offer", '"offer" is in the namespace of prefix "g". Write g:offer.'],
  ["//g:item", "g:item", '"item" is in no namespace. Write item.'],
  ["//item/sku", "sku", 'No "sku" here; it is an attribute. Write @sku.'],
  ["//item/@price", "@price", 'No attribute "price" here; it is an element. Write price.'],
  ["/shop/price", "price", 'No "price" here; there are 2 further down. Use // to look at any depth.'],
  ["//item/weight", "weight", 'No "weight" here. Try name, price or note.'],
  ["//price/x", "x", 'No "x" here, nor any other element.'],
  ["//item/comment()", "comment()", '"comment()" finds nothing here.'],
  ["//item[0]", "0", "Positions count from 1, so [0] is never there."],
  ["(//item)[3]", "3", "None of the 2 matches so far is at position 3."],
  ["//item[Price > 1]/name", "Price", 'No "Price" here; there are 2 "price".'],
  ["//item[price > 1][price > 99]", "price > 99", 'None of the 2 matches so far is kept by "price > 99".'],
  ["//item[name and note/b]", "b", 'No "b" here. Try em.'],
  ["//item[@status = open]", "open", `No "open" here. To compare with text, put it in quotes: 'open'.`],
  ["for $i in //item return $i/Name", "Name", 'No "Name" here; there are 2 "name".'],
  ["distinct-values(//item/@SKU)", "@SKU", 'No attribute "SKU" here; there are 2 "sku".'],
  ["//item except //*", "//item except //*", '"except" leaves none of the nodes.'],
])("explains %s", (text, place, message) => {
  expect(explain(text)).toEqual([place, message]);
});

test.each([
  ["//item[@status = 'Open']", 'The nearest value is "open".'],
  ["//item[name = 'Lamp']", 'One value is "Lamp" but for white space: compare its normalize-space().'],
  ["//item[@status = 'returned']", 'The value is "open" or "sold".'],
])("names the value that is there for %s", (text, hint) => {
  expect(explain(text)?.[1]).toContain(hint);
});

test.each([
  ["shop > Item name", "Item", 'No "Item" here; there are 2 "item".'],
  ["shop > price", "price", 'No "price" here; there are 2 further down. Use a space in place of >.'],
  ["item[id]", "[id]", '"id" is in the namespace of prefix "g". Write [g|id].'],
  ["item + Item", "Item", 'No "Item" here; there is 1 "item".'],
  ["item:nth-child(7)", ":nth-child(7)", 'None of the 2 matches so far is kept by ":nth-child(7)".'],
])("explains the selector %s", (text, place, message) => {
  expect(explain(text, compileSelector)).toEqual([place, message]);
});

test("spells out a namespace that has no prefix", () => {
  expect(explain("/a", compileXPath, '<a xmlns="urn:x"/>')?.[1]).toBe(
    '"a" is in the namespace urn:x. Write Q{urn:x}a.',
  );
});

test("has nothing to say of a result, or of an empty sequence that was asked for", () => {
  expect(explain("//item")).toBeUndefined();
  expect(explain("()")).toBeUndefined();
});
