import { formatOptions } from "../../features/settings/format";
import { formatBytes } from "../../format/format";
import { readEditorConfig } from "../../resources/node/editorconfig";
import { readRegularFile, realPath } from "../../resources/node/local-file";
import { WriteError, writeFileAtomically } from "../../resources/node/write-file";
import { checkRoundTrip, encode, EncodingError } from "../../syntax/encoding/encode";
import { asDeclined, declined, pathOnDisk } from "../failure";
import { mixedBySchema, readForLayout } from "../../features/layout";
import type { Loaders } from "../loaders";
import type { Params } from "../protocol";

/** Writes a formatted copy of a file, in the encoding that it came in. */
export async function formatOnDisk(loaders: Loaders, params: Params<"xylem/formatFile">): Promise<null> {
  const { uri } = params.textDocument;
  const [source, target] = [uri, params.target].map(pathOnDisk);
  if (realPath(source) === realPath(target)) {
    throw declined("The new file must not be the one that is formatted. Choose another name.", { reason: "refused" });
  }
  const content = readRegularFile(source);
  const local = loaders.localCheckOptions(uri);
  const document = readForLayout({ uri, content }, local.loader);
  const editorConfig = await readEditorConfig(source);
  const options = formatOptions({ editor: params.options, editorConfig, settings: loaders.workspace.settingsFor(uri) });
  try {
    const { bytes } = formatBytes(document, { options, isMixed: mixedBySchema(document, local) });
    checkRoundTrip(content, document.text.content, document.encoding);
    writeFileAtomically(target, encode(bytes, document.encoding));
    return null;
  } catch (error) {
    const isRefusal = error instanceof EncodingError || error instanceof WriteError;
    throw isRefusal ? declined(error.message, { reason: "refused" }) : asDeclined(error, document.tree);
  }
}
