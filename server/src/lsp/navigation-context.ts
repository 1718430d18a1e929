/** What navigation is given: the open file, its grammars, and on demand the workspace's schemas. */
import path from "node:path";
import type { NavigationContext } from "../features/navigation/navigation";
import { findXmlFiles } from "../resources/node/find-files";
import { pathToUri, uriToPath } from "../resources/node/paths";
import { type Loader, LoadError, type Resource } from "../syntax/loader";
import type { Documents } from "./documents";
import { contentModified } from "./failure";
import { withGrammars } from "./grammars";
import { Loaders } from "./loaders";
import type { OpenDocument } from "./open-document";

const GLOBS = { xsd: "**/*.{xsd,XSD}", dtd: "**/*.{dtd,mod,ent,DTD,MOD,ENT}" };

type Family = keyof typeof GLOBS;

/** Ends a run that needs files which are not listed yet. Most runs need none, and a workspace may be huge. */
class Unlisted extends Error {
  constructor(readonly family: Family) {
    super(`The ${family} files of the workspace are not listed.`);
  }
}

/** `work` may be run more than once. `null` for a file that is neither XML nor a DTD. */
export async function navigate<Answer>(
  documents: Documents,
  uri: string,
  work: (context: NavigationContext, open: OpenDocument) => Answer,
): Promise<Answer | null> {
  const version = documents.peek(uri)?.version;
  const listed = new Map<Family, string[]>();
  for (;;) {
    try {
      return await withGrammars(documents, uri, (open) => {
        if (open.version !== version) throw contentModified();
        return open.xml || open.dtd ? work(contextOf(documents, open, listed), open) : null;
      });
    } catch (error) {
      if (!(error instanceof Unlisted)) throw error;
      listed.set(error.family, await list(documents, error.family));
    }
  }
}

function contextOf(documents: Documents, open: OpenDocument, listed: ReadonlyMap<Family, string[]>): NavigationContext {
  // A look through the workspace's schemas must not download all that they import.
  const overlay = (uri: string): string | undefined => documents.peek(uri)?.text.toString();
  const loader = new Loaders(documents.loaders.workspace, overlay, true).loaderFor(open.uri);
  return {
    file: open.xml?.tree ?? open,
    loader,
    guides: () => open.check?.guides() ?? [],
    workspaceFiles(family) {
      if (!listed.has(family)) throw new Unlisted(family);
      return listed.get(family)!.flatMap((uri) => read(loader, uri) ?? []);
    },
  };
}

async function list(documents: Documents, family: Family): Promise<string[]> {
  const folders = documents.loaders.workspace.state.folders.flatMap(({ uri }) => uriToPath(uri) ?? []);
  const inFolder = async (cwd: string): Promise<string[]> =>
    (await findXmlFiles([GLOBS[family]], { cwd })).files.map((file) => pathToUri(path.resolve(cwd, file)));
  return [...new Set((await Promise.all(folders.map(inFolder))).flat())];
}

function read(loader: Loader, location: string): Resource | undefined {
  try {
    return loader.load({ location, base: undefined, purpose: "grammar" });
  } catch (error) {
    if (error instanceof LoadError) return undefined;
    throw error;
  }
}
