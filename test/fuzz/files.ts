import { checkFile, SchemaStore } from "../../server/src/schema/check";
import { LoadError } from "../../server/src/syntax/loader";
import { requirePlaced } from "./target";

/** Checks one of `files`, which are all that its loader has, and requires each problem to lie inside its file. */
export function checkAmong(files: Record<string, string | Buffer>, name: string, schemas?: string[]) {
  const resolve = ({ location }) => `file:///${location}`;
  const load = ({ location }) => {
    if (!Object.hasOwn(files, location)) throw new LoadError("missing", `${location} does not exist.`);
    return { uri: resolve({ location }), content: files[location] };
  };
  const { problems, file } = checkFile(
    { uri: resolve({ location: name }), read: () => Buffer.from(files[name]) },
    {
      loader: { resolve, load },
      store: new SchemaStore(),
      schemas: schemas?.map((location) => ({ location, base: undefined, purpose: "grammar" })),
    },
  );
  requirePlaced(problems, file.text);
  return problems;
}
