import { once } from "node:events";
import { createReadStream, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { PassThrough } from "node:stream";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import * as xylem from "../../server/src/library/api";
import { Document, newCommentNode, ParseError, Schema, SchemaError, tag } from "../../server/src/library/api";

const folder = mkdtempSync(path.join(tmpdir(), "xylem-library-"));
const requests: string[] = [];
const XSD = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="r"><xs:complexType><xs:sequence>
  <xs:element name="n" type="xs:int" maxOccurs="2"/></xs:sequence></xs:complexType></xs:element></xs:schema>`;
const SERVED: Record<string, string> = { "/a.xml": "<served/>", "/a.dtd": `<!ENTITY e "far">`, "/a.xsd": XSD };
const server = createServer(({ url }, response) => {
  requests.push(url!);
  if (url === "/old") response.writeHead(302, { location: "/a.xml" }).end();
  else response.writeHead(url! in SERVED ? 200 : 404).end(SERVED[url!]);
});
let site: string;

beforeAll(async () => {
  vi.stubEnv("XYLEM_CACHE_DIR", path.join(folder, "cache"));
  for (const name of ["NO_PROXY", "no_proxy"]) vi.stubEnv(name, "127.0.0.1");
  await once(server.listen(0, "127.0.0.1"), "listening");
  site = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
});

afterAll(() => {
  server.close();
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

function file(name: string, content: string | Uint8Array) {
  const place = path.join(folder, name);
  mkdirSync(path.dirname(place), { recursive: true });
  writeFileSync(place, content);
  return place;
}

describe("loading", () => {
  test("from each kind of source", async () => {
    const place = file("a.xml", "<a>é</a>");
    const sources = [
      place,
      pathToFileURL(place),
      createReadStream(place),
      new Blob(["<a>é</a>"]).stream(),
      readFileSync(place),
      "<a>é</a>",
      xylem.TagNode.parse("<a>é</a>"),
    ];
    for (const source of sources) expect(String(await Document.load(source))).toBe("<a>é</a>");
    expect((await Document.load(place)).sourceUrl).toBe(pathToFileURL(place).href);
    expect(String(new Document(Document.parse("<r xmlns='urn:d'><a/></r>").xpath("a").first!))).toBe(
      `<a xmlns="urn:d"/>`,
    );
  });

  test("from a URL, through redirects", async () => {
    const document = await Document.load(`${site}/old`);
    expect([document.root.localName, document.sourceUrl]).toEqual(["served", `${site}/a.xml`]);
    await expect(Document.load(`${site}/none`)).rejects.toThrow(/404/);
  });

  test("by a loader of one's own, into a subclass", async () => {
    class Note extends Document {}
    const loader: xylem.Loader = (source, { config }) => {
      config!.key = source;
      return { content: "<note/>" };
    };
    const note = await Note.load(7, { loaders: [...xylem.loaders, loader], config: { mine: 1 } });
    expect([note, note.clone(), Note.parse("<a/>")].every((each) => each instanceof Note)).toBe(true);
    expect([note.config.key, note.clone().config.mine, Document.parse("<a/>") instanceof Note]).toEqual([7, 1, false]);
  });

  test("failures name their cause", async () => {
    await expect(Document.load(7)).rejects.toThrow(/No loader takes/);
    await expect(Document.load(path.join(folder, "none.xml"))).rejects.toThrow(xylem.FailedDocumentLoading);
    expect(() => Document.parse("<a>\n<b></a>")).toThrow(/^Line 2, column \d+: .*<b>/);
    expect(() => Document.parse("")).toThrow(ParseError);
  });

  test("nothing is downloaded unless asked", async () => {
    const text = `<!DOCTYPE r SYSTEM "${site}/a.dtd"><r>&e;</r>`;
    expect(String(await Document.load(text))).toBe(text);
    expect(requests).not.toContain("/a.dtd");
    expect((await Document.load(text, { unplugged: false })).root.fullText).toBe("far");
  });

  test("entities are read only where that is allowed", async () => {
    const text = `<!DOCTYPE r [<!ENTITY e SYSTEM "${pathToFileURL(file("near/e.txt", "near"))}">]><r>&e;</r>`;
    expect((await Document.load(file("near/doc.xml", text))).root.fullText).toBe("near");
    expect(() => Document.parse(text)).toThrow(/the option allowRead/);
    expect(Document.parse(text, { allowRead: [folder] }).root.fullText).toBe("near");
    expect(Document.parse(text, { resolveEntities: false }).root.fullText).toBe("&e;");
  });

  test("parser options", () => {
    const text = `<?p?><r xmlns:u="urn:u"> a <!--c--> b <?q?></r>`;
    expect(Document.parse(text, { removeComments: true }).root.children.map(String)).toEqual([" a  b "]);
    const options = {
      removeComments: true,
      removeProcessingInstructions: true,
      collapseWhitespace: true,
      cleanupNamespaces: true,
    };
    expect(String(Document.parse(text, options))).toBe("<r>a b</r>");
    expect(Document.parse(Buffer.from("<a>é</a>", "latin1"), { encoding: "latin1" }).root.fullText).toBe("é");
  });
});

describe("saving", () => {
  test.each([
    ["UTF-8 with a mark", (text: string) => Buffer.from(`\ufeff${text}`), "€"],
    ["UTF-16", (text: string) => Buffer.from(`\ufeff${text}`, "utf16le"), "€"],
    [
      "Latin-1",
      (text: string) => Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${text}`, "latin1"),
      "&#8364;",
    ],
  ])("keeps %s and the line ends", async (_, encode, euro) => {
    const place = file("saved.xml", encode("<a>é\r\n</a>\r\n"));
    const document = await Document.load(place);
    document.root.appendChildren(xylem.TagNode.parse("<b>€</b>"), "\n");
    document.save(place);
    expect(readFileSync(place)).toEqual(encode(`<a>é\r\n<b>${euro}</b>\r\n</a>\r\n`));
  });

  test("pretty, cleaned, and to streams", async () => {
    const document = Document.parse(`<r xmlns:u="urn:u"><a/></r>`);
    const stream = new PassThrough();
    await document.write(stream, { pretty: true, cleanupNamespaces: true });
    expect(String(stream.read())).toBe("<r>\n  <a/>\n</r>");
    const chunks: Uint8Array[] = [];
    await document.write(new WritableStream({ write: (chunk) => void chunks.push(chunk) }));
    expect(String(Buffer.concat(chunks))).toBe(`<r xmlns:u="urn:u"><a/></r>`);
    expect(() => document.save(path.join(folder, "no/such.xml"))).toThrow(xylem.FailedDocumentSaving);
  });
});

test("head and tail nodes outlast the root", () => {
  const document = Document.parse(`<?xml version="1.0"?>\n<!--a-->\n<r/>\n`);
  document.headNodes.prepend(xylem.newProcessingInstructionNode("p"));
  document.headNodes.append(newCommentNode("b"));
  document.tailNodes.append(newCommentNode("d"));
  document.tailNodes.insert(0, newCommentNode("c"));
  document.headNodes.at(1)!.detach();
  document.root = xylem.newTagNode("new", { namespace: "urn:n" });
  expect(String(document)).toBe(`<?xml version="1.0"?>\n<?p?>\n<!--b--><new xmlns="urn:n"/><!--c--><!--d-->\n`);
  expect([[...document.tailNodes].map(({ content }) => content), document.namespaces[""]]).toEqual([
    ["c", "d"],
    "urn:n",
  ]);
});

test("cleanupNamespaces and collapseWhitespace keep node objects, and results not yet read", () => {
  const document = Document.parse(
    `<r xmlns:u="urn:u" xmlns:k="urn:k">\n <a xmlns="urn:a" n='1'> 1 <b/>\n&#65; </a>\n</r>`,
  );
  const a = document.xpath("a").first!;
  const [space, attribute] = [document.root.firstChild!, a.attributes.node("n")!];
  a.appendChildren(" y ");
  const unread = document.xpath("//b");
  document.cleanupNamespaces({ namespaces: { p: "urn:a" }, retainPrefixes: ["k"] });
  document.collapseWhitespace();
  attribute.value = "2";
  unread.first!.appendChildren("z");
  expect(String(document)).toBe(`<r xmlns:k="urn:k" xmlns:p="urn:a"><p:a n='2'>1 <p:b>z</p:b> &#65; y</p:a></r>`);
  expect([document.root.firstChild === a, space.parent, a.prefix, a.length]).toEqual([true, undefined, "p", 3]);
});

describe("validation", () => {
  test("with a compiled schema, on the document as it is now", async () => {
    const schema = await Schema.load(file("r.xsd", XSD));
    const document = Document.parse("<r>\n<n>1</n></r>");
    expect(schema.validate(document)).toEqual({ valid: true, diagnostics: [] });
    document.root.appendChildren(tag("n", "x"));
    expect(document.validate(schema)).toMatchObject({
      valid: false,
      diagnostics: [{ line: 2, column: 12, source: "xsd", path: "/r/n[2]" }],
    });
    expect((await Schema.load(`${site}/a.xsd`)).validate(document).valid).toBe(false);
  });

  test("with the document's own schema, which it must have", () => {
    expect(Document.parse("<!DOCTYPE r [<!ELEMENT r EMPTY>]><r/>").validate().valid).toBe(true);
    expect(Document.parse("<r/>").validate().valid).toBe(false);
  });

  test("a schema that cannot be used gives no verdict", async () => {
    await expect(Schema.load(path.join(folder, "none.xsd"))).rejects.toThrow(SchemaError);
    await expect(Schema.load(file("bad.xsd", XSD.replace("xs:int", "xs:nope")))).rejects.toThrow(
      /bad\.xsd:2:\d+: .*nope/,
    );
    const hinted = `<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="${site}/b.xsd"/>`;
    expect(() => Document.parse(hinted).validate()).toThrow(SchemaError);
    expect(requests).not.toContain("/b.xsd");
  });
});

test("xslt", () => {
  const sheet = (body: string) =>
    Document.parse(
      `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"><xsl:param name="p"/>\n${body}</xsl:stylesheet>`,
    );
  const counting = `<xsl:template match="/"><n><xsl:value-of select="count(//a) * $p"/></n></xsl:template>`;
  const document = Document.parse("<r><a/></r>");
  document.root.appendChildren(tag("a"));
  expect(String(document.xslt(sheet(counting), { parameters: { p: 3 } }).root)).toBe("<n>6</n>");
  const text = new xylem.Stylesheet(sheet(`<xsl:output method="text"/>${counting}`));
  expect(text.transform(document, { parameters: { p: "2" } })).toBe("4");
  expect(() => document.xslt(text)).toThrow(xylem.TransformationError);
  expect(() => document.xslt(sheet("<xsl:nope/>"))).toThrow(/^Line 2/);
});

test("a limit names its option, and follows it", () => {
  expect(() => Document.parse("<a><a/></a>", { limits: { depth: 1 } })).toThrow("the option limits.depth");
  const limited = Document.parse("<a><a/></a>", { limits: { depth: 2, expressionDepth: 3, resultItems: 8 } });
  expect(Document.parse("<a/>").xpath("((((1))))").first).toBe(1);
  expect(() => limited.xpath("((((1))))")).toThrow("limits.expressionDepth");
  expect(() => limited.xpath("reverse(1 to 9)")).toThrow("limits.resultItems");
});
