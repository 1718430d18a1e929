/** Whole processes, from start to exit. */
import { readFileSync, rmSync } from "node:fs";
import { document, SCHEMA, type ShapeName } from "./documents";
import { agree, compare, limitRow, ratioRow, run, type Run, size, XYLEM } from "./measure";

const xylem = (...args: string[]) => [...XYLEM, ...args, "--offline"];
const xmllint = (...args: string[]) => ["xmllint", "--nonet", "--huge", ...args];
const textOf = ({ output }: Run) => readFileSync(output, "latin1");

function rows(work: string, [ours, peer]: [Run, Run], name: string, target?: number, megabytes?: number): void {
  ratioRow(work, ours.milliseconds, name, peer.milliseconds, target);
  if (megabytes) limitRow("Its memory", ours.megabytes, megabytes, size);
}

function validation(file: string, rounds?: number): [Run, Run] {
  return compare(xylem("validate", file), xmllint("--noout", "--stream", "--schema", SCHEMA, file), rounds);
}

function wellFormedness(file: string, rounds?: number): [Run, Run] {
  return compare(xylem("validate", "--well-formed", file), xmllint("--noout", "--stream", file), rounds);
}

export function commands(): void {
  const file = document(100);
  rows("`validate`, 100 MB with XSD", validation(file), "`xmllint --stream --schema`", 1, 250);
  rows("`validate --well-formed`, 100 MB", wellFormedness(file), "`xmllint --stream`", 1.2, 120);

  // xmllint cannot bind a prefix, and a test of local-name() would slow it down.
  const expression = "count(/*/*/*[*[3] > 400])";
  const query = compare(xylem("query", expression, file), xmllint("--xpath", expression, file), 3);
  agree("count", Number(textOf(query[0])), Number(textOf(query[1])));
  rows("`query` with a predicate, 100 MB", query, "`xmllint --xpath`", 0.4, 500);

  const peer = ["env", "XMLLINT_INDENT=    ", ...xmllint("--format", file)];
  const format = compare(xylem("format", "--fast", "--indent", "4", file), peer, 3);
  const [ours, theirs] = format.map((result) => textOf(result).replace(/^[^]*?<customer/, ""));
  agree("formatted text", ours === theirs, true);
  rows("`format --fast`, 100 MB, to another indent", format, "`xmllint --format`", 0.7, 600);

  // Extra certificates slow the start of both, which would flatter the ratio.
  const bare = ["env", "-u", "NODE_EXTRA_CA_CERTS"];
  const small = compare([...bare, ...xylem("validate", document(0.01))], [...bare, process.execPath, "-e", "0"], 21);
  rows("`validate`, 10 kB with XSD", small, "`node -e 0`", 2.5);
}

export function shapes(): void {
  for (const shape of ["prose", "non-Latin", "attributes", "one text"] satisfies ShapeName[]) {
    rows(
      `\`validate --well-formed\`, 100 MB of ${shape}`,
      wellFormedness(document(100, shape), 3),
      "`xmllint --stream`",
    );
  }
  const faulty = validation(document(100, "errors"), 3);
  rows("`validate`, 100 MB with 12,000 errors", faulty, "`xmllint --stream --schema`", undefined, 250);
}

export function huge(): void {
  const file = document(2000);
  const [checked, scanned] = [xylem("validate", file), xylem("validate", "--well-formed", file)].map((line) =>
    run(line),
  );
  rmSync(file);
  agree("status", checked.status + scanned.status, 0);
  limitRow("Memory for `validate --well-formed`, 2 GB", scanned.megabytes, 120, size);
  ratioRow("Memory for `validate`, 2 GB with five million IDs", checked.megabytes, "the file", 2000, undefined, size);
}
