import { test } from "vitest";
import { complexType, derived, element, inNamespace, parent, schema, sequence } from "../../schema/xsd/schemas";
import { checkDefinition, checkRefusal, checkRename } from "./check";

const include = (name: string) => `<xs:include schemaLocation="${name}"/>`;
const type = (name: string) => complexType(name, "");
const typed = (name: string) => element("e", `type="${name}"`);

test("finds a definition through includes and imports, under any prefix", () => {
  checkDefinition({
    "a.xsd": schema(
      `<xs:import namespace="u" schemaLocation="lib/b.xsd"/>${type("T")}${typed("x:T$0")}`,
      'xmlns:x="u"',
    ),
    "lib/b.xsd": inNamespace("u", include("c.xsd") + element("T")),
    "lib/c.xsd": inNamespace("u", include("b.xsd") + type("«T»")),
  });
});

test("finds what a file takes from the one that includes it", () => {
  checkDefinition({
    "part.xsd": schema(typed("$0T")),
    "main.xsd": inNamespace("u", include("part.xsd") + type("«T»")),
    "other.xsd": inNamespace("u", type("T")),
  });
});

test("finds an import without a location by the catalog, else in the workspace", () => {
  const main = schema(`<xs:import namespace="u"/>${typed("x:T$0")}`, 'xmlns:x="u"');
  const library = inNamespace("u", type("«T»"));
  checkDefinition({ main, "b.xsd": library, "c.xsd": inNamespace("u", type("T")) }, { u: "b.xsd" });
  checkDefinition({ main, "b.xsd": library });
});

test("works in a file that is being typed", () => {
  checkDefinition({ "a.xsd": schema(`${type("«T»")}<xs:element name="a" <xs:element type="T$0"/>`) });
});

test("renames in the files that include and import this one, but not in another version", () => {
  checkRename({
    "types.xsd": inNamespace("u", type("«T$0»")),
    "main.xsd": inNamespace("u", include("types.xsd") + include("sibling.xsd") + derived("D", "extension", "«T»", "")),
    "sibling.xsd": inNamespace("u", typed("«T»")),
    "user.xsd": schema(
      `<xs:import namespace="u" schemaLocation="main.xsd"/><xs:element xmlns:y="u" type="y:«T»"/>${typed("T")}`,
    ),
    "v2/main.xsd": inNamespace("u", type("T") + typed("T")),
  });
});

test("keeps the symbol spaces apart, and leaves documentation alone", () => {
  const others = `${element("N")}<xs:group name="N"/><xs:attribute name="N"/><xs:group ref="N"/><xs:element ref="N"/>`;
  const example = `<xs:annotation><xs:documentation>${typed("N")}</xs:documentation></xs:annotation>`;
  const lists = `<xs:simpleType name="«N»"/><xs:union memberTypes="xs:N «N$0»\n NN «N»"/><xs:list itemType="«N»"/>`;
  checkRename({ "a.xsd": schema(others + example + lists) });
  checkRename({ "a.xsd": schema(`<xs:group name="«N$0»"/><xs:group ref="«N»"/><xs:attributeGroup ref="N"/>`) });
  checkRename({ "a.xsd": schema(`<xs:attributeGroup name="«N$0»"/><xs:group ref="N"/>`, 'defaultAttributes="«N»"') });
  checkRename({
    "a.xsd": schema(
      `${element("«N$0»")}${element("m", 'substitutionGroup="o «N»"')}<xs:any notQName="##defined «N»"/>`,
    ),
  });
});

test("renames a chameleon's type in each namespace that includes it", () => {
  checkRename({
    "a.xsd": inNamespace("a", include("common.xsd") + typed("«T$0»")),
    "b.xsd": inNamespace("b", include("common.xsd") + typed("«T»")),
    "common.xsd": schema(type("«T»") + typed("«T»")),
  });
});

test("renames a redefinition with its original", () => {
  const files = (original: string, name: string, base: string, use: string) => ({
    "a.xsd": schema(
      `<xs:redefine schemaLocation="b.xsd">${derived(name, "extension", base, "")}</xs:redefine>${typed(use)}`,
    ),
    "b.xsd": schema(type(original)),
  });
  checkRename(files("«T$0»", "«T»", "«T»", "«T»"));
  checkDefinition(files("«T»", "T", "T$0", "T"));
  checkDefinition(files("T", "«T»", "T", "T$0"));
});

test("renames a notation in the enumerations of types that derive from NOTATION", () => {
  const listing = (name: string, base: string, value: string) =>
    `<xs:simpleType name="${name}"><xs:restriction base="${base}"><xs:enumeration value="${value}"/></xs:restriction></xs:simpleType>`;
  const types = listing("A", "xs:NOTATION", "«n»") + listing("B", "A", "«n»") + listing("C", "xs:string", "n");
  checkRename({ "a.xsd": schema(`<xs:notation name="«n$0»"/>${types}`) });
});

test("renames a key", () => {
  checkRename({
    "a.xsd": schema(parent("r", "", '<xs:key name="«k»"/><xs:keyref name="r" refer="«k$0»"/><xs:key ref="«k»"/>')),
  });
});

const key = (selector: string, field: string) =>
  `<xs:key name="k"><xs:selector xpath="${selector}"/><xs:field xpath="${field}"/></xs:key>`;
const attribute = (name: string) => `<xs:attribute name="${name}"/>`;

test("follows paths through the content models", () => {
  const files = (item: string, id: string, constraint: string) => ({
    "a.xsd": schema(
      parent("r", sequence(element("list", 'type="t:List"'), parent("item", attribute("id"))), constraint) +
        complexType("List", sequence(element(item, 'type="t:Item"'))) +
        derived("Item", "extension", "t:Base", "") +
        complexType("Base", '<xs:attributeGroup ref="t:G"/>') +
        `<xs:attributeGroup name="G">${attribute(id)}</xs:attributeGroup>`,
      'targetNamespace="u" xmlns:t="u" elementFormDefault="qualified"',
    ),
  });
  checkRename(files("«item$0»", "id", key("t:list/t:«item» | t:item | ./*/child::t:«item»", "@id")));
  checkRename(files("item", "«id»", key("t:list/t:item", "@«id$0»")));
  checkDefinition(files("item", "«id»", key(".//t:list", "t:item/attribute::id$0")));
});

test("renames a global element in a path, also one that substitutes", () => {
  const body = parent("r", sequence('<xs:element ref="head"/>'), key(".//«a»", "@id"));
  checkRename({ "a.xsd": schema(body + element("head") + element("«a$0»", 'substitutionGroup="head"')) });
});

test("renames a local element with the restrictions that repeat it", () => {
  const content = (name: string) => sequence(element(name));
  const body = complexType("B", content("«a$0»")) + derived("R", "restriction", "B", content("«a»"));
  checkRename({ "a.xsd": schema(body + complexType("Other", content("a"))) });
});

test("refuses a name that is bad or taken, and what is not the user's to edit", () => {
  const files = { "a.xsd": schema(type("T$0")), "main.xsd": schema(include("a.xsd") + type("U")) };
  checkRefusal(files, "U", "The type U is already defined.");
  checkRefusal(files, "p:U", "cannot be a name in a schema");
  checkRefusal({ "a.xsd": schema(parent("r", attribute("a$0") + attribute("b"))) }, "b", "The attribute b is already");
  checkRefusal({ "a.xsd": schema(typed("xs:str$0ing")) }, "b", "The type string is not defined");
  const remote = "https://example.org/b.xsd";
  checkRefusal(
    { "a.xsd": schema(include(remote) + typed("T$0")), [remote]: schema(type("T")) },
    "U",
    "cannot be edited",
  );
  checkRefusal(
    { "a.xsd": `<!DOCTYPE s [<!ENTITY t "T">]>${schema(type("T$0") + typed("&t;"))}` },
    "U",
    "from a reference",
  );
});
