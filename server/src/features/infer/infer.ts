/** Generates an XSD 1.0 schema that accepts some documents. */
import { displayName } from "../../resources/locations";
import type { XmlDocument } from "../../syntax/document";
import { isSyntaxError } from "../../syntax/problem";
import { Names } from "./names";
import { Naming } from "./naming";
import { SchemaWriter } from "./schema-writer";
import { type Obstacle, Survey } from "./survey";

export type { Obstacle };

export interface InferredFile {
  /** Without a folder: the files name each other as neighbours. */
  readonly name: string;
  /** Empty for no namespace. */
  readonly namespace: string;
  readonly text: string;
}

export interface InferredSchema {
  /** One for each namespace. The first is that of the first document's root, and imports the others. */
  readonly files: InferredFile[];
  /** Where a document misuses `xsi:type` or `xsi:nil`, so that it is invalid against this schema as against any. */
  readonly obstacles: Obstacle[];
}

/** The message is a whole sentence for the user. */
export class InferenceRefusal extends Error {
  override readonly name = "InferenceRefusal";
}

/**
 * @param fileName the name of the first file, from which the others get theirs
 * @throws InferenceRefusal
 */
export function inferSchema(documents: readonly XmlDocument[], fileName: string): InferredSchema {
  if (documents.length === 0) throw new InferenceRefusal("A schema needs at least one document to be generated from.");
  documents.forEach(requireWellFormed);
  const names = new Names();
  const survey = new Survey(
    documents.map(({ tree }) => tree),
    names,
  );
  const naming = new Naming(survey, names.prefixes, fileName);
  const files = [...naming.files].map(([namespace, name]) => {
    return { name, namespace, text: new SchemaWriter(namespace, survey, naming).write() };
  });
  return { files, obstacles: [...survey.obstacles.values()] };
}

function requireWellFormed({ problems, tree }: XmlDocument): void {
  const error = problems.find(isSyntaxError);
  if (!error) return;
  const { uri, text } = error.file ?? tree;
  const name = uri === undefined ? "The document" : displayName(uri);
  throw new InferenceRefusal(
    `${name} is not well-formed on line ${text.lines.positionAt(error.start).line + 1}: ${error.message}`,
  );
}
