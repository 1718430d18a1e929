import assert from "node:assert/strict";
import { runCommand } from "../../scripts/commands";
import { writeFileIn } from "../editor/harness/files";

const USE = `
  const bytes = new Uint8Array([...'<?xml version="1.0" encoding="Shift_JIS"?><a><b>\\x96\\xd8</b></a>'].map((each) => each.charCodeAt(0)));
  const rename = new Transformation([new Rule("b", ({ node }) => node.replaceWith(tag("c", node.fullText)))]);
  const result = rename.run(Document.parse(bytes));
  const page = Document.parse("<a href=x>", { html: true });
  console.log(result.xpath("c").first?.fullText, [...page.iterateLinks()][0].url);`;
const NAMES = "{ Document, Rule, Transformation, isTagNode, tag }";

const TYPED = `import ${NAMES} from "xylem-xml";
  ${USE}
  const count: number | undefined = result.xpath<number>("count(*)").first;
  const name: string | undefined = result.root.fetchFollowing(isTagNode)?.localName;
  result.root.appendChildren("text", tag("a", { n: 1 }), result.root, { clone: true });
  // @ts-expect-error Only a tag node has a name.
  result.root.firstChild?.localName;
  // @ts-expect-error What is internal is not declared.
  result.root.cell;`;

/** Uses the library by `import`, by `require` and from TypeScript, in a project that has installed the package. */
export function assertLibraryWorks(cwd: string): void {
  const node = (...args: string[]) => runCommand(process.execPath, args, { cwd });
  writeFileIn(cwd, "use.mjs", `import ${NAMES} from "xylem-xml";${USE}`);
  writeFileIn(cwd, "use.cjs", `const ${NAMES} = require("xylem-xml");${USE}`);
  assert.deepEqual([node("use.mjs"), node("use.cjs")], ["木 x\n", "木 x\n"]);

  for (const file of ["typed.mts", "typed.cts"]) writeFileIn(cwd, file, TYPED);
  node(require.resolve("typescript/bin/tsc"), "--strict", "--noEmit", "--module", "nodenext", "typed.mts", "typed.cts");

  const listing = `require("xylem-xml"); console.log(Object.keys(require.cache).map((file) => path.basename(file)).join())`;
  assert.equal(node("--eval", listing), "library.js\n");
}
