/** npm run bench -- [GROUP]... prints the table of docs/performance.md, which gives the method. */
import { commands, huge, shapes } from "./commands";
import { corpus } from "./corpus";
import { editor } from "./editor";
import { keystrokes, leaks } from "./keystrokes";
import { tally } from "./measure";
import { queries } from "./queries";
import { responsiveness } from "./responsiveness";
import { restructuring } from "./restructuring";
import { refusals, scaling } from "./scaling";

const GROUPS = {
  keystrokes,
  responsiveness,
  leaks,
  queries,
  commands,
  shapes,
  huge,
  corpus,
  restructuring,
  scaling,
  refusals,
  editor,
};

async function main(chosen: string[]): Promise<void> {
  const names = Object.keys(GROUPS);
  if (!chosen.every((name) => names.includes(name)))
    throw new Error(`Usage: npm run bench -- [${names.join(" | ")}]...`);
  console.log("| work | Xylem | beside | ratio | target |\n| --- | --- | --- | --- | --- |");
  for (const name of chosen.length > 0 ? chosen : names) await GROUPS[name]();
  console.log(`\n${tally.met} targets met, ${tally.missed} missed`);
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  // A server may still be running.
  process.exit(2);
});
