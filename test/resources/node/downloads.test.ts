import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import type { RequestListener } from "node:http";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { GrammarCache } from "../../../server/src/resources/node/cache";
import type { HttpRequest, Network } from "../../../server/src/resources/node/download/network";
import { proxyFor } from "../../../server/src/resources/node/download/proxy";
import { outcome, sandbox, serve } from "../fixtures";

const SCHEMA = '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">\n\n</xs:schema>';
const schema: RequestListener = (_request, response) => response.end(SCHEMA);

function reply(status: number, headers: Record<string, string>, body: string | Buffer = ""): RequestListener {
  return (_request, response) => response.writeHead(status, headers).end(body);
}

function raw(text: string): RequestListener {
  return (request) => request.socket.end(`HTTP/1.1 200 OK\r\n${text}`);
}

test("a grammar is pending, is downloaded once, and then works offline", async () => {
  const { origin, requests } = await serve(schema);
  const url = `${origin}/a.xsd`;
  const { open } = sandbox();
  expect(open({ offline: true }).read(url)).toMatch(/^unavailable: .*a\.xsd is not in the cache.*--offline.*--catalog/);
  expect(open({ door: "restricted" }).read(url)).toMatch(/^unavailable: .*Restricted Mode/);

  const { read, loader } = open();
  expect([read(url), read(`${url}#part`)]).toEqual(Array(2).fill(`pending: Downloading ${url}…`));
  await loader.takePending();
  expect(read(url)).toBe(SCHEMA);
  expect(loader.takePending()).toBeUndefined();
  expect([open({ offline: true }).read(url), open({ door: "restricted" }).read(url)]).toEqual([SCHEMA, SCHEMA]);
  expect(requests).toEqual(["/a.xsd"]);
});

test("work is repeated until a chain of grammars is whole, from where the redirects led", async () => {
  const { origin, requests } = await serve((request, response) => {
    if (request.url === "/old.dtd") reply(301, { location: "v2/a.dtd" })(request, response);
    else response.end(request.url === "/v2/a.dtd" ? "b.ent" : "end");
  });
  const { open } = sandbox();
  for (const offline of [false, true]) {
    const { resources, loader } = open({ offline });
    const result = await resources.complete(() => {
      const first = loader.load({ location: `${origin}/old.dtd`, base: undefined, purpose: "grammar" });
      return outcome(loader, { location: Buffer.from(first.content).toString(), base: first.uri, purpose: "grammar" });
    });
    expect(result).toBe("end");
  }
  expect(requests).toEqual(["/old.dtd", "/v2/a.dtd", "/v2/b.ent"]);
});

test("data is never downloaded, nor is anything for a job that is local", async () => {
  const { origin, requests } = await serve(schema);
  const { fetch, resources } = sandbox().open();
  const request = { location: `${origin}/a.xsd`, base: undefined, purpose: "grammar" } as const;
  expect(await fetch(request.location, { purpose: "data" })).toMatch(/^unavailable.*only schemas and DTDs/);
  expect(outcome(resources.loaderFor(undefined, { localOnly: true }), request)).toMatch(/^unavailable.*local files/);
  expect(await fetch(origin.replace("http", "ftp"))).toMatch(/^unavailable.*neither a local file nor an http/);
  expect(requests).toEqual([]);
});

const large = `<!--${" ".repeat(20_000)}-->`;

test.each<[string, RequestListener, RegExp]>([
  ["an error status", reply(404, {}, "no"), /the server answered 404 Not Found/],
  ["an HTML page", reply(200, {}, "\ufeff<!-- x -->\n<!doctype HTML><p>Log in"), /an HTML page/],
  ["an XHTML page", reply(200, {}, '<?xml version="1.0"?><html xmlns="x"></html>'), /an HTML page/],
  ["text labelled HTML", reply(200, { "content-type": "text/html" }, "Not found"), /an HTML page/],
  ["an empty body", reply(200, {}), /an empty file/],
  ["a body short of its length", raw("Content-Length: 99\r\n\r\n<a/>"), /closed before the file was complete/],
  ["a cut-off chunk", raw("Transfer-Encoding: chunked\r\n\r\n4\r\n<a/>\r\n"), /closed before the file was complete/],
  ["a cut-off body of no stated length", raw("\r\n<schema><element/>"), /closed before the file was complete/],
  [
    "a stated size over the limit",
    (_request, response) => response.end(large),
    /larger than 0.01 MB.*--limit downloadMegabytes/,
  ],
  ["a streamed size over the limit", reply(200, {}, large), /larger than 0.01 MB/],
  ["an unpacked size over the limit", reply(200, { "content-encoding": "gzip" }, gzipSync(large)), /larger than/],
  ["a loop of redirects", reply(302, { location: "/a.xsd" }), /redirects more than 10 times/],
  ["a redirect to a file", reply(302, { location: "file:///a.xsd" }), /not an http\(s\) address/],
  ["a redirect to nowhere", reply(302, {}), /redirects without a valid address/],
])("%s is a failure that is remembered and not cached", async (_name, listener, cause) => {
  const { origin, requests } = await serve(listener);
  const { open } = sandbox();
  const { fetch } = open({ limits: { downloadMegabytes: 0.01 } });
  const message = await fetch(`${origin}/a.xsd`);
  expect(message).toMatch(/^unavailable: Cannot download .*a\.xsd: .*--catalog/);
  expect(message).toMatch(cause);
  requests.length = 0;
  expect(await fetch(`${origin}/a.xsd`)).toBe(message);
  expect(requests).toEqual([]);
  expect(open({ offline: true }).read(`${origin}/a.xsd`)).toMatch(/not in the cache/);
});

test.each<[string, RequestListener]>([
  ["before the headers", () => undefined],
  ["in the body", (_request, response) => response.write("<a>")],
])("a stall %s ends at the time limit", async (_name, listener) => {
  const { origin } = await serve(listener);
  const { fetch } = sandbox().open({ limits: { downloadSeconds: 0.3 } });
  expect(await fetch(`${origin}/a.xsd`)).toMatch(/^unavailable.*longer than 0.3 s.*downloadSeconds/);
});

test.each([
  SCHEMA,
  "<!-- the <html> element -->\n<!ELEMENT html ANY>",
  '<!ENTITY % a "b">',
  '# A comment\ndefault namespace = "urn:a"',
])("the grammar %j is taken though it is labelled HTML, packed, or of no stated length", async (text) => {
  const packed = reply(200, { "content-type": "text/html", "content-encoding": "gzip" }, gzipSync(text));
  for (const listener of [packed, raw(`\r\n${text}`)]) {
    expect(
      await sandbox()
        .open()
        .fetch((await serve(listener)).origin),
    ).toBe(text);
  }
});

test("a failed download can be tried again", async () => {
  let status = 503;
  const { origin, stop } = await serve((request, response) => reply(status, {}, SCHEMA)(request, response));
  const { fetch, resources } = sandbox().open();
  expect(await fetch(`${origin}/a.xsd`)).toMatch(/503/);
  status = 200;
  expect(resources.retryDownloads()).toEqual([`${origin}/a.xsd`]);
  expect(await fetch(`${origin}/a.xsd`)).toBe(SCHEMA);
  await stop();
  expect(await fetch(`${origin}/b.xsd`)).toMatch(/the connection was refused/);
});

describe("the cache", () => {
  test("fetches a damaged entry again", async () => {
    const { origin, requests } = await serve(schema);
    const { open, at } = sandbox();
    await open().fetch(origin);
    const entry = path.join(at("cache/grammars-1"), readdirSync(at("cache/grammars-1"))[0]);
    const whole = readFileSync(entry, "utf8");
    for (const damaged of ["", whole.slice(0, -1), whole.replace("xs:schema", "xs:scheme")]) {
      writeFileSync(entry, damaged);
      expect(await open().fetch(origin)).toBe(SCHEMA);
      expect(readFileSync(entry, "utf8")).toBe(whole);
    }
    expect(requests).toHaveLength(4);
  });

  test("is cleared, and nothing else in its folder", async () => {
    const { origin } = await serve(schema);
    const { open, at } = sandbox({ "cache/mine.txt": "" });
    const { fetch, read, resources, loader } = open();
    await fetch(origin);
    await loader.takePending();
    expect([resources.clearCache(), new GrammarCache(at("cache")).clear()]).toEqual([1, 0]);
    expect(readdirSync(at("cache"))).toEqual(["mine.txt"]);
    expect(read(origin)).toMatch(/^pending/);
    await loader.takePending();
  });

  test("need not be writable", async () => {
    const { origin } = await serve(schema);
    expect(await sandbox({ cache: "a file" }).open().fetch(origin)).toBe(SCHEMA);
  });
});

describe("the address rule", () => {
  /** A network that sends nothing. */
  function imaginary(addresses: string[], redirect?: string) {
    const sent: HttpRequest[] = [];
    const network: Network = {
      resolve: async (host) => (host === "start.test" ? ["192.0.2.1"] : addresses),
      send: async (request) => {
        sent.push(request);
        const body = (async function* () {
          yield Buffer.from(SCHEMA);
        })();
        return { status: redirect ? 302 : 200, headers: { location: redirect }, body };
      },
    };
    return { network, sent };
  }

  test.each([
    "169.254.1.1",
    "0xa9fe0101",
    "2851995905",
    "[fe80::1]",
    "[febf::1]",
    "[::ffff:169.254.1.1]",
    "[64:ff9b::169.254.1.1]",
    "name.test",
  ])("refuses %s, also after a redirect and through a proxy", async (host) => {
    for (const proxy of [undefined, "http://proxy.test"]) {
      const { network, sent } = imaginary(["192.0.2.2", "fe80::1%eth0"], `http://${host}/b.xsd`);
      const { fetch } = sandbox().open({ network, proxy });
      expect(await fetch(`http://${host}/a.xsd`)).toMatch(/^unavailable.*is a link-local address/);
      expect(await fetch("http://start.test/")).toMatch(/^unavailable.*it redirects to .*is a link-local address/);
      expect(sent.map(({ url }) => url.host)).toEqual(["start.test"]);
    }
  });

  test("connects to the very addresses that it checked", async () => {
    const { port } = await serve((request, response) => response.end(request.headers.host));
    const { fetch } = sandbox().open({ network: { resolve: async () => ["127.0.0.1"] } });
    expect(await fetch(`http://schemas.invalid:${port}/a.xsd`)).toBe(`schemas.invalid:${port}`);
  });

  test("ends an endless chain of grammars", async () => {
    const { resources, read } = sandbox({ cache: "" }).open({ network: imaginary(["192.0.2.2"]).network });
    const last = await resources.complete(() => Array.from({ length: 1001 }, (_, n) => read(`http://a.test/${n}`)));
    expect(last.slice(-2)).toEqual([SCHEMA, expect.stringMatching(/the limit of 1000 downloads/)]);
  });
});

describe("a proxy", () => {
  const network = { resolve: () => Promise.reject(new Error("no such name")) };

  test("gets plain requests with the credentials, for names that only it can resolve", async () => {
    const proxy = await serve((request, response) => response.end(request.headers["proxy-authorization"]));
    const environment = { HTTP_PROXY: `http://me:p%40ss@127.0.0.1:${proxy.port}` };
    const answer = await sandbox().open({ environment, network }).fetch("http://schemas.invalid/a.xsd");
    expect(answer).toBe(`Basic ${btoa("me:p@ss")}`);
    expect(proxy.requests).toEqual(["http://schemas.invalid/a.xsd"]);
  });

  test("is asked for a tunnel for https, and its refusal is told without the password", async () => {
    const { server, port } = await serve(schema);
    const tunnels: unknown[] = [];
    server.on("connect", (request, socket) => {
      tunnels.push(request.url);
      socket.end("HTTP/1.1 403 Forbidden\r\n\r\n");
    });
    const { fetch } = sandbox().open({ proxy: `me:secret@127.0.0.1:${port}`, network });
    const message = await fetch("https://schemas.invalid/a.xsd");
    expect(tunnels).toEqual(["schemas.invalid:443"]);
    expect(message).toMatch(/403.*through the proxy 127\.0\.0\.1:/);
    expect(message).not.toContain("secret");
  });

  test("that asks for a login says so", async () => {
    const { origin } = await serve(reply(407, {}));
    expect(await sandbox().open({ proxy: origin, network }).fetch("http://schemas.invalid/")).toMatch(
      /Proxy Authentication/,
    );
  });

  test("is chosen by the setting, then by the scheme", () => {
    const environment = { http_proxy: "plain:1", HTTPS_PROXY: "http://secure:2" };
    expect(proxyFor(new URL("http://a.test"), {}, environment)).toBe("http://plain:1");
    expect(proxyFor(new URL("https://a.test"), {}, environment)).toBe("http://secure:2");
    expect(proxyFor(new URL("https://a.test"), { proxy: "http://set" }, environment)).toBe("http://set");
    expect(proxyFor(new URL("https://a.test"), { noProxy: ["a.test"] }, environment)).toBeUndefined();
  });

  test.each([
    ["*", "http://a.test", true],
    ["b.test, A.test", "http://x.a.test", true],
    [".a.test", "http://a.test", true],
    ["*.a.test", "http://x.a.test", true],
    ["a.test", "http://data.test", false],
    ["a.test:443", "https://a.test", true],
    ["a.test:443", "http://a.test", false],
    ["::1", "http://[::1]:8", true],
    ["10.0.0.0/8", "http://10.1.2.3", true],
    ["10.0.0.0/8,10.0.0.0/99", "http://11.1.2.3", false],
    ["", "http://a.test", false],
  ])("with NO_PROXY=%j, %s is direct: %s", (NO_PROXY, url, isDirect) => {
    expect(proxyFor(new URL(url), {}, { ALL_PROXY: "http://p", NO_PROXY })).toBe(isDirect ? undefined : "http://p");
  });
});
