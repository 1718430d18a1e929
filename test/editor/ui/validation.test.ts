import assert from "node:assert/strict";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { hinted, NUMBER } from "../../lsp/schemas";
import { eventually, test, type Workbench } from "../harness/ui";
import { expectNotification, expectStatus, expectText, expectTitle } from "./search-box";

function expectProblems(workbench: Workbench, messages: RegExp) {
  return eventually(async () => {
    assert.match((await workbench.problems()).map(({ message }) => message).join("\n"), messages);
  });
}

/** Opens the language status, and follows the link of the line that fits. */
function followStatus({ page }: Workbench, text: RegExp, link: string) {
  return eventually(async () => {
    await page.mouse.move(0, 400);
    await page.locator('[id="status.languageStatus"]').click();
    const line = page.locator(".hover-language-status", { hasText: text });
    await line.getByText(link, { exact: true }).click({ timeout: 3000 });
  });
}

async function bindsFromTheStatus(workbench: Workbench) {
  workbench.writeFile("schemas/number.xsd", NUMBER);
  await workbench.openFile("local.xml", "<n>one</n>");
  await followStatus(workbench, /No schema/, "Bind to Schema…");
  await workbench.pick("number.xsd");
  await workbench.pick("xml-model");
  await expectProblems(workbench, /"one"/);
  await followStatus(workbench, /number\.xsd.*XSD 1\.0, from the xml-model instruction/, "Open");
  await expectText(workbench, NUMBER);
}

async function downloads(workbench: Workbench) {
  let answer: (() => void) | undefined;
  let status = 503;
  const server = createServer((_request, response) => (answer = () => response.writeHead(status).end(NUMBER)));
  const respond = () => eventually(() => (answer ?? assert.fail("Nothing was asked for."))());
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  try {
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/remote.xsd`;
    await workbench.openFile("remote.xml", hinted(url, "two"));
    await expectProblems(workbench, /Downloading/);
    await respond();
    await expectProblems(workbench, /503/);
    [answer, status] = [undefined, 200];
    await followStatus(workbench, /remote\.xsd cannot be used/, "Retry");
    await respond();
    await expectProblems(workbench, /"two"/);
    await followStatus(workbench, /remote\.xsd.*XSD 1\.0/, "Open");
    await expectText(workbench, NUMBER);
    await workbench.runCommand("XML: Clear Schema Cache");
    await expectNotification(workbench, /Removed 1 downloaded file/);

    // The server answers no more, so the run stops at this file, after local.xml.
    workbench.writeFile("m-stalled.xml", hinted(url, "1"));
    await workbench.runCommand("XML: Validate Workspace");
    await expectNotification(workbench, /m-stalled\.xml \(2 of 4 files\)/);
    await workbench.page.getByRole("button", { name: "Cancel" }).click();
    await expectNotification(workbench, /Validated 1 of 4 files: 1 error/);
  } finally {
    server.close().closeAllConnections();
  }
}

test(
  "the language status binds, names and opens a schema, local or downloaded; Validate Workspace can be cancelled",
  async (workbench) => {
    await bindsFromTheStatus(workbench);
    await downloads(workbench);
  },
  { settings: { "xylem.downloads.enabled": true, "http.noProxy": ["127.0.0.1"] } },
);

test(
  "a tab over 50 MB says that it is unchecked, and is validated and pretty-printed from disk",
  async (workbench) => {
    const { page } = workbench;
    const rows = `<b>${"x".repeat(1000)}</b>\n`.repeat(53_000);
    await workbench.openFile("huge.xml", `<!DOCTYPE a [<!ELEMENT a (b*)><!ELEMENT b ANY>]>\n<a extra="">\n${rows}</a>`);
    await expectNotification(workbench, /huge\.xml is not checked/);
    await expectStatus(workbench, /XML not checked/);
    await page.getByRole("button", { name: "Validate File" }).click();
    await expectNotification(workbench, /Validated huge\.xml: 1 error/);
    await expectProblems(workbench, /extra/);

    await workbench.runCommand("Notifications: Clear All Notifications");
    await page.locator(".statusbar-item", { hasText: "XML not checked" }).click();
    await page.getByRole("button", { name: "Pretty-Print to New File" }).click();
    await expectTitle(workbench, /Pretty-Print to New File/);
    await eventually(async () => assert.match((await workbench.quickPick()).value, /huge\.pretty\.xml$/));
    await workbench.press("Enter");
    await eventually(() => assert.match(workbench.readFile("huge.pretty.xml").toString("utf8", 0, 99), /\n +<b>x/));
  },
  // As on the desktop. A remote window asks first above 10 MB.
  { settings: { "workbench.editorLargeFileConfirmation": 1024 } },
);
