import assert from "node:assert/strict";
import { ORDER, order, stylesheet } from "../../lsp/schemas";
import { eventually, test, type Workbench } from "../harness/ui";
import { expectRows, expectStatus, expectText, expectTitle } from "./search-box";

async function completesAndCloses(workbench: Workbench) {
  workbench.writeFile("order.xsd", ORDER);
  await workbench.openFile("order.xml", order("\n\n"));
  await workbench.goTo(2);
  await expectStatus(workbench, /\/order/);
  await workbench.type("<");
  await workbench.page.locator(".suggest-widget .monaco-list-row.focused", { hasText: "line" }).waitFor();
  await workbench.press("Enter");
  await workbench.type("a1");
  await workbench.press("Escape", "End");
  await workbench.type("<paid>");
  await eventually(async () => assert.match(await workbench.editorText(), /\n<line sku="a1" ?\/><paid><\/paid>\n/));
  await workbench.press("Control+S");
}

async function surroundsTheSelection(workbench: Workbench) {
  await workbench.openFile("words.xml", "<p>two words</p>");
  await expectStatus(workbench, /\/p/);
  await workbench.press("Home", ...Array(3).fill("ArrowRight"), ...Array(3).fill("Shift+ArrowRight"));
  await workbench.runCommand("XML: Surround with Tag…");
  await expectTitle(workbench, /Surround with Tag/);
  await workbench.fillQuickPick("b");
  await workbench.press("Enter");
  await expectText(workbench, "<p><b>two</b> words</p>");
  await workbench.press("Control+S");
}

async function editsTheWorkspace(workbench: Workbench) {
  workbench.writeFile("closed.xml", "<l><i/></l>");
  await workbench.openFile("open.xml", "<l><i/><i/></l>");
  await workbench.runCommand("XML: Edit Matches in Workspace…");
  await workbench.pick("Set Text");
  await expectTitle(workbench, /Set Text · XPath/);
  await workbench.fillQuickPick("//i");
  await workbench.pick("Choose the files to search…");
  await expectTitle(workbench, /Files/);
  await workbench.press("Enter");
  await expectRows(workbench, /^As text\nAs markup/);
  await workbench.fillQuickPick("position()");
  await workbench.pick("As an XPath");
  await workbench.page.getByRole("button", { name: "Apply", exact: true }).click();
  await eventually(() => assert.equal(workbench.readFile("closed.xml").toString(), "<l><i>1</i></l>"));
  await workbench.openFile("open.xml");
  await expectText(workbench, "<l><i>1</i><i>2</i></l>");
  await workbench.press("Control+Z");
  await expectText(workbench, "<l><i/><i/></l>");
  await workbench.openFile("closed.xml");
  await expectText(workbench, "<l><i/></l>");
}

async function asksForParameters(workbench: Workbench) {
  workbench.writeFile("greet.xsl", stylesheet('<xsl:value-of select="$who"/>', "text"));
  await workbench.runCommand("XML: Apply Transformation…");
  await workbench.pick("greet.xsl");
  await workbench.pick("who");
  await eventually(async () => assert.match((await workbench.quickPick()).message, /\$who/));
  await workbench.fillQuickPick("everyone");
  await workbench.press("Enter");
  await expectRows(workbench, /Run\nwho/);
  await workbench.press("Enter");
  await expectText(workbench, "everyone");
}

test("completion and end tags by keyboard, an edit of the workspace and its undoing, and a stylesheet's parameters", async (workbench) => {
  await completesAndCloses(workbench);
  await surroundsTheSelection(workbench);
  await editsTheWorkspace(workbench);
  await asksForParameters(workbench);
});
