import { compareTrees, type Difference, type Side } from "../features/compare/compare";
import { type OpenDocument, openDocument } from "./documents";
import { locate, type Location } from "./findings";
import { namedInput, STANDARD_INPUT } from "./inputs";
import type { DiffCommandOptions } from "./options";
import { Projects } from "./project";
import { CommandError, raiseStatus, Status } from "./status";
import { stdout, tellLine } from "./streams";
import { counted, printable, type Style } from "./terminal";

type Pair = readonly [OpenDocument, OpenDocument];

const STYLES: Partial<Record<Difference["change"], Style>> = { added: "green", removed: "red" };

export async function diff(first: string, second: string, options: DiffCommandOptions): Promise<void> {
  if (first === STANDARD_INPUT && second === STANDARD_INPUT) {
    throw new CommandError("Only one of the two documents can come from standard input.");
  }
  const projects = new Projects(options);
  const open = async (name: string): Promise<OpenDocument> => {
    const input = namedInput(name);
    return (await openDocument(input, await projects.of(input.file), options))!;
  };
  const documents: Pair = [await open(first), await open(second)];
  const isJson = options.format === "json";
  let count = 0;
  for (const difference of compareTrees(documents[0].document.tree, documents[1].document.tree)) {
    raiseStatus(Status.No);
    if (isJson) stdout.data(`${count === 0 ? "[" : ","}\n  ${asJson(documents, difference)}`);
    else stdout.data(`${printable(asLine(documents, difference))}\n`, STYLES[difference.change]);
    count++;
  }
  if (isJson) stdout.data(count === 0 ? "[]\n" : "\n]\n");
  else if (count > 0) tellLine(`${counted(count, "difference")}.`);
}

function asLine([first, second]: Pair, { path, message, before, after }: Difference): string {
  const places = [placeOf(first, before), placeOf(second, after)].map(
    ({ file, line, column }) => `${file}:${line}:${column}`,
  );
  return `${path}: ${message}  (${places.join(", ")})`;
}

function asJson([first, second]: Pair, { change, path, message, before, after }: Difference): string {
  return JSON.stringify({ change, path, message, before: placeOf(first, before), after: placeOf(second, after) });
}

function placeOf({ input, document }: OpenDocument, side: Side): Location & Pick<Side, "path" | "value"> {
  return { ...locate(side, document.tree, input.name), excerpt: undefined, path: side.path, value: side.value };
}
