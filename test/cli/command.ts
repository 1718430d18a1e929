/** Runs the built command in a folder of its own. */
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll } from "vitest";

export const COMMAND = path.resolve(import.meta.dirname, "../../dist/xylem.js");
const scratch = realpathSync(mkdtempSync(path.join(tmpdir(), "xylem-cli-")));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

export class Folder {
  readonly path = mkdtempSync(path.join(scratch, "case-"));

  constructor(files: Record<string, string | Uint8Array> = {}) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(path.dirname(path.join(this.path, name)), { recursive: true });
      writeFileSync(path.join(this.path, name), content);
    }
  }

  read(name: string) {
    return readFileSync(path.join(this.path, name));
  }

  start(args: string[], cwd = ".") {
    const env = {
      ...process.env,
      XML_CATALOG_FILES: "",
      XYLEM_CACHE_DIR: path.join(this.path, ".cache"),
      NO_PROXY: "*",
      no_proxy: "*",
    };
    return spawn(process.execPath, [COMMAND, ...args], { cwd: path.join(this.path, cwd), env });
  }

  async run(args: string[], { input = "" as string | Uint8Array, cwd = "." } = {}) {
    const child = this.start(args, cwd);
    // The command may end without reading.
    child.stdin.on("error", () => {}).end(input);
    const ended = new Promise<number | null>((resolve) => child.on("close", resolve));
    const [bytes, errors] = (await Promise.all([child.stdout.toArray(), child.stderr.toArray()])).map((chunks) =>
      Buffer.concat(chunks),
    );
    return { status: await ended, stdout: bytes.toString(), stderr: errors.toString(), bytes };
  }
}

/** The command on standard input. */
export function piped(input: string | Uint8Array, ...args: string[]) {
  return new Folder().run(args, { input });
}

export function utf16(text: string) {
  return Buffer.from(`\ufeff${text}`, "utf16le");
}
