import { Uri, window } from "vscode";
import type { RootName } from "../../../server/src/lsp/protocol";
import { defaultTabs, identify, showUntitled } from "../documents";
import { withoutIcons, withProgress } from "../messages";
import { tellWithDetails } from "../report";
import type { Server } from "../server";
import { askSchema } from "../validation/bind";

const TITLE = "Generate Sample";
const GRAMMAR_EXTENSIONS = ["xsd", "dtd", "rng", "rnc"];
const SIZES = [
  { label: "Minimal", description: "only what is required", optional: false },
  { label: "With Optional Parts", description: "each optional element and attribute once", optional: true },
];

/** From the clicked or active schema. A caller may pass `{schema, root, optional}`: a URI, a local name, a boolean. */
export async function generateSample(server: Server, argument: unknown): Promise<void> {
  const given = (argument instanceof Uri ? {} : (argument ?? {})) as {
    schema?: string;
    root?: string;
    optional?: boolean;
  };
  const place = argument instanceof Uri ? argument : window.activeTextEditor?.document.uri;
  const isGrammar = GRAMMAR_EXTENSIONS.some((extension) => place?.path.toLowerCase().endsWith(`.${extension}`));
  const schema = given.schema ?? (isGrammar ? identify(place!).uri : await askSchema(TITLE, place, GRAMMAR_EXTENSIONS));
  if (!schema) return;
  const root = given.root === undefined ? await askRoot(server, schema) : { local: given.root };
  const optional = root && (given.optional ?? (await window.showQuickPick(SIZES, { title: TITLE }))?.optional);
  if (!root || optional === undefined) return;
  const { tabSize, insertSpaces } = defaultTabs(place);
  const params = { schema, root, optional, indent: insertSpaces ? " ".repeat(tabSize) : "\t" };
  const sample = await withProgress("Generating the sample", (_, token) =>
    server.request("xylem/generateSample", params, token),
  );
  if (!sample) return;
  await showUntitled(sample.text, "xml");
  if (sample.errors.length > 0)
    tellWithDetails("warning", `The sample is not valid yet. ${sample.errors[0]}`, sample.errors);
}

async function askRoot(server: Server, schema: string): Promise<RootName | undefined> {
  const roots = await withProgress("Reading the schema", (_, token) =>
    server.request("xylem/sampleRoots", { schema }, token),
  );
  if (roots?.length === 0) throw new Error("The schema declares no element that can be the root.");
  if (!roots || roots.length === 1) return roots?.[0];
  const items = roots.map((root) => ({ label: root.local, description: withoutIcons(root.uri ?? ""), root }));
  return (await window.showQuickPick(items, { title: TITLE, placeHolder: "Choose the root element" }))?.root;
}
