/** Small documents of the kinds that XML tools commonly get wrong. The answers are model-labelled. */
import { describe, expect, test } from "vitest";
import cases from "./cases.json";
import { Folder, utf16 } from "./command";

const JOBS = {
  validate: ["validate", "--format", "json"],
  query: ["query", "--output", "text"],
  format: ["format"],
  minify: ["format", "--minify"],
  remove: ["remove"],
};

function encoded(text: string, encoding: string | undefined) {
  return encoding === "utf-16" ? utf16(text) : Buffer.from(text, encoding === "iso-8859-1" ? "latin1" : "utf8");
}

describe.concurrent.each(cases)(
  "$id",
  ({ about, files, encodings, job, options = [], catalog, expression, expect: wanted }) => {
    test(about, async () => {
      const folder = new Folder(
        Object.fromEntries(Object.entries(files).map(([name, text]) => [name, encoded(text, encodings?.[name])])),
      );
      const args = [
        ...JOBS[job],
        ...options,
        ...(catalog ? ["--catalog", "catalog.xml"] : []),
        ...(expression ? [expression] : []),
      ];
      const { status, stdout } = await folder.run([...args, "--offline", "doc.xml"]);

      if (wanted.valid !== undefined)
        expect(JSON.parse(stdout).map(({ line }) => line)).toEqual(wanted.valid ? [] : [wanted.line]);
      if (wanted.lines) expect(stdout).toBe(`${wanted.lines.join("\n")}\n`);
      if (wanted.equals) expect(stdout).toBe(wanted.equals);
      for (const part of wanted.contains ?? []) expect(stdout).toContain(part);
      expect(status).toBe(wanted.valid === false ? 1 : 0);
    });
  },
);
