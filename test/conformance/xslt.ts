import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { pathToUri } from "../../server/src/resources/node/paths";
import { readDocument } from "../../server/src/syntax/document";
import { compileStylesheet } from "../../server/src/xslt/xslt";
import { suiteResources } from "./resources";
import type { Outcome } from "./validation";

/** Where Debian's docbook-xsl package puts it. */
const STYLESHEET = "/usr/share/xml/docbook/stylesheet/docbook-xsl/xhtml/docbook.xsl";

export function canCompareWithXsltproc(): boolean {
  return existsSync(STYLESHEET) && spawnSync("xsltproc", ["--version"]).status === 0;
}

/** Turns the corpus's DocBook 4 pages into XHTML, which must be xsltproc's to the byte, generated ids aside. */
export function runDocBookComparison(corpus: string, wanted: (id: string) => boolean = () => true): Outcome[] {
  const folder = path.resolve(corpus, "docbook4");
  const catalog = path.join(folder, "catalog.xml");
  const resources = suiteResources(folder, catalog);
  const access = (allow) => resources.loaderFor(undefined, { allow });
  const resource = (file: string) => ({ uri: pathToUri(file), content: readFileSync(file) });
  let stylesheet;
  return readdirSync(path.join(folder, "docs"))
    .map((name) => ({ id: `docbook-xsl/${path.parse(name).name}`, file: path.join(folder, "docs", name) }))
    .filter(({ id }) => wanted(id))
    .map(({ id, file }) => {
      try {
        stylesheet ??= compileStylesheet(resource(STYLESHEET), access);
        const { text } = stylesheet.transform(readDocument(resource(file), { loader: access([]) }).tree);
        const detail = difference(
          numberIds(text, /\bd\d+n\d+\b/g),
          numberIds(xsltproc(file, catalog), /\bid[mp]?\d+\b/g),
        );
        return { id, passed: detail === undefined, detail };
      } catch (error) {
        return { id, passed: false, detail: String(error.stack).slice(0, 400) };
      }
    });
}

function xsltproc(file: string, catalog: string): string {
  const env = { ...process.env, XML_CATALOG_FILES: pathToUri(catalog) };
  const { status, stdout, stderr, error } = spawnSync("xsltproc", ["--nonet", STYLESHEET, file], {
    encoding: "utf8",
    env,
  });
  if (status !== 0) throw new Error(`xsltproc failed: ${error?.message ?? stderr}`);
  return stdout;
}

/** By first use, so that a link must still lead to the same place. */
function numberIds(text: string, generated: RegExp): string {
  const ids = [...new Set(text.match(generated))];
  return text.replace(generated, (id) => `generated-${ids.indexOf(id)}`);
}

function difference(found: string, expected: string): string | undefined {
  if (found === expected) return undefined;
  let at = 0;
  while (found[at] === expected[at]) at++;
  const around = (text: string) => JSON.stringify(text.slice(Math.max(0, at - 40), at + 80));
  return `expected ${around(expected)}, found ${around(found)}`;
}
