import { describe, expect, test } from "vitest";
import { mixedContent } from "../../server/src/schema/check";
import { parse } from "../../server/src/syntax/document";
import { checkText, DOCUMENT_URI, findings, named, optionsFor } from "./check";
import { element, inNamespace, parent, schema, sequence } from "./xsd/schemas";

const ORDER = schema(
  parent(
    "order",
    sequence(
      element("id", 'type="xs:int"'),
      element("date", 'type="xs:date"'),
      parent("lines", sequence(parent("line", sequence(element("quantity", 'type="xs:int"')), "", 'maxOccurs="9"'))),
      element("note", 'minOccurs="0"'),
    ),
  ),
);
const [ID, DATE, LINE] = ["<id>1</id>", "<date>2025-01-31</date>", "<line><quantity>1</quantity></line>"];
const LINES = `<lines>${LINE}</lines>`;
const order = (content) => findings(`<order>${content}</order>`, { "a.xsd": ORDER }, { schemas: named("a.xsd") });
const codes = (lines) => lines.map((line) => /^[^\]]*\]/.exec(line)[0]);

describe("one mistake gives one error", () => {
  test.each([
    ["misspelt", `${ID}<dat>2025-01-31</dat>${LINES}`, "unexpected-element [dat]"],
    ["missing", ID + LINES, "missing-element [lines]"],
    ["missing at the end", ID + DATE, "missing-element [order]"],
    ["extra", `${ID}<colour><red/></colour>${DATE}${LINES}`, "unexpected-element [colour]"],
    ["without its wrapper", ID + DATE + LINE + LINE + "<note/>", "unexpected-element [line]"],
    ["twice", ID + ID + DATE + LINES, "unexpected-element [id]"],
    ["swapped", DATE + ID + LINES, "missing-element [date]"],
    ["moved to the end", DATE + LINES + ID, "missing-element [date]"],
    ["in a namespace", `${ID}${DATE}<lines xmlns="urn:x">${LINE}</lines>`, "wrong-namespace [lines]"],
    ["stray text", `${ID} oops ${DATE}${LINES}`, "unexpected-text [oops]"],
    ["half typed", `${ID}\n<da\n${LINES}`, "unfinished-tag [<da]"],
  ])("%s", (_, content, expected) => {
    expect(codes(order(content))).toEqual([expected]);
  });

  test("and the next mistake under the same parent is found too", () => {
    expect(codes(order(`<ID>x</ID>${DATE}<extra/><lines><line/></lines>`))).toEqual([
      "unexpected-element [ID]",
      "invalid-value [x]",
      "unexpected-element [extra]",
      "missing-element [line]",
    ]);
  });

  test("however many constraints watch a value, and a duplicate links to the first use", () => {
    const unique = (name) => `<xs:unique name="${name}"><xs:selector xpath="b"/><xs:field xpath="."/></xs:unique>`;
    const xsd = schema(parent("a", sequence(element("b", 'type="xs:int" maxOccurs="9"')), unique("x") + unique("y")));
    const { problems } = checkText("<a><b>1</b><b>01</b></a>", { "a.xsd": xsd }, { schemas: named("a.xsd") });
    expect(problems).toMatchObject([{ code: "duplicate-key", start: 14, related: [{ start: 6 }, {}] }]);
  });
});

describe("a DTD", () => {
  const DTD = `<!ELEMENT a (b*)><!ELEMENT b EMPTY>
    <!ATTLIST b id ID #IMPLIED to IDREFS #IMPLIED size (s|m) "s" v CDATA #FIXED "1" name NMTOKEN #REQUIRED>`;
  test.each([
    ['<b name="1" id="x" to="x"/>', []],
    ["<b/>", ["missing-attribute [b]"]],
    ['<b nme="1"/>', ["unexpected-attribute [nme]"]],
    ['<b name="1" size="l"/>', ["invalid-value [l]"]],
    ['<b name="1" id="x"/><b name="1" id="x"/>', ["duplicate-id [x]"]],
    ['<b name="1" id="x" to="x y"/>', ["unknown-id [y]"]],
    ['<b name="1"> </b>', ["unexpected-text [ ]"]],
  ])("judges %s", (content, expected) => {
    expect(codes(findings(`<!DOCTYPE a SYSTEM "a.dtd"><a>${content}</a>`, { "a.dtd": DTD }))).toEqual(expected);
  });

  test("that only declares entities does not turn validation on, unless a schema is required", () => {
    const text = '<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>';
    expect(findings(text)).toEqual([]);
    expect(findings(text, {}, { requireSchema: true })).toHaveLength(1);
  });

  test("that cannot be had gives one message, on the reference", () => {
    const { problems } = checkText('<!DOCTYPE a SYSTEM "gone.dtd"><a>&e;<b/></a>');
    expect(problems).toMatchObject([
      { severity: "error", incomplete: true, message: expect.stringContaining("gone.dtd") },
    ]);
  });
});

describe("binding", () => {
  const names = ["option", "association", "model", "hint", "urn:a"];
  const files = Object.fromEntries(
    names.map((name) => [name.includes(":") ? name : `${name}.xsd`, inNamespace("urn:a", element("a"))]),
  );
  const association = { associations: [{ pattern: "*.xml", schemas: named("association.xsd") }] };
  const MODEL = '<?xml-model href="model.xsd"?>';
  const DOCTYPE = "<!DOCTYPE a [<!ELEMENT a ANY>]>";
  const HINT = ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="urn:a hint.xsd"';
  test.each([
    ["option", MODEL + DOCTYPE, HINT, { ...association, schemas: named("option.xsd") }],
    ["association", MODEL + DOCTYPE, HINT, association],
    ["xml-model", MODEL + DOCTYPE, HINT, {}],
    ["xsi", DOCTYPE, HINT, {}],
    ["doctype", DOCTYPE, "", {}],
    ["catalog", "", "", {}],
  ])("%s wins over what follows", (origin, prolog, hint, options) => {
    const { schemas } = checkText(`${prolog}<a xmlns="urn:a"${hint}/>`, files, options);
    expect(schemas.map((bound) => bound.origin)).toEqual([origin]);
  });

  test("the first fallback that the document satisfies is reported, else the first schema's errors", () => {
    const versions = {
      "new.xsd": schema(element("a", 'type="xs:date"')),
      "old.xsd": schema(element("a", 'type="xs:int"')),
    };
    const options = { associations: [{ pattern: "*", schemas: named("new.xsd", "old.xsd") }] };
    expect(findings("<a>2025-01-31</a>", versions, options)).toEqual([]);
    expect(findings("<a>7</a>", versions, options)).toEqual([expect.stringMatching(/^info fallback-schema.*old\.xsd/)]);
    expect(findings("<a>x</a>", versions, options)).toEqual([expect.stringContaining("must be a date")]);
  });

  test("a faulty schema gives one message, which links to its faults", () => {
    const broken = schema(element("a", 'type="Gone"') + element("b", 'type="Lost"'));
    const { problems } = checkText('<?xml-model href="a.xsd"?><a><b/></a>', { "a.xsd": broken });
    expect(problems).toMatchObject([{ code: "unusable-schema", incomplete: true, related: [{}, {}] }]);
  });
});

describe("XInclude", () => {
  const include = (attributes, fallback = "") =>
    `<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" ${attributes}>${fallback}</xi:include>`;
  const check = (content, files) =>
    codes(
      findings(
        `<order>${ID}${content}${LINES}</order>`,
        { "a.xsd": ORDER, ...files },
        { schemas: named("a.xsd"), xInclude: true },
      ),
    );

  test("validates what is included, and reports in that file", () => {
    expect(check(include('href="d.xml"'), { "d.xml": DATE })).toEqual([]);
    expect(check(include('href="d.xml"'), { "d.xml": "<date>soon</date>" })).toEqual(["d.xml: invalid-value [soon]"]);
    expect(check(`<date>${include('href="d.txt" parse="text"')}</date>`, { "d.txt": "2025-01-31" })).toEqual([]);
  });

  test("a missing file or a loop is one error, unless there is a fallback", () => {
    expect(check(include('href="gone.xml"'), {})).toHaveLength(1);
    expect(check(include('href="d.xml"'), { "d.xml": include('href="d.xml"') })).toHaveLength(1);
    expect(check(include('href="gone.xml"', `<xi:fallback>${DATE}</xi:fallback>`), {})).toEqual([]);
  });
});

test("a schema tells which elements are mixed, and one that does not load tells nothing", () => {
  const document = parse(
    "<!DOCTYPE a [<!ELEMENT a (p)><!ELEMENT p (#PCDATA|b)*><!ELEMENT b EMPTY>]><a><p><b/></p></a>",
  );
  const isMixed = mixedContent(document, optionsFor({}));
  expect([document.tree.root, document.tree.root + 1].map(isMixed)).toEqual([false, true]);
  const options = optionsFor({}, { schemas: named("gone.xsd") });
  expect(mixedContent(parse("<p/>", { uri: DOCUMENT_URI }), options)).toBeUndefined();
});

test("finds a duplicate and a dangling reference among thousands of IDs", () => {
  const doctype = "<!DOCTYPE a [<!ELEMENT a (b*)><!ELEMENT b EMPTY><!ATTLIST b id ID #IMPLIED to IDREF #IMPLIED>]>";
  const records = Array.from({ length: 20_000 }, (_, index) => `<b id="é${index}" to="é${index + 1}"/>`).join("");
  const { problems, file } = checkText(`${doctype}<a>${records}<b id="é7777"/></a>`);
  const around = ({ start, end }) => file.text.slice(start - 4, end + 2);
  expect(problems.map(around)).toEqual(['to="é20000"/', 'id="é7777"/']);
  expect(around(problems[1].related[0])).toBe('id="é7777" ');
});
