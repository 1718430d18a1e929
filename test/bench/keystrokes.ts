/** From a change sent to its diagnostics received. */
import { readFileSync } from "node:fs";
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

async function typeInto(megabytes: number, shape?: ShapeName): Promise<number[]> {
  const server = await Server.start();
  const file = server.file(document(megabytes, shape));
  const times = await type(file, 4, (await file.open()).length);
  await server.stop();
  return times;
}

/** In a server that has seen a small document of the kind. */
async function opening(): Promise<{ milliseconds: number; megabytes: number }> {
  const server = await Server.start();
  await server.file(document(0.01)).open();
  const idle = server.megabytes;
  const file = server.file(document(10));
  const milliseconds = await timed(async () => agree("errors", (await file.open()).length, 0));
  const megabytes = server.megabytes - idle;
  await server.stop();
  return { milliseconds, megabytes };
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
  const usual = await typeInto(10);
  ratioRow("A change to its diagnostics, 10 MB, median", median(usual), "Xerces", xerces, 1 / 40);
  ratioRow("The same, 95th percentile", percentile(usual, 0.95), "Xerces", xerces, 1 / 15);
  ratioRow("The median at 50 MB", median(await typeInto(50)), "10 MB", median(usual), 5);
  ratioRow("The median at 10 MB on one line", median(await typeInto(10, "one line")), "10 MB", median(usual), 5);
  ratioRow("The median at 50 MB on one line", median(await typeInto(50, "one line")), "10 MB", median(usual), 5);
  ratioRow("The median at 10 MB with 1,200 errors", median(await typeInto(10, "errors")), "10 MB", median(usual));
  const opened = [await opening(), await opening(), await opening()];
  ratioRow("Opening 10 MB, to its diagnostics", median(opened.map((one) => one.milliseconds)), "Xerces", xerces, 1);
  ratioRow(
    "The server's memory for it, above idle",
    median(opened.map((one) => one.megabytes)),
    "the file",
    10,
    8,
    size,
  );
}

/** Memory after a second and equal amount of work, above that after the first. */
export async function leaks(): Promise<void> {
  const server = await Server.start();
  const growth = async (work: () => Promise<unknown>) => {
    await work();
    const before = server.megabytes;
    await work();
    return Math.max(server.megabytes - before, 0);
  };
  const large = server.file(document(10));
  await large.open();
  limitRow("Memory gained in 1,000 more edits", await growth(() => type(large, 42)), 10, size);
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
