import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { document, FOLDER } from "./documents";
import { LIBRARY_LOOPS, libraryWorkload } from "./library";
import { agree, compare, ratioRow, timed, XYLEM } from "./measure";

const IDENTITY = `<stylesheet version="1.0" xmlns="http://www.w3.org/1999/XSL/Transform">
  <output encoding="UTF-8"/>
  <template match="@*|node()"><copy><apply-templates select="@*|node()"/></copy></template>
</stylesheet>`;

export async function restructuring(): Promise<void> {
  const files = [path.join(FOLDER, "identity.xsl"), document(10)];
  writeFileSync(files[0], IDENTITY);
  const runs = compare([...XYLEM, "transform", "--offline", ...files], ["xsltproc", "--nonet", ...files]);
  const [ours, theirs] = runs.map(({ output }) =>
    readFileSync(output, "latin1")
      .replace(/^[^]*?<customer/, "")
      .trim(),
  );
  agree("copy", ours === theirs, true);
  ratioRow("The identity transform of 10 MB", runs[0].milliseconds, "xsltproc", runs[1].milliseconds, 2);
  for (const loop of Object.keys(LIBRARY_LOOPS)) {
    libraryWorkload(5000, loop);
    const [few, many] = [
      await timed(() => libraryWorkload(5000, loop)),
      await timed(() => libraryWorkload(50_000, loop)),
    ];
    ratioRow(`Library, 50,000 steps: ${loop}`, many, "5,000", few);
  }
}
