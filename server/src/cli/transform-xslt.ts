import { readDocument } from "../syntax/document";
import { EncodingError } from "../syntax/encoding/encode";
import type { Resource } from "../syntax/loader";
import type { Place, SourceFile } from "../syntax/problem";
import { compileStylesheet, type Message, XsltError } from "../xslt/xslt";
import { fileName, locate, type Location } from "./findings";
import { describeInput } from "./inputs";
import type { TransformCommandOptions } from "./options";
import type { Project } from "./project";
import { showSource } from "./reports/text";
import { CommandError } from "./status";
import { stderr, tellLine } from "./streams";
import type { Transform } from "./transform";

export function byStylesheet(resource: Resource, home: Project, options: TransformCommandOptions): Transform {
  const stylesheet = explaining("", () =>
    compileStylesheet(resource, (allow) => home.resources.loaderFor(resource.uri, { allow, localOnly: true })),
  );
  const parameters = new Map(options.param);
  for (const name of parameters.keys()) {
    if (!stylesheet.parameters.includes(name)) tellLine(`warning: The stylesheet has no parameter "${name}".`);
  }
  return ({ input, document }, { resources }) => {
    const access = (allow: readonly string[]): ReturnType<typeof resources.loaderFor> =>
      resources.loaderFor(input.uri, { allow, localOnly: true });
    const about = ` (while transforming ${describeInput(input)})`;
    const result = explaining(about, () => stylesheet.transform(document.tree, { parameters, access, onMessage }));
    const bytes = (): Uint8Array => explaining(about, () => result.bytes());
    // An empty or broken result must never replace a user's file.
    const isDocument =
      !options.write || result.method === "html" || readDocument({ uri: input.uri!, content: bytes() }).isWellFormed;
    return Promise.resolve({ text: result.text, bytes, isDocument });
  };
}

function onMessage({ kind, text, place }: Message): void {
  if (kind === "message") for (const line of text.replace(/\n$/, "").split("\n")) tellLine(line);
  else tellLine(`warning: ${place ? `${where(locationOf(place))}: ` : ""}${text}`);
}

function explaining<Result>(about: string, job: () => Result): Result {
  try {
    return job();
  } catch (error) {
    if (error instanceof EncodingError) throw new CommandError(error.message + about);
    if (!(error instanceof XsltError)) throw error;
    const location = locationOf(error.place);
    throw new CommandError(
      `${where(location)}: ${error.code}: ${error.message}${about}`,
      showSource(location, "red", stderr.paint),
    );
  }
}

function locationOf(place: Place & { readonly file: SourceFile }): Location {
  return locate(place, place.file, fileName(place.file.uri ?? ""));
}

function where({ file, line, column }: Location): string {
  return `${file}:${line}:${column}`;
}
