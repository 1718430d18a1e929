import { expect, test } from "vitest";
import { serve } from "../resources/fixtures";
import { Client } from "./client";
import { hinted, INCLUDING, NUMBER, PROSE } from "./schemas";

const start = (trusted = true) => Client.start({ settings: { "xylem.downloads.enabled": true }, trusted });

test.each([
  ["a hint", "a.xml", (origin: string) => hinted(`${origin}/main.xsd`, "one")],
  ["a DOCTYPE", "a.xml", (origin: string) => `<!DOCTYPE n SYSTEM "${origin}/n.dtd"><n>one</n>`],
  ["a schema's include", "a.xsd", (origin: string) => INCLUDING.replace("part.xsd", `${origin}/faulty.xsd`)],
])("%s never looks valid while its download is pending", async (_what, name, text) => {
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  const files = new Map([
    ["/main.xsd", INCLUDING],
    ["/part.xsd", NUMBER],
    ["/faulty.xsd", NUMBER.replace("xs:int", "xs:integr")],
    ["/n.dtd", "<!ELEMENT n EMPTY>"],
  ]);
  const { origin } = await serve(
    (request, response) => void released.then(() => response.end(files.get(request.url!))),
  );
  const client = await start();
  const file = client.open(name, text(origin));
  expect(await file.diagnostics()).toMatchObject([{ message: expect.stringContaining("Downloading") }]);
  expect(await client.status(file.uri)).toMatchObject({ state: "downloading" });
  release();
  await file.diagnostics(([first]) => first?.severity === 1);
  await client.status(file.uri, ({ state }) => state !== "downloading");
  expect(client.published.filter(({ diagnostics }) => diagnostics.length !== 1)).toEqual([]);
});

test("a failure is one message, and is tried again on saving and on request; the cache can be cleared", async () => {
  let isUp = false;
  const { origin, requests } = await serve((_request, response) => response.writeHead(isUp ? 200 : 503).end(NUMBER));
  const url = `${origin}/n.xsd`;
  const client = await start();
  const file = client.open("a.xml", hinted(url, "one"));
  const [problem] = await client.codes(file.uri, "unavailable-schema");
  expect([file.textOf(problem.range), problem.message]).toEqual([url, expect.stringContaining("503")]);

  isUp = true;
  client.notify("textDocument/didSave", { textDocument: file.textDocument });
  await client.codes(file.uri, "invalid-value");
  expect(await client.request("xylem/downloadedText", { url })).toBe(NUMBER);

  isUp = false;
  expect(await client.request("xylem/clearCache", {})).toBe(1);
  await client.codes(file.uri, "unavailable-schema");
  isUp = true;
  await client.request("xylem/retryDownloads", {});
  await client.codes(file.uri, "invalid-value");
  expect(requests).toHaveLength(4);
});

test("an address is not fetched letter by letter", async () => {
  const { origin, requests } = await serve((_request, response) => response.end(NUMBER));
  const client = await start();
  const file = client.open("a.xml", hinted("", "one"));
  await file.diagnostics();
  for (const name of ["n", "n.x", "n.xsd"]) {
    file.change({ text: hinted(`${origin}/${name}`, "one") });
    expect(await file.diagnostics()).toMatchObject([{ code: "downloading" }]);
  }
  await client.codes(file.uri, "invalid-value");
  expect(requests).toEqual(["/n.xsd"]);
});

test("a closed file's schema is downloaded too, but nothing is in Restricted Mode", async () => {
  const { origin, requests } = await serve((_request, response) => response.end(NUMBER));
  for (const trusted of [false, true]) {
    const client = await start(trusted);
    const uri = client.write("a.xml", hinted(`${origin}/n.xsd`, "one"));
    await client.request("xylem/validateFile", { textDocument: { uri } });
    await client.codes(uri, trusted ? "invalid-value" : "unavailable-schema");
    expect(requests).toHaveLength(trusted ? 1 : 0);
  }
});

test("a downloaded schema or DTD has no say in the layout", async () => {
  const dtd = "<!ELEMENT p (#PCDATA|b)*><!ELEMENT b EMPTY>";
  const { origin } = await serve((request, response) => response.end(request.url === "/p.dtd" ? dtd : PROSE));
  const client = await start();
  const texts = [hinted(`${origin}/p.xsd`, "<b/><b/>", "p"), `<!DOCTYPE p SYSTEM "${origin}/p.dtd">\n<p><b/><b/></p>`];
  for (const [index, text] of texts.entries()) {
    const file = client.open(`${index}.xml`, text);
    await client.codes(file.uri);
    expect(await file.ask("formatting", { options: { tabSize: 2, insertSpaces: true } })).toHaveLength(3);
  }
});
