/** A real VS Code without a download: code-server, shown by a headless Chromium. */
import { type Browser, chromium, type Page } from "playwright-core";
import { findOnPath } from "../../../scripts/commands";
import {
  type CodeServer,
  type CodeServerOptions,
  type Settings,
  startCodeServer,
} from "../../../scripts/vscode/code-server";
import { PATIENCE_MS } from "./eventually";

const CHROMIUM_NAMES = ["chromium", "chromium-browser", "google-chrome"];
/** The browser reaches nothing but the server. */
const CHROMIUM_ARGUMENTS = [
  "--disable-gpu",
  "--disable-quic",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

export const TRUST_EVERYTHING: Settings = { "security.workspace.trust.enabled": false };

export class Host {
  private constructor(
    readonly server: CodeServer,
    private readonly browser: Browser,
  ) {}

  static async start(options: CodeServerOptions): Promise<Host> {
    const executablePath = process.env.CHROMIUM ?? CHROMIUM_NAMES.map(findOnPath).find(Boolean);
    if (executablePath === undefined) {
      throw new Error("The editor tests need Chromium. Install it (apt-get install chromium), or set CHROMIUM.");
    }
    const server = await startCodeServer(options);
    return new Host(server, await chromium.launch({ executablePath, args: CHROMIUM_ARGUMENTS, timeout: PATIENCE_MS }));
  }

  /** A blank page that is logged in, and shares no storage with any other. */
  async newPage(): Promise<Page> {
    const page = await this.browser.newPage({
      baseURL: this.server.origin,
      viewport: { width: 1280, height: 800 },
      locale: "en-US",
      permissions: ["clipboard-read", "clipboard-write"],
    });
    page.setDefaultTimeout(PATIENCE_MS);
    await page.request.post("/login", { form: { password: this.server.password }, maxRedirects: 0 });
    return page;
  }

  async stop(): Promise<void> {
    await this.browser.close();
    this.server.stop();
  }
}

/** The address of a window on `folder`. The payload holds what desktop VS Code takes as command-line options. */
export function windowAddress(folder: string, payload: Record<string, string> = {}): string {
  return `/?${new URLSearchParams({ folder, payload: JSON.stringify(Object.entries(payload)) })}`;
}
