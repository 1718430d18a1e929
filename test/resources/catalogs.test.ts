import { writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import type { ResourceRequest } from "../../server/src/syntax/loader";
import { catalog, sandbox, serve } from "./fixtures";

/** Resolves through work/catalog.xml, and names results from the workspace. */
function withCatalog(text: string, files: Record<string, string> = {}) {
  const inWork = Object.entries({ "catalog.xml": text, ...files }).map(([name, content]) => [`work/${name}`, content]);
  const box = sandbox(Object.fromEntries(inWork));
  const opened = box.open({ catalogs: [{ location: box.at("work/catalog.xml"), widensReads: true }], offline: true });
  const resolve = (location?: string, more: Partial<ResourceRequest> = {}) =>
    opened.loader
      .resolve({ location, base: opened.base, purpose: "grammar", ...more })
      ?.replace(box.uri("work/_").slice(0, -1), "");
  return { ...box, ...opened, resolve };
}

describe.each([
  [
    "system systemId",
    "rewriteSystem systemIdStartString",
    "systemSuffix systemIdSuffix",
    "delegateSystem systemIdStartString",
  ],
  ["uri name", "rewriteURI uriStartString", "uriSuffix uriSuffix", "delegateURI uriStartString"],
])("%s and its kin", (exact, rewrite, suffix, delegate) => {
  test("rank exact, longest rewrite, longest suffix, whatever their order", () => {
    const { resolve } = withCatalog(
      catalog(`<${suffix}=".xsd" uri="short"/><${suffix}="/a.xsd" uri="long"/>
        <${rewrite}="http://x.test/" rewritePrefix="r1/"/><${rewrite}="http://x.test/v2/" rewritePrefix="r2/"/>
        <${exact}="http://x.test/a.xsd" uri="first"/><${exact}="http://x.test/a.xsd" uri="second"/>`),
    );
    expect(resolve("http://x.test/a.xsd")).toBe("first");
    expect(resolve("http://x.test/v1/a.xsd")).toBe("r1/v1/a.xsd");
    expect(resolve("http://x.test/v2/a.xsd")).toBe("r2/a.xsd");
    expect(resolve("http://y.test/a.xsd")).toBe("long");
    expect(resolve("http://y.test/b.xsd")).toBe("short");
    expect(resolve("http://y.test/b.dtd")).toBe("http://y.test/b.dtd");
  });

  test("delegate to the longest match first, and never come back", () => {
    const maps = (name: string, uri: string) => `<${exact}="urn:x:${name}" uri="${uri}"/>`;
    const { resolve } = withCatalog(
      catalog(`<${delegate}="urn:" catalog="short.xml"/><${delegate}="urn:x:" catalog="long.xml"/>
        <nextCatalog catalog="next.xml"/>`),
      {
        "long.xml": catalog(maps("a", "long")),
        "short.xml": catalog(maps("a", "short") + maps("b", "short")),
        "next.xml": catalog(maps("c", "next")),
      },
    );
    expect(["urn:x:a", "urn:x:b", "urn:x:c"].map((name) => resolve(name))).toEqual(["long", "short", "urn:x:c"]);
  });

  test("serve namespaces too, and compare normalised", () => {
    const { resolve } = withCatalog(catalog(`<${exact}="urn:a é" uri="one"/>`));
    expect(resolve(undefined, { namespace: "urn:a é" })).toBe("one");
    expect(resolve("urn:a%20%c3%a9")).toBe("one");
    expect(resolve(undefined, { namespace: "urn:other" })).toBeUndefined();
  });

  test.each(["../../s.dtd", "%2e%2E/s.dtd", "a/..%2f..%2fs.dtd", "..\\s.dtd", ".\t./s.dtd"])(
    "do not rewrite %j out of the prefix",
    (rest) => {
      const { resolve } = withCatalog(catalog(`<${rewrite}="urn:x/" rewritePrefix="r/"/>`));
      expect(resolve(`urn:x/${rest}`)).toMatch(/^(urn:|r\/)/);
    },
  );
});

describe("public identifiers", () => {
  const entries = `<public publicId="-//A//DTD  B 1.0//EN" uri="public"/><system systemId="b.dtd" uri="system"/>`;
  const publicId = " -//A//DTD\n B 1.0//EN ";

  test("yield to a system entry, and by default win over an unmapped system identifier", () => {
    const { resolve } = withCatalog(catalog(entries));
    expect([resolve("b.dtd", { publicId }), resolve("c.dtd", { publicId })]).toEqual(["system", "public"]);
  });

  test("with prefer=system apply only where there is no system identifier", () => {
    const { resolve } = withCatalog(catalog(entries, 'prefer="system"'));
    expect([resolve("c.dtd", { publicId }), resolve(undefined, { publicId })]).toEqual(["c.dtd", "public"]);
    const grouped = withCatalog(catalog(`<group prefer="public">${entries}</group>`, 'prefer="system"'));
    expect(grouped.resolve("c.dtd", { publicId })).toBe("public");
  });

  test("are unwrapped from a URN in either place", () => {
    const { resolve } = withCatalog(catalog(`${entries}<public publicId="a::b+c%" uri="odd"/>`, 'prefer="system"'));
    expect(resolve("urn:publicid:-:A:DTD+B+1.0:EN")).toBe("public");
    expect(resolve(undefined, { publicId: "urn:publicid:a;b%2Bc%25" })).toBe("odd");
    expect(resolve("urn:publicid:a;b%2Bc%25", { publicId })).toBe("public");
  });

  test("are delegated without the system identifier", () => {
    const { resolve } = withCatalog(catalog(`<delegatePublic publicIdStartString="-//A//" catalog="a.xml"/>`), {
      "a.xml": catalog(entries, 'prefer="system"'),
    });
    expect(resolve("b.dtd", { publicId })).toBe("public");
  });
});

test("xml:base nests, and foreign elements are skipped with their content", () => {
  const { resolve, resources } = withCatalog(
    catalog(
      `<x:note xmlns:x="urn:x"><uri name="urn:a" uri="hidden"/></x:note>
      <group xml:base="b c/"><uri name="urn:a" uri="a"/><uri xml:base="../d/" name="urn:b" uri="b"/></group>
      <uri name="urn:c" uri="c"/>`,
      'xml:base="top/"',
    ),
  );
  expect(["urn:a", "urn:b", "urn:c"].map((name) => resolve(name))).toEqual(["top/b%20c/a", "top/d/b", "top/c"]);
  expect(resources.catalogFaults()).toEqual([]);
});

test("next catalogs come after a file's own entries, depth first, and cycles end", () => {
  const { resolve } = withCatalog(
    catalog(`<nextCatalog catalog="a.xml"/><nextCatalog catalog="b.xml"/><uri name="urn:1" uri="own"/>`),
    {
      "a.xml": catalog(`<uri name="urn:1" uri="a"/><nextCatalog catalog="catalog.xml"/><nextCatalog catalog="c.xml"/>`),
      "b.xml": catalog(`<uri name="urn:2" uri="b"/><delegateURI uriStartString="urn:" catalog="catalog.xml"/>`),
      "c.xml": catalog(`<uri name="urn:2" uri="c"/>`),
    },
  );
  expect(["urn:1", "urn:2", "urn:3"].map((name) => resolve(name))).toEqual(["own", "c", "urn:3"]);
});

test("a namespace's entry serves a missing or remote location, but not a local file that exists", () => {
  const { resolve, uri } = withCatalog(catalog(`<uri name="urn:n" uri="n.xsd"/>`), { "part.xsd": "" });
  const namespace = "urn:n";
  expect(resolve("part.xsd", { namespace })).toBe("part.xsd");
  expect(resolve("gone.xsd", { namespace })).toBe("n.xsd");
  expect(resolve("http://x.test/n.xsd", { namespace })).toBe("n.xsd");
  expect(resolve("gone.xsd", { namespace, base: uri("work/n.xsd") })).toBe("gone.xsd");
});

test("a rewrite rule maps a namespace only to a file that exists", () => {
  const { resolve } = withCatalog(catalog(`<rewriteURI uriStartString="http://x.test/" rewritePrefix="r/"/>`), {
    "r/beans/a.xsd": "",
  });
  expect(resolve(undefined, { namespace: "http://x.test/beans" })).toBeUndefined();
  expect(resolve(undefined, { namespace: "http://x.test/beans/a.xsd" })).toBe("r/beans/a.xsd");
});

test("a relative location is also looked up in its absolute form", () => {
  const { resolve } = withCatalog(catalog(`<system systemId="http://x.test/s/b.xsd" uri="b"/>`));
  expect(resolve("b.xsd", { base: "http://x.test/s/a.xsd" })).toBe("b");
});

test("a catalog's DTD is not loaded", async () => {
  const { origin, requests } = await serve((_request, response) => response.end());
  const { at, open } = sandbox({
    "catalog.xml": `<!DOCTYPE catalog SYSTEM "${origin}/catalog.dtd"><catalog><uri name="urn:a" uri="a.xsd"/></catalog>`,
    "a.xsd": "A",
  });
  expect(await open({ catalogs: [{ location: at("catalog.xml"), widensReads: true }] }).fetch("urn:a")).toBe("A");
  expect(requests).toEqual([]);
});

test.each([
  [catalog("\n<uri>"), /catalog\.xml:2 is not well-formed: /],
  ["", /catalog\.xml:1 is not well-formed: /],
  ["<project/>", /is not a catalog: its root is <project>\. Expected <catalog xmlns=/],
  [catalog('\n\n<uri uri="a"/>'), /catalog\.xml:3 .*<uri> needs the attribute name/],
  [catalog('<rewriteUri a="b"/>'), /<rewriteUri> is not an element of OASIS catalogs/],
  [catalog('<uri name="a" uri="http://"/>'), /"http:\/\/" as its uri, which is not a URI/],
  [
    catalog('<nextCatalog catalog="gone.xml"/>'),
    /A catalog cannot be used\. Cannot read .*gone\.xml: it does not exist/,
  ],
  [catalog('<nextCatalog catalog="http://x.test/c.xml"/>'), /is not a local file/],
])("a broken catalog is named, also where a file then cannot be had: %j", (text, message) => {
  const { resources, read } = withCatalog(text);
  expect(resources.catalogFaults()).toEqual([expect.stringMatching(message)]);
  expect(read("gone.xsd")).toMatch(message);
});

test("a mapped file that is missing names the mapping", () => {
  const { read } = withCatalog(catalog(`<uri name="urn:a" uri="gone.xsd"/>`));
  expect(read("urn:a")).toMatch(/^missing: .*gone\.xsd: it does not exist\. A catalog maps "urn:a" to it\.$/);
});

test("a catalog counts as requested, and is read again once it has changed", () => {
  const { resolve, resources, loader, at, uri } = withCatalog(catalog(`<uri name="urn:a" uri="old"/>`));
  expect(resolve("urn:a")).toBe("old");
  expect(loader.requested).toContain(uri("work/catalog.xml"));
  writeFileSync(at("work/catalog.xml"), catalog(`<uri name="urn:a" uri="new"/>`));
  expect(resources.fileChanged(uri("work/doc.xml"))).toBe(false);
  expect(resources.fileChanged(uri("work/catalog.xml"))).toBe(true);
  expect(resolve("urn:a")).toBe("new");
});

test("XML_CATALOG_FILES comes after the given catalogs", () => {
  const { open, at, uri } = sandbox({
    "one.xml": catalog(`<uri name="urn:a" uri="1"/>`),
    "t w o.xml": catalog(`<uri name="urn:a" uri="2"/><uri name="urn:b" uri="2"/>`),
    "1": "one",
    "2": "two",
  });
  const listed = open({ environment: { XML_CATALOG_FILES: `${uri("one.xml")}  ${uri("t w o.xml")}` } });
  expect([listed.read("urn:a"), listed.read("urn:b")]).toEqual(["one", "two"]);
  const catalogs = [{ location: at("one.xml"), widensReads: true }];
  const single = open({ catalogs, environment: { XML_CATALOG_FILES: at("t w o.xml") } });
  expect([single.read("urn:a"), single.read("urn:b")]).toEqual(["one", "two"]);
});
