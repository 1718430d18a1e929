import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { projectRoot } from "../project";

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice|third-?party-?notices)/i;
const RULE = "=".repeat(80);

interface Manifest {
  name: string;
  version: string;
  license?: string;
}

/** The licences of the packages that the given bundled files (as esbuild names them) come from. */
export function thirdPartyNotices(bundledFiles: readonly string[]): string {
  const folders = new Set(bundledFiles.flatMap((file) => PACKAGE_FOLDER.exec(file) ?? []));
  const notices = new Set([...folders].map((folder) => noticeOf(path.resolve(projectRoot, folder))));
  return ["Xylem includes the following packages, each under its own licence.\n", ...[...notices].sort()].join("\n");
}

function noticeOf(folder: string): string {
  const manifest = JSON.parse(readFileSync(path.join(folder, "package.json"), "utf8")) as Manifest;
  const texts = readdirSync(folder)
    .filter((name) => LICENCE_FILE.test(name))
    .sort()
    .map((name) => readFileSync(path.join(folder, name), "utf8").replaceAll("\r\n", "\n").trim());
  if (texts.length === 0) throw new Error(`${manifest.name} is bundled, but has no licence file to pass on.`);
  const licence = manifest.license === undefined ? "" : ` (${manifest.license})`;
  return `${RULE}\n${manifest.name} ${manifest.version}${licence}\n${RULE}\n\n${texts.join("\n\n")}\n`;
}
