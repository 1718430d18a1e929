import { expect, test } from "vitest";
import { Client } from "./client";

const NESTED = "<a><a><a/></a></a>";

test("a limit names its setting, and follows it", async () => {
  const client = await Client.start({ settings: { "xylem.limits.depth": 2 } });
  const file = client.open("a.xml", NESTED);
  const [{ message }] = await client.codes(file.uri, "depth-limit");
  expect(message).toContain("xylem.limits.depth");
  client.configure({ "xylem.limits.depth": 3 });
  await client.codes(file.uri);
  file.replace("<a/>", "<a><a/></a>");
  await client.codes(file.uri, "depth-limit");
});

test.each(["xml", "html"])("a query gives no partial answer for %s that is past a limit", async (language) => {
  const client = await Client.start({ settings: { "xylem.limits.depth": 2 } });
  await expect(client.open(`a.${language}`, NESTED, language).query("//a")).rejects.toThrow("xylem.limits.depth");
});

test("a query's own limits name their settings", async () => {
  const settings = { "xylem.limits.resultItems": 8, "xylem.limits.expressionDepth": 4 };
  const file = (await Client.start({ settings })).open("a.xml", NESTED);
  await expect(file.query("reverse(1 to 9)")).rejects.toThrow("xylem.limits.resultItems");
  await expect(file.query("(((((1)))))")).rejects.toThrow("xylem.limits.expressionDepth");
});
