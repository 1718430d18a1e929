import { describe, expect, test } from "vitest";
import { tokensOf } from "./tokens";

describe.each([
  ["a DTD file", (text: string) => tokensOf("text.xml.dtd", text)],
  ["an internal subset", (text: string) => tokensOf("text.xml", `<!DOCTYPE r [\n${text}\n]>`)],
])("in %s", (_, tokenize) => {
  test("content models", async () => {
    const scoped = await tokenize("<!ELEMENT größe (#PCDATA | x:em | %inline;)*>\n<!ELEMENT br EMPTY>");
    expect(scoped("entity.name.tag")).toEqual(["größe", "x:em", "br"]);
    expect(scoped("support.type")).toEqual(["#PCDATA", "EMPTY"]);
    expect(scoped("keyword.operator")).toEqual(["|", "|", "*"]);
    expect(scoped("constant.character.parameter-entity")).toEqual(["%inline;"]);
  });

  test("names that are spelt like keywords", async () => {
    const scoped = await tokenize(
      '<!ELEMENT ANY (EMPTY, ANYTHING)>\n<!ATTLIST ID ID ID #REQUIRED>\n<!ENTITY SYSTEM "">',
    );
    expect(scoped("entity.name.tag")).toEqual(["ANY", "EMPTY", "ANYTHING", "ID"]);
    expect(scoped("entity.other.attribute-name")).toEqual(["ID"]);
    expect(scoped("support.type")).toEqual(["ID"]);
    expect(scoped("variable.other.entity")).toEqual(["SYSTEM"]);
  });

  test("an attribute list over several lines", async () => {
    const scoped = await tokenize(
      "<!ATTLIST\nbook\n refs\n IDREFS #IMPLIED\n %common;\n lang %code; #FIXED 'a>b]'\n" +
        ' state (new|used) "new"\n kind NOTATION (png) #REQUIRED>',
    );
    expect(scoped("entity.name.tag")).toEqual(["book"]);
    expect(scoped("entity.other.attribute-name")).toEqual(["refs", "lang", "state", "kind"]);
    expect(scoped("support.type")).toEqual(["IDREFS", "NOTATION"]);
    expect(scoped("storage.modifier")).toEqual(["#IMPLIED", "#FIXED", "#REQUIRED"]);
    expect(scoped("variable.other.enummember")).toEqual(["new", "used", "png"]);
    expect(scoped("string").join("")).toBe(`'a>b]'"new"`);
  });

  test("markup in an entity's value is text, but references are not", async () => {
    const scoped = await tokenize('<!ENTITY % part "<!ELEMENT a ANY> <!-- &amp;&#xA0;%more;">');
    expect(scoped("keyword")).toEqual(["ENTITY", "%"]);
    expect(scoped("variable.other.entity")).toEqual(["part"]);
    expect(scoped("constant.character")).toEqual(["&amp;", "&#xA0;", "%more;"]);
    expect(scoped("comment")).toEqual([]);
  });

  test("external identifiers hold no references", async () => {
    const scoped = await tokenize(`<!ENTITY logo SYSTEM "a%20b;&c;" NDATA png>\n<!NOTATION png PUBLIC '-//A//B'>`);
    expect(scoped("keyword")).toEqual(["ENTITY", "SYSTEM", "NDATA", "NOTATION", "PUBLIC"]);
    expect(scoped("entity.name.type.notation")).toEqual(["png", "png"]);
    expect(scoped("constant")).toEqual([]);
  });

  test("comments and processing instructions hide declarations", async () => {
    const scoped = await tokenize('<!-- <!ELEMENT a ANY> ] -->\n<?tool mode="x" it\'s="?> <!ELEMENT b ANY>');
    expect(scoped("entity.name.tag")).toEqual(["tool", "b"]);
    expect(scoped("entity.other.attribute-name")).toEqual(["mode"]);
  });

  test.each(["<!ELEMENT", "<!ELEMENT a (b,", "<!ATTLIST a b (c", '<!ATTLIST a b CDATA "c', "<!ENTITY a SYSTEM"])(
    "the half-typed %s does not swallow the next declaration",
    async (unfinished) => {
      const scoped = await tokenize(`${unfinished}\n<!NOTATION next SYSTEM "n">`);
      expect(scoped("keyword.other.notation")).toEqual(["NOTATION"]);
    },
  );
});

test("an ignored section is a comment up to its own end", async () => {
  const scoped = await tokensOf(
    "text.xml.dtd",
    "<![%draft;[ <!ELEMENT a ANY> <![ IGNORE [ <![INCLUDE[ ]]> <!ELEMENT b ANY> ]]> ]]>\n<![INCLUDE[<!ELEMENT c ANY>]]>",
  );
  expect(scoped("entity.name.tag")).toEqual(["a", "c"]);
  expect(scoped("keyword.control")).toEqual(["IGNORE", "INCLUDE"]);
  expect(scoped("comment").join("")).toBe(" <![INCLUDE[ ]]> <!ELEMENT b ANY> ");
});

test("the injection ends with the internal subset, even in a half-typed declaration", async () => {
  const scoped = await tokensOf("text.xml", "<!DOCTYPE r [<!ELEMENT a (b ]>\n<r><!ELEMENT c ANY> %d;</r>");
  expect(scoped("entity.name.tag")).toEqual(["a", "b"]);
  expect(scoped("constant")).toEqual([]);
});
