import assert from "node:assert/strict";
import { xsd } from "../../lsp/schemas";
import { eventually, test, type Workbench } from "../harness/ui";
import { expectNotification, expectRows, expectText, expectTitle, openBox } from "./search-box";

const LIST = "<a>\n  <b/>\n  <c/>\n  <b/>\n</a>";

async function previewsRemoval(workbench: Workbench) {
  await workbench.openFile("list.xml", LIST);
  for (const [answer, left] of [
    ["Cancel", LIST],
    ["Remove 2 matches", "<a>\n  <c/>\n</a>"],
  ]) {
    await openBox(workbench, "Remove Matches");
    await workbench.fillQuickPick("//b");
    await expectTitle(workbench, /Remove · .* 2 matches/);
    await workbench.press("Enter");
    const preview = workbench.page.locator(".monaco-diff-editor");
    await preview.locator(".line-delete").first().waitFor();
    await workbench.pick(answer);
    await preview.waitFor({ state: "hidden" });
    await expectText(workbench, left);
  }
  await workbench.press("Control+Z");
  await expectText(workbench, LIST);

  await workbench.goTo(1, 2);
  await workbench.runCommand("XML: Remove Subtree");
  await expectNotification(workbench, /root/);
}

async function guardsAMisreadFile(workbench: Workbench) {
  const text = '<?xml version="1.0" encoding="ISO-8859-1"?>\n<a><b>café</b></a>';
  await workbench.openFile("latin.xml", Buffer.from(text, "latin1"));
  await expectNotification(workbench, /latin\.xml: .*ISO-8859-1/);
  await workbench.runCommand("XML: Pretty-Print");
  await expectNotification(workbench, /No edit was made/);

  await workbench.page.getByRole("button", { name: "Reopen with Encoding" }).click();
  await workbench.pick("Reopen with Encoding");
  await workbench.page.getByPlaceholder("Select File Encoding").fill("8859-1");
  await workbench.pick("Western (ISO 8859-1)");
  await expectText(workbench, text);
  await workbench.runCommand("XML: Pretty-Print");
  await eventually(async () => assert.match(await workbench.editorText(), /\n +<b>café<\/b>\n/));
}

async function ignoresAGrantFromTheWorkspace(workbench: Workbench) {
  workbench.writeFile("../outside/secret.txt", "hidden");
  const entries = '<uri name="urn:mine" uri="mine.xsd"/><rewriteURI uriStartString="x:" rewritePrefix="../outside/"/>';
  workbench.writeFile(
    "catalog.xml",
    `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`,
  );
  workbench.writeFile("mine.xsd", xsd('<xs:element name="expected"/>', ' targetNamespace="urn:mine"'));
  const settings = {
    "xylem.allowRead": ["../outside"],
    "xylem.catalogs": ["catalog.xml"],
    "xylem.query.namespaces": { mine: "urn:mine" },
  };
  workbench.writeFile(".vscode/settings.json", JSON.stringify(settings));
  await workbench.openFile("reader.xml", '<a xmlns="urn:mine"/>');
  await openBox(workbench);
  // The settings have arrived once the prefix is known.
  await workbench.fillQuickPick("/mine:a");
  await eventually(async () => {
    const { title } = await workbench.quickPick();
    await workbench.type(" ");
    assert.match(title, /1 match/);
  });
  await workbench.fillQuickPick("unparsed-text('../outside/secret.txt')");
  await expectRows(workbench, /trust\s+this\s+workspace/);
  // Its catalog still maps.
  await workbench.press("Escape");
  await eventually(async () => assert.match((await workbench.problems())[0].message, /<expected>/));
}

test(
  "in Restricted Mode: Remove Matches previews, a misread file is guarded, and the workspace grants no reads",
  async (workbench) => {
    await previewsRemoval(workbench);
    await guardsAMisreadFile(workbench);
    await ignoresAGrantFromTheWorkspace(workbench);
  },
  { restricted: true },
);
