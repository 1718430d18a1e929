import { expect, test } from "vitest";
import { tokensOf } from "./tokens";

const tokenize = (text: string) => tokensOf("source.rnc", text);

test("definitions, references and names", async () => {
  const scoped = await tokenize(`default namespace db = "urn:db"
start = book.element
book.element |= element db:book | text { attribute xml:id { xsd:ID }?, \\list*, text-run, text }
any = element * - db:* { empty }`);
  expect(scoped("entity.name.namespace")).toEqual(["db"]);
  expect(scoped("entity.name.type")).toEqual(["book.element", "any"]);
  expect(scoped("variable.other")).toEqual(["book.element", "\\list", "text-run"]);
  expect(scoped("entity.name.tag")).toEqual(["db:book", "text", "*", "db:*"]);
  expect(scoped("entity.other.attribute-name")).toEqual(["xml:id"]);
  expect(scoped("constant.language")).toEqual(["text", "empty"]);
  expect(scoped("support.type")).toEqual(["xsd:ID"]);
});

test("comments, literals, parameters and annotations keep to themselves", async () => {
  const scoped = await tokenize(`## An element
# not "open
s:rule [ context = "a]" s:assert [ "#" ] ]
a = xsd:string { pattern = """x
"}""" } | 'element \\x{A0}' | b`);
  expect(scoped("comment")).toEqual(["## An element", '# not "open']);
  expect(scoped("entity.name.function")).toEqual(["s:rule", "context", "s:assert"]);
  expect(scoped("variable")).toEqual(["pattern", "b"]);
  expect(scoped("constant.character")).toEqual(["\\x{A0}"]);
  expect(scoped("storage")).toEqual([]);
});
