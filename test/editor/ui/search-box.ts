/** What the tests of searching share. */
import assert from "node:assert/strict";
import { eventually, type Workbench } from "../harness/ui";

export const SHOP = `<shop xmlns="urn:shop">
  <item id="a"><name>Tea</name><price>10</price></item>
  <item id="b"><name>=1+1 &lt;img src="x"></name><price>9.5</price></item>
  <item id="c"><name>$(bug) Jam</name></item>
</shop>
`;

/** Runs a command that opens the search box, and waits for the box. */
export async function openBox(workbench: Workbench, command = "Search with XPath") {
  await workbench.runCommand(`XML: ${command}`);
  // A pointer that rests on the box raises a tooltip over its buttons.
  await workbench.page.mouse.move(0, 400);
  await expectTitle(workbench, /XPath \d|CSS/);
}

export function expectTitle(workbench: Workbench, title: RegExp) {
  return eventually(async () => assert.match((await workbench.quickPick()).title, title));
}

/** Waits until the labels of the box's rows, joined by line feeds, fit. */
export function expectRows(workbench: Workbench, rows: RegExp) {
  return eventually(async () => {
    const { items } = await workbench.quickPick();
    assert.match(items.map(({ label }) => label).join("\n"), rows);
  });
}

export function expectStatus(workbench: Workbench, text: RegExp) {
  return eventually(async () => assert.match((await workbench.statusBar()).join("\n"), text));
}

export function expectText(workbench: Workbench, text: string) {
  return eventually(async () => assert.equal(await workbench.editorText(), text));
}

export function expectNotification(workbench: Workbench, text: RegExp) {
  return eventually(async () => assert.match((await workbench.notifications()).join("\n"), text));
}
