/** How soon the server answers: completion, and typing while it has long work in hand. */
import { setTimeout as sleep } from "node:timers/promises";
import { corpusFile, NETEX, TEI } from "./corpus";
import { document } from "./documents";
import { agree, limitRow, timed } from "./measure";
import { type OpenFile, Server } from "./server";

function associated([schema, file]: string[]) {
  return { pattern: `**/${file}`, systemId: corpusFile(schema) };
}
const SETTINGS = { "xylem.fileAssociations": [associated(NETEX), associated(TEI)] };

/** The slowest of nine, each right after its "<" was typed. */
async function completion(work: string, path: string, after: string): Promise<void> {
  const server = await Server.start(SETTINGS);
  const file = server.file(path);
  await file.open();
  const times = [];
  for (let tenth = 0; tenth <= 9; tenth++) {
    const at = file.after(after, tenth / 25);
    await file.change(at, 0, "<");
    const position = { ...at, character: at.character + 1 };
    const ask = async () =>
      agree("offers", (await file.ask("textDocument/completion", { position })).items.length > 0, true);
    times.push(await timed(ask));
    await file.change(at, 1, "");
  }
  await server.stop();
  // The first loads the code.
  limitRow(work, Math.max(...times.slice(1)), 50);
}

/** The longest that a keystroke in a small document waits for its diagnostics meanwhile. */
async function holdUp(work: string, begin: (server: Server, small: OpenFile) => () => Promise<unknown>): Promise<void> {
  const server = await Server.start(SETTINGS);
  const small = server.file(document(0.01));
  await small.open();
  const at = small.after("<name>");
  await small.change(at, 1, "C");
  let isBusy = true;
  const job = begin(server, small)().finally(() => (isBusy = false));
  let longest = 0;
  while (isBusy) {
    await sleep(10);
    longest = Math.max(longest, await timed(() => small.change(at, 1, "C")));
  }
  await job;
  await server.stop();
  limitRow(`The longest keystroke during ${work}`, longest, 100);
}

const opening = (path: string) => (server: Server) => {
  const file = server.file(path);
  return () => file.open();
};

export async function responsiveness(): Promise<void> {
  await completion("Completion on NeTEx, at worst", corpusFile(NETEX[1]), "</TransportMode>");
  await completion("Completion in 10 MB, at worst", document(10), "</placed>");
  await holdUp("the opening of 10 MB", opening(document(10)));
  await holdUp("the compiling of NeTEx", opening(corpusFile(NETEX[1])));
  await holdUp("the compiling of tei_all", opening(corpusFile(TEI[1])));
  await holdUp(
    "a slow query",
    (_, small) => () => small.ask("xylem/query", { expression: "sum((1 to 1000000) ! (. mod 7))" }),
  );
  const onDisk = { textDocument: { uri: `file://${document(100)}` }, expression: "count(//line)" };
  await holdUp("a search of 100 MB on disk", (_, small) => () => small.ask("xylem/query", onDisk));
}
