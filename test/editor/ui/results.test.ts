import assert from "node:assert/strict";
import { eventually, test, type Workbench } from "../harness/ui";
import { expectStatus, expectTitle, openBox, SHOP } from "./search-box";

function resultsView({ page }: Workbench) {
  return page.locator(".part.panel");
}

function row(workbench: Workbench, text: string | RegExp) {
  return resultsView(workbench).getByRole("treeitem").filter({ hasText: text }).first();
}

function expectSummary(workbench: Workbench, text: RegExp) {
  return eventually(async () => assert.match(await resultsView(workbench).locator(".message").innerText(), text));
}

async function searchesTheWorkspace(workbench: Workbench) {
  workbench.writeFile("more/broken.xml", "<shop>\n&</shop>");
  workbench.writeFile("more/other.xml", '<shop><item id="z"/></shop>');
  await openBox(workbench, "Search Workspace");
  await workbench.fillQuickPick("//item/@id");
  await expectTitle(workbench, /3 matches in this file/);
  await workbench.press("Enter");
  await expectTitle(workbench, /Files to search/);
  await workbench.press("Enter");
  await expectSummary(workbench, /4 matches in 2 of 3 files.*1 file could not be searched/);
  await row(workbench, "Not well-formed").waitFor();
  await row(workbench, 'id="z"').click();
  await expectStatus(workbench, /Ln 1, Col 19 \(6 selected\)/);
}

async function followsEdits(workbench: Workbench) {
  await workbench.runCommand("View: Focus Active Editor Group");
  await workbench.press("Delete");
  await expectSummary(workbench, /3 matches in 1 of 3 files/);
}

async function pagesAHugeResult(workbench: Workbench) {
  const rows = Array.from({ length: 100_000 }, (_, index) => `<n>${index + 1}</n>\n`);
  workbench.writeFile("huge.xml", `<list>${rows.join("")}</list>`);
  const { page } = workbench;
  await page.locator(".explorer-folders-view").hover();
  await page.getByRole("button", { name: "Refresh Explorer" }).click();
  await page.locator(".explorer-folders-view").getByRole("treeitem", { name: "huge.xml" }).click({ button: "right" });
  // A menu ignores a click that comes right after it opens.
  await page.getByRole("menuitem", { name: "Search with XPath…" }).hover();
  await workbench.press("Enter");
  await expectTitle(workbench, /Search huge\.xml/);
  await workbench.fillQuickPick("//n");
  await expectTitle(workbench, /100,000 matches/);
  await workbench.press("Enter");
  await row(workbench, "501 – 1,000").click();
  await row(workbench, "<n>502</n>").click();
  await expectStatus(workbench, /Ln 502,/);
}

async function showsATableAndClears(workbench: Workbench) {
  await workbench.runCommand("XML: Show Results as Table");
  await workbench.webview().getByRole("cell", { name: "12", exact: true }).first().waitFor();
  await workbench.runCommand("XML: Clear Results");
  await row(workbench, "<n>502</n>").waitFor({ state: "detached" });
}

test("the Results view lists a workspace search, reveals, follows edits and pages 100,000 matches", async (workbench) => {
  await workbench.openFile("shop.xml", SHOP);
  await searchesTheWorkspace(workbench);
  await followsEdits(workbench);
  await pagesAHugeResult(workbench);
  await showsATableAndClears(workbench);
});

test("the table shows text as text, sorts, reveals by keyboard, takes columns and exports", async (workbench) => {
  await workbench.openFile("shop.xml", SHOP);
  await openBox(workbench);
  await workbench.fillQuickPick("//item");
  await expectTitle(workbench, /3 matches/);
  await workbench.page.getByRole("button", { name: "Show as Table" }).click();
  const table = workbench.webview();
  const expectColumn = (column: number, cells: string[]) =>
    eventually(async () => assert.deepEqual(await table.locator(`td:nth-child(${column})`).allInnerTexts(), cells));
  await expectColumn(2, ["Tea", '=1+1 <img src="x">', "$(bug) Jam"]);

  await table.getByRole("button", { name: "price" }).press("Enter");
  await expectColumn(1, ["b", "a", "c"]);
  await workbench.press("Tab", "ArrowDown", "Enter");
  await workbench.page.locator(".view-overlays .selected-text").first().waitFor();

  await table.getByRole("button", { name: "Columns" }).click();
  await table.getByRole("textbox").fill("name\ndouble = price * 2");
  await table.getByRole("button", { name: "Apply" }).click();
  await expectColumn(2, ["20", "19", ""]);
  await table.getByRole("button", { name: "Export…" }).click();
  await eventually(async () => assert.match((await workbench.quickPick()).value, /results\.csv$/));
  await workbench.press("Enter");
  const csv = `name,double\nTea,20\n"'=1+1 <img src=""x"">",19\n$(bug) Jam,\n`;
  await eventually(() => assert.equal(workbench.readFile("results.csv").toString(), csv));

  await workbench.runCommand("View: Focus First Editor Group");
  await expectStatus(workbench, /Ln 2, .*selected/);
});
