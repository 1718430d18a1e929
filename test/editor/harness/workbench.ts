/** Drives one VS Code window. Actions wait until they can be done; readers answer at once, for use in `eventually`. */
import assert from "node:assert/strict";
import { cpSync, mkdirSync, readFileSync } from "node:fs";
import path from "node:path";
import type { FrameLocator, Locator, Page } from "playwright-core";
import { scratchFolder } from "../../../scripts/scratch";
import type { Settings } from "../../../scripts/vscode/code-server";
import { eventually } from "./eventually";
import { type Content, writeFileIn } from "./files";
import { type Host, TRUST_EVERYTHING, windowAddress } from "./host";

export interface WindowOptions {
  /** A folder whose files are copied into the workspace, which is otherwise empty. */
  readonly copyOf?: string;
  readonly settings?: Settings;
  /** Opens the workspace in Restricted Mode. */
  readonly restricted?: boolean;
}

export interface QuickPick {
  readonly title: string;
  readonly value: string;
  /** The prompt or the validation message. */
  readonly message: string;
  /** The rows in view. */
  readonly items: { label: string; description: string; detail: string; focused: boolean }[];
}

export interface ListedProblem {
  readonly severity: string;
  readonly message: string;
  readonly line: number;
  readonly column: number;
}

const THEMES = { light: "Light Modern", dark: "Dark Modern" };
const ACTIVE_EDITOR = ".editor-group-container.active .editor-instance > .monaco-editor";
const QUICK_ROW = ".quick-input-list .monaco-list-row";
const ATTEMPT_MS = 10_000;
const STEADY_SETTINGS: Settings = {
  "editor.cursorBlinking": "solid",
  "security.workspace.trust.startupPrompt": "never",
};

export class Workbench {
  private constructor(
    readonly page: Page,
    /** The workspace's folder. */
    readonly folder: string,
  ) {}

  static async open(host: Host, { copyOf, settings, restricted }: WindowOptions): Promise<Workbench> {
    const folder = path.join(scratchFolder(), "workspace");
    mkdirSync(folder);
    if (copyOf) cpSync(copyOf, folder, { recursive: true });
    host.server.configure({ ...STEADY_SETTINGS, ...(restricted ? {} : TRUST_EVERYTHING), ...settings });
    const page = await host.newPage();
    await page.goto(windowAddress(folder));
    await page.locator(".explorer-folders-view .monaco-list").waitFor();
    return new Workbench(page, folder);
  }

  /** Leaving the page first lets the window end its extension host, which would wait hours for it to come back. */
  async close(): Promise<void> {
    this.page.on("dialog", (dialog) => void dialog.accept());
    await this.page.goto("about:blank").catch(() => undefined);
    await this.page.close();
  }

  writeFile(name: string, content: Content): void {
    writeFileIn(this.folder, name, content);
  }

  /** What is on disk. */
  readFile(name: string): Buffer {
    return readFileSync(path.resolve(this.folder, name));
  }

  /** Opens a file of the workspace, after writing `content` to it if that is given. */
  async openFile(name: string, content?: Content): Promise<void> {
    if (content !== undefined) this.writeFile(name, content);
    await this.choose(path.resolve(this.folder, name), path.basename(name));
    await this.page
      .locator(`${ACTIVE_EDITOR}.focused[data-uri$="/${encodeURIComponent(path.basename(name))}"]`)
      .waitFor();
  }

  /** Runs a command by its whole title in the palette, such as "XML: Copy XPath". */
  async runCommand(title: string): Promise<void> {
    await this.choose(`>${title}`, title);
  }

  /** Puts the cursor at a position, counted from 1. */
  async goTo(line: number, column = 1): Promise<void> {
    await (await this.openQuickAccess()).fill(`:${line}:${column}`);
    await this.page.locator(QUICK_ROW, { hasText: `line ${line}` }).click();
    await this.page.locator(".statusbar-item", { hasText: `Ln ${line},` }).waitFor();
  }

  /** Types key by key into whatever has the focus. */
  async type(text: string): Promise<void> {
    await this.page.keyboard.type(text);
  }

  /** Presses keys as Playwright names them: "Enter", "Control+Z". */
  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Waits for a quick pick or an input box of the extension, and replaces its text. */
  async fillQuickPick(text: string): Promise<void> {
    await this.quickInput().fill(text);
  }

  /** Clicks the row of the quick pick that has this label. */
  async pick(label: string): Promise<void> {
    await this.quickRow(label).click();
  }

  async setTheme(theme: keyof typeof THEMES): Promise<void> {
    await this.choose(THEMES[theme], THEMES[theme], async () => {
      await this.runCommand("Preferences: Color Theme");
      return this.page.getByPlaceholder("Select Color Theme");
    });
    await this.page.locator(`.monaco-workbench[class*="${theme}_modern"]`).waitFor();
    await this.quickInput().waitFor({ state: "hidden" });
  }

  async screenshot(file: string): Promise<void> {
    await this.page.screenshot({ path: file });
  }

  /** The page inside the webview that is in view. */
  webview(): FrameLocator {
    return this.page.locator("iframe.webview.ready:visible").contentFrame().locator("#active-frame").contentFrame();
  }

  /** The lines in view in the active editor. */
  async editorText(): Promise<string> {
    const lines = await this.page
      .locator(`${ACTIVE_EDITOR} .view-lines > .view-line`)
      .evaluateAll((all) => all.map((line) => ({ top: parseFloat(line.style.top), text: line.textContent })));
    return lines
      .sort((a, b) => a.top - b.top)
      .map(({ text }) => text.replaceAll("\u00a0", " "))
      .join("\n");
  }

  /** The colour of the first token in view in the active editor that holds `text`, as `rgb(r, g, b)`. */
  async colourOf(text: string): Promise<string> {
    const tokens = this.page.locator(`${ACTIVE_EDITOR} .view-line > span > span`, { hasText: text });
    const colours = await tokens.evaluateAll((all) => all.map((token) => getComputedStyle(token).color));
    return colours[0] ?? assert.fail(`No token in view holds "${text}".`);
  }

  /** Throws if none is open. */
  async quickPick(): Promise<QuickPick> {
    const widget = this.page.locator(".quick-input-widget");
    assert.ok(await widget.isVisible(), "No quick pick is open.");
    const rows = await this.rowsOf(widget.locator(`${QUICK_ROW}:visible`), [
      ".label-name",
      ".label-description",
      ".quick-input-list-label-meta",
    ]);
    const textOf = async (part: string): Promise<string> =>
      (await widget.locator(`${part}:visible`).allInnerTexts()).join("").trim();
    return {
      title: await textOf(".quick-input-title"),
      value: await widget.locator(".quick-input-box input").inputValue(),
      message: await textOf(".quick-input-message"),
      items: rows.map(({ texts: [label, description, detail], focused }) => ({ label, description, detail, focused })),
    };
  }

  /** The texts of the status bar's items. */
  async statusBar(): Promise<string[]> {
    const texts = await this.page.locator(".statusbar-item:visible").allInnerTexts();
    return texts.map((text) => text.trim()).filter((text) => text !== "");
  }

  /** The messages of the notifications in view. */
  notifications(): Promise<string[]> {
    return this.page.locator(".notifications-toasts .notification-list-item-message").allInnerTexts();
  }

  clipboard(): Promise<string> {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** The rows in view in the Problems panel. If that is closed, opens it and puts the focus back in the editor. */
  async problems(): Promise<ListedProblem[]> {
    const panel = this.page.locator(".markers-panel");
    if (!(await panel.isVisible())) {
      await this.runCommand("Problems: Focus on Problems View");
      await panel.waitFor();
      await this.runCommand("View: Focus Active Editor Group");
    }
    const markers = panel.locator(".monaco-list-row:visible", { has: this.page.locator(".marker-icon") });
    const rows = await this.rowsOf(markers, [".marker-message", "span.marker-line"]);
    return rows.map(({ texts: [message, position], label }) => {
      const [line, column] = position.match(/\d+/g)?.map(Number) ?? [];
      return { severity: label.split(/[ :]/)[0].toLowerCase(), message, line, column };
    });
  }

  /** Reads parts of each row of a list in one step. A list reuses its rows, so they lie in no order in the page. */
  private rowsOf(rows: Locator, parts: string[]): Promise<{ texts: string[]; label: string; focused: boolean }[]> {
    return rows.evaluateAll(
      (all, selectors) =>
        all
          .sort((a, b) => Number(a.dataset.index) - Number(b.dataset.index))
          .map((row) => ({
            texts: selectors.map((selector) => row.querySelector(selector)?.textContent.trim() ?? ""),
            label: row.ariaLabel ?? "",
            focused: row.classList.contains("focused"),
          })),
      parts,
    );
  }

  private quickInput(): Locator {
    return this.page.locator(".quick-input-box input:visible");
  }

  private quickRow(label: string): Locator {
    const exact = new RegExp(`^${label.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")}$`);
    return this.page
      .locator(`${QUICK_ROW}:visible`, { has: this.page.locator(".label-name", { hasText: exact }) })
      .first();
  }

  private async openQuickAccess(): Promise<Locator> {
    await this.press("F1");
    return this.quickInput();
  }

  /** A list is made when it opens, so what is registered later shows only when it is opened again. */
  private async choose(query: string, label: string, open = () => this.openQuickAccess()): Promise<void> {
    await eventually(async () => {
      try {
        await (await open()).fill(query, { timeout: ATTEMPT_MS });
        await this.quickRow(label).waitFor({ timeout: ATTEMPT_MS });
      } catch {
        await this.press("Escape");
        assert.fail(`The list does not offer "${label}".`);
      }
    });
    await this.pick(label);
  }
}
