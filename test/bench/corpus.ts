/** Real schemas and documents, from the corpus of the conformance suites. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { FOLDER } from "./documents";
import { agree, compare, limitRow, ratioRow, run, XYLEM } from "./measure";

export function corpusFile(name: string): string {
  if (!existsSync(path.join(FOLDER, "corpus"))) {
    const archive = path.resolve(process.env.XYLEM_SUITES ?? "../shared/suites", "corpus.tar.xz");
    if (!existsSync(archive)) throw new Error("Set XYLEM_SUITES to the folder that holds corpus.tar.xz.");
    mkdirSync(FOLDER, { recursive: true });
    execFileSync("tar", ["-xf", archive, "-C", FOLDER]);
  }
  return path.join(FOLDER, "corpus", name);
}

export const NETEX = ["netex/schemas/NeTEx_publication.xsd", "netex/docs/Netex_04_Stops_SimpleStation_1.xml"];
export const TEI = ["tei/schemas/tei_all_4.12.0.rng", "tei/docs/lessing-emilia-galotti.xml"];

const validate = (schema: string, input: string) => [...XYLEM, "validate", "--offline", "--schema", schema, input];

function besideJing(work: string, names: string[], target: number): void {
  const [schema, file] = names.map(corpusFile);
  const [ours, jing] = compare(validate(schema, file), ["java", "-jar", "/usr/share/java/jing.jar", schema, file]);
  agree("status", ours.status, 0);
  ratioRow(work, ours.milliseconds, "Jing", jing.milliseconds, target);
}

function invoices(): void {
  const folder = path.join(FOLDER, "invoices");
  const samples = ["ubl-tc434-example2", "ubl-tc434-example5", "ubl-tc434-creditnote1", "peppol-base-example"];
  const texts = samples.map((name) => readFileSync(corpusFile(`ubl/docs/${name}.xml`)));
  mkdirSync(folder, { recursive: true });
  for (let index = 0; index < 1000; index++) writeFileSync(path.join(folder, `${index}.xml`), texts[index % 4]);
  const command = validate(corpusFile("ubl/schemas/en16931/EN16931-UBL-validation.sch"), folder);
  const [all, one] = [run(command), run(["taskset", "--cpu-list", "0", ...command])];
  agree("status", all.status + one.status, 0);
  limitRow("1,000 invoices against EN 16931", all.milliseconds, 10_000);
  ratioRow("The same", all.milliseconds, "on one core", one.milliseconds);
}

export function corpus(): void {
  besideJing("Cold validation against NeTEx", NETEX, 0.5);
  besideJing("Cold validation of a play against tei_all", TEI, 1);
  invoices();
}
