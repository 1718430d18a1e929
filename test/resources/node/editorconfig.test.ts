import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { readEditorConfig } from "../../../server/src/resources/node/editorconfig";

/** The properties of `file`, in a new folder with an `.editorconfig` in each of the given places. */
function read(file: string, configs: Record<string, string>) {
  const root = mkdtempSync(path.join(tmpdir(), "xylem [config] "));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [folder, text] of Object.entries(configs)) {
    mkdirSync(path.join(root, folder), { recursive: true });
    writeFileSync(path.join(root, folder, ".editorconfig"), text);
  }
  return readEditorConfig(path.join(root, file));
}

test("nearer files and later sections win", async () => {
  const configs = {
    ".": "root = true\n[*]\nindent_size = 8\nmax_line_length = 90\nend_of_line = lf\n[*.{xml,xsd}]\nindent_style = space",
    a: "[*.xml]\nindent_size = 4\nend_of_line = unset\n[*.md]\nindent_size = 1",
  };
  expect(await read("a/b/doc.xml", configs)).toEqual({
    indent_style: "space",
    indent_size: 4,
    tab_width: 4,
    max_line_length: 90,
  });
});

test("stops at a root file", async () => {
  expect(await read("a/doc.xml", { ".": "[*]\nindent_size = 8", a: "root = true" })).toEqual({});
});

test("reads past a byte-order mark, CRLF, comments and lines that mean nothing", async () => {
  const text =
    "\ufeffroot = true\r\n# note\r\n[*] ; all\r\nnonsense\r\nempty =\r\n  indent_size=3\r\n[*.md] # prose\r\nindent_size=1\r\n";
  expect(await read("doc.xml", { ".": text })).toEqual({ indent_size: 3, tab_width: 3 });
});
