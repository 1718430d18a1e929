/** From a change sent to its diagnostics received. */
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { parse } from "../../server/src/syntax/document";
import { document, SCHEMA, type ShapeName } from "./documents";
import { agree, limitRow, median, percentile, ratioRow, size, timed } from "./measure";
import { warmPeer } from "./peers";
import { type OpenFile, Server } from "./server";

const PASTED =
  '<order id="pasted" customer="c1" status="open"><placed>2025-01-01T00:00:00Z</placed><line sku="ABC-1234">' +
  "<product>Saw</product><quantity>1</quantity><price>2.50</price></line></order>";

/** What is typed, after what, and how many errors that makes. */
const CHANGES = [
  { after: "<quantity>", text: "x", errors: 1 },
  { after: "</placed>", text: "<li", errors: 1 },
  { after: ' customer="', text: "x", errors: 1 },
  { after: "</order>", text: PASTED, errors: 0 },
];

/** Makes each change at the start, in the middle and at the end, and takes it back. */
async function type(file: OpenFile, rounds: number, known = 0): Promise<number[]> {
  const changes = [0, 0.5, 0.999].flatMap((share) =>
    CHANGES.map((change) => ({ ...change, at: file.after(change.after, share) })),
  );
  const times: number[] = [];
  for (let round = 0; round < rounds; round++) {
    for (const { at, text, errors } of changes) {
      times.push(
        await timed(async () => agree(`errors of ${text}`, (await file.change(at, 0, text)).length, known || errors)),
      );
      times.push(
        await timed(async () => agree("errors after an undo", (await file.change(at, text.length, "")).length, known)),
      );
    }
  }
  return times;
}

/** Long enough for the server to give back the memory that opening or closing has used. */
const REST_MILLISECONDS = 2000;

async function typeInto(megabytes: number, shape?: ShapeName): Promise<{ cold: number[]; warm: number[] }> {
  const server = await Server.start();
  const file = server.file(document(megabytes, shape));
  const known = (await file.open()).length;
  await sleep(REST_MILLISECONDS);
  const times = { cold: await type(file, 1, known), warm: await type(file, 6, known) };
  await server.stop();
  return times;
}

/** In a server that has seen a small document of the kind. */
async function opening(): Promise<{ milliseconds: number; atOnce: number; atRest: number }> {
  const server = await Server.start();
  await server.file(document(0.01)).open();
  const idle = server.megabytes;
  const file = server.file(document(10));
  const milliseconds = await timed(async () => agree("errors", (await file.open()).length, 0));
  const atOnce = server.megabytes - idle;
  await sleep(REST_MILLISECONDS);
  const atRest = server.megabytes - idle;
  await server.stop();
  return { milliseconds, atOnce, atRest };
}

async function reparse(): Promise<void> {
  const bytes = readFileSync(document(10));
  const whole = [];
  for (let round = 0; round < 5; round++) whole.push(await timed(() => parse(bytes)));
  const edited = parse(bytes);
  const at = bytes.indexOf("<line", bytes.length / 2);
  const keys = [];
  for (const [index, key] of [...'<note n="1">Typed, one key at a time.</note>'].entries()) {
    keys.push(await timed(() => edited.edit(at + index, at + index, key)));
  }
  agree("well-formedness", edited.isWellFormed, true);
  ratioRow("Re-parse after a keystroke, 10 MB", median(keys), "a full parse", median(whole), 1 / 20);
}

export async function keystrokes(): Promise<void> {
  await reparse();
  const [{ milliseconds: xerces }] = warmPeer("xerces", document(10), SCHEMA);
  const { cold, warm } = await typeInto(10);
  ratioRow("A change to its diagnostics, 10 MB, median", median(warm), "Xerces", xerces, 1 / 40);
  ratioRow("The same, 95th percentile", percentile(warm, 0.95), "Xerces", xerces, 1 / 15);
  ratioRow("The slowest of the first 24 changes", Math.max(...cold), "Xerces", xerces);
  const medianRow = async (work: string, megabytes: number, shape?: ShapeName, target?: number) =>
    ratioRow(`The median at ${work}`, median((await typeInto(megabytes, shape)).warm), "10 MB", median(warm), target);
  await medianRow("50 MB", 50, undefined, 5);
  await medianRow("10 MB on one line", 10, "one line", 5);
  await medianRow("50 MB on one line", 50, "one line", 5);
  await medianRow("10 MB with 1,200 errors", 10, "errors");
  const opened = [await opening(), await opening(), await opening()];
  const typical = (figure: keyof (typeof opened)[0]) => median(opened.map((one) => one[figure]));
  ratioRow("Opening 10 MB, to its diagnostics", typical("milliseconds"), "Xerces", xerces, 1);
  ratioRow("The server's memory at that moment, above idle", typical("atOnce"), "the file", 10, undefined, size);
  ratioRow("The same, two seconds later", typical("atRest"), "the file", 10, 8, size);
}

/** Growth in a fifth equal amount of work. The first four let V8's heap reach its working size. */
export async function leaks(): Promise<void> {
  const server = await Server.start();
  const growth = async (work: () => Promise<unknown>) => {
    for (let round = 0; round < 4; round++) await work();
    await sleep(REST_MILLISECONDS);
    const before = server.megabytes;
    await work();
    await sleep(REST_MILLISECONDS);
    return Math.max(server.megabytes - before, 0);
  };
  await server.file(document(0.01)).open();
  const idle = server.megabytes;
  const large = server.file(document(10));
  await large.open();
  limitRow("Memory gained in 1,000 more edits", await growth(() => type(large, 42)), 10, size);
  ratioRow("The server's memory after 5,000 edits, above idle", server.megabytes - idle, "the file", 10, 8, size);
  const { text } = server.file(document(1));
  let opened = 0;
  const openMany = async () => {
    for (let count = 0; count < 100; count++) {
      const file = server.file(`${document(1)}.${opened++}.xml`, text);
      await file.open();
      await file.close();
    }
  };
  limitRow("Memory gained by opening and closing 100 more documents", await growth(openMany), 10, size);
  await server.stop();
}
