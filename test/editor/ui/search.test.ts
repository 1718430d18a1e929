import assert from "node:assert/strict";
import { eventually, test, type Workbench } from "../harness/ui";
import { expectRows, expectStatus, expectTitle, openBox, SHOP } from "./search-box";

function expectValue(workbench: Workbench, value: string) {
  return eventually(async () => assert.equal((await workbench.quickPick()).value, value));
}

async function showsMatchesAsTyped(workbench: Workbench) {
  await openBox(workbench);
  await workbench.type("//name");
  await expectTitle(workbench, /XPath 3\.1 · 3 matches/);
  await expectRows(workbench, /<name>Tea<\/name>\n.*\n<name>\$\W?\(bug\) Jam<\/name>/);
  const marks = workbench.page.locator(".view-overlays [class*='TextEditorDecorationType']");
  await eventually(async () => assert.equal(await marks.count(), 3, "each match is painted once"));
  await workbench.press("ArrowDown", "Enter");
  await expectStatus(workbench, /Ln 3, .*selected/);
  await expectStatus(workbench, /\/shop\/item\[2\]\/name/);
}

async function explainsAndCompletes(workbench: Workbench) {
  await openBox(workbench);
  await workbench.fillQuickPick("//item[@id = ]");
  await expectRows(workbench, /\/\/item\[@id = ▶\]◀/);
  await workbench.fillQuickPick("/shop/Item/name");
  await expectRows(workbench, /Item[^]*\bitem\b/);
  await workbench.fillQuickPick("/shop/item/pr");
  await expectRows(workbench, /^price$/m);
  await workbench.press("Tab");
  await expectValue(workbench, "/shop/item/price");
  await expectTitle(workbench, /2 matches/);
}

async function switchesLanguageAndContext(workbench: Workbench) {
  await workbench.fillQuickPick("price");
  await expectTitle(workbench, /0 matches/);
  await workbench.press("Alt+C");
  await expectTitle(workbench, /from the cursor/);
  await workbench.fillQuickPick("../price * 2");
  await expectRows(workbench, /^19$/m);
  await workbench.press("Alt+C", "Alt+L");
  await expectTitle(workbench, /XPath 1\.0 · 1 value/);
  await workbench.page.getByRole("button", { name: "Switch to CSS" }).click();
  await workbench.fillQuickPick("item > price");
  await expectTitle(workbench, /CSS · 2 matches/);
  await workbench.press("Control+Shift+L");
  await expectStatus(workbench, /2 selections/);
}

async function offersSavedQueries(workbench: Workbench) {
  await openBox(workbench);
  await expectRows(workbench, /^No price\nitem > price\n\/\/name$/);
  await workbench.pick("item > price");
  await expectTitle(workbench, /CSS · 2 matches/);
  await workbench.fillQuickPick("");
  await workbench.pick("No price");
  await expectTitle(workbench, /XPath 3\.1 · 1 match/);
  await expectValue(workbench, "//item[not(price)]");
  await workbench.press("Escape");
  await workbench.runCommand("XML: Clear Search History");
  await openBox(workbench);
  await expectRows(workbench, /^No price$/);
}

test(
  "the search box shows matches, explains, completes, switches, selects and remembers",
  async (workbench) => {
    await workbench.openFile("shop.xml", SHOP);
    await showsMatchesAsTyped(workbench);
    await explainsAndCompletes(workbench);
    await switchesLanguageAndContext(workbench);
    await offersSavedQueries(workbench);
  },
  { settings: { "xylem.query.named": [{ name: "No price", expression: "//item[not(price)]" }] } },
);
