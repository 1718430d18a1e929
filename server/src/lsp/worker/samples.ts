import { generateSample, sampleRoots } from "../../features/sample/sample";
import { displayName } from "../../resources/locations";
import type { Grammar } from "../../schema/grammar";
import { isError } from "../../schema/verdict";
import { declined } from "../failure";
import type { Loaders } from "../loaders";
import type { Params, Result } from "../protocol";

export async function listRoots(
  loaders: Loaders,
  { schema }: Params<"xylem/sampleRoots">,
): Promise<Result<"xylem/sampleRoots">> {
  return sampleRoots(await grammarOf(loaders, schema));
}

export async function writeSample(
  loaders: Loaders,
  { schema, root, optional, indent }: Params<"xylem/generateSample">,
): Promise<Result<"xylem/generateSample">> {
  const schemaLocation = schema.startsWith("untitled:") ? undefined : schema;
  const sample = generateSample(await grammarOf(loaders, schema), root, { optional, indent, schemaLocation });
  if (sample) return sample;
  throw declined(`${displayName(schema)} does not allow <${root.local}> as the root.`, { reason: "refused" });
}

async function grammarOf(loaders: Loaders, uri: string): Promise<Grammar> {
  const { store, loader, xsdVersion } = loaders.checkOptions(uri, loaders.loaderFor(uri));
  const { grammar, problems } = await loaders
    .resourcesFor(uri)
    .complete(() => store.get([{ location: uri, base: undefined, purpose: "grammar" }], loader, xsdVersion));
  if (grammar) return grammar;
  const cause = problems.find(isError)?.message ?? "It has no grammar: choose an XSD, a DTD or a RELAX NG schema.";
  throw declined(`No sample can be made from ${displayName(uri)}. ${cause}`, { reason: "refused" });
}
