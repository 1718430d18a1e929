import { once } from "node:events";
import { describe, expect, test } from "vitest";
import { version } from "../../package.json";
import { Folder, piped } from "./command";

describe.concurrent("the command line", () => {
  test("prints its version and its help", async () => {
    expect(await piped("", "--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
    expect(await piped("", "query", "--help")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/--catalog[^]*Examples:/),
    });
  });

  test.each([
    [[], "Usage:"],
    [["valdate"], "Did you mean validate?"],
    [["query"], "missing required argument"],
    [["query", "--var", "n", "."], "limit=10"],
    [["query", "--output", "count", "--column", "a=.", "."], "--column needs"],
    [["format", "--write", "--check", "a.xml"], "cannot be used with"],
    [["format", "--write"], "--write needs files"],
    [["format", "--indent", "wide"], '"tab"'],
    [["format", "gone.xml"], "Cannot read gone.xml: it does not exist."],
    [["format", "--encoding", "klingon"], '"klingon" is not known'],
    [["format", "--catalog", "gone.xml"], "gone.xml"],
  ])("%j gives status 2 and the cause", async (args, cause) => {
    const { status, stdout, stderr } = await piped("<a/>", ...args);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toContain(cause);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  test("lsp answers on standard output", async () => {
    const child = new Folder().start(["lsp", "--stdio"]);
    const request = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "initialize", params: { capabilities: {} } });
    child.stdin.write(`Content-Length: ${request.length}\r\n\r\n${request}`);
    let answer = "";
    child.stdout.on("data", (chunk) => (answer += chunk).includes("capabilities") && child.stdin.end());
    await once(child, "close");
    expect(answer).toMatch(/^Content-Length[^]*"textDocumentSync"/);
  });
});
