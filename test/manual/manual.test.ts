/** Keeps the manual's lists in step with the code. */
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { contributes } from "../../package.json";
import { Folder } from "../cli/command";
import { codesInSource } from "./codes";

const ROOT = path.join(__dirname, "../..");
const read = (file: string) => readFileSync(path.join(ROOT, file), "utf8");
const readAll = (pattern: string) => globSync(pattern, { cwd: ROOT }).map(read).join("\n");
const found = (text: string, pattern: RegExp) =>
  [...new Set([...text.matchAll(pattern)].map((match) => match[1]))].sort();

const manual = readAll("docs/*.md");
const settings = Object.assign({}, ...[contributes.configuration].flat().map(({ properties }) => properties));
const commandIds = contributes.commands.map(({ command }) => command);

test("the list of diagnostic codes is that of the source", () => {
  const firstCells = found(read("docs/diagnostics.md"), /^\|([^|]*)\|/gm).join();
  expect(found(firstCells, /`(.*?)`/g)).toEqual([...codesInSource().keys()].sort());
});

test("every command of the palette is in the manual", () => {
  const hidden = contributes.menus.commandPalette.filter(({ when }) => when === "false").map(({ command }) => command);
  const titles = contributes.commands.filter(({ command }) => !hidden.includes(command)).map(({ title }) => title);
  expect(titles.filter((title) => !manual.replace(/\s+/g, " ").includes(title.replace(/…$/, "")))).toEqual([]);
});

test("every setting has a description and is in the manual, which names no other", () => {
  const names = Object.keys(settings);
  expect(names.filter((name) => !(settings[name].description ?? settings[name].markdownDescription))).toEqual([]);
  const isTold = (name: string) =>
    manual.includes(name) ||
    (name.startsWith("xylem.format.") && read("docs/formatting.md").includes(`\`${name.split(".").at(-1)}\``));
  expect(names.filter((name) => !isTold(name))).toEqual([]);
  const sections = names.map((name) => name.replace(/\.\w+$/, ""));
  const known = [...names, ...sections, ...commandIds, "xylem.vsix"];
  expect(found(manual, /[`"](xylem\.[\w.]*\w)[`"]/g).filter((name) => !known.includes(name))).toEqual([]);
});

test("every option of the command is in the manual", async () => {
  const help = async (...args: string[]) => (await new Folder().run([...args, "--help"])).stdout;
  const commands = found((await help()).split("Commands:")[1].split("Examples:")[0], /^ {2}(?!help)(\w+)/gm);
  expect(commands).toContain("validate");
  const options = found((await Promise.all(commands.map((name) => help(name)))).join(), /^ {2}(--[\w-]+)/gm);
  expect(options.filter((option) => !manual.includes(option))).toEqual([]);
});

test("every link between pages leads somewhere, and the README lists every page", () => {
  const pages = globSync("docs/*.md", { cwd: ROOT });
  expect(pages.filter((page) => !read("README.md").includes(`(${page})`))).toEqual([]);
  const anchors = (file: string) =>
    found(read(file), /^#+ (.*)/gm).map((title) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const dead = ["README.md", ...pages].flatMap((page) =>
    found(read(page).replace(/```[^]*?```|`.*?`/g, ""), /\]\((?!https?:)(.*?)\)/g).filter((link) => {
      const [file, anchor] = link.split("#");
      const target = file ? path.join(path.dirname(page), file) : page;
      return !existsSync(path.join(ROOT, target)) || (anchor && !anchors(target).includes(anchor));
    }),
  );
  expect(dead).toEqual([]);
});
