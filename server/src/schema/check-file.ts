/** Judges a file once, and streams it if it can. */
import { readDocument } from "../syntax/document";
import { decode } from "../syntax/encoding/decode";
import { fileKind } from "../syntax/file-kind";
import { isSyntaxError, type SourceFile } from "../syntax/problem";
import { TextBuffer } from "../syntax/text/text-buffer";
import { decodeUtf8 } from "../syntax/text/utf8";
import type { Tree } from "../syntax/tree/tree";
import { assess, type CheckOptions, type CheckResult, conclude, syntaxAlone } from "./assess";
import { kindByName } from "./binding/schema-kind";
import { hasCompactName } from "./relaxng/source/files";
import { withRules } from "./rules";
import { checkCompactFile, checkDtdFile } from "./schema-file";
import { withExcerpts } from "./streamed-places";
import { type Streamed, validateStream } from "./streaming";
import { validateOnce } from "./validation/validate";
import { inOrder } from "./verdict";

export interface InputFile {
  readonly uri: string | undefined;
  /** The whole file. It is not asked for if streaming will do. */
  read(): Uint8Array;
  /** The file from its start, in pieces of about a megabyte. Give it, and `size`, for a file of several. */
  chunks?(): Iterator<Uint8Array>;
  readonly size?: number;
  /** Overrides the declaration. */
  readonly encoding?: string;
}

export interface FileResult extends Omit<CheckResult, "files"> {
  /**
   * What the offsets of a problem that names no file count in: a tree, except for a DTD or compact RELAX NG.
   * Left out when there is no problem.
   */
  readonly file?: SourceFile | Tree;
}

/** A tree takes four times the size of its file. Above this, a second pass over the stream places the problems. */
const LARGEST_TREE = 30e6;
/** Only a tree gives the syntax errors after the first, which is worth more memory. */
const LARGEST_MALFORMED_TREE = 200e6;

export function checkFile(input: InputFile, options: CheckOptions): FileResult {
  const { uri, encoding } = input;
  const { loader } = options;
  const isPlain = kindByName(uri) === undefined && !/\.(ent|mod)$/i.test(uri ?? "");
  const streams = isPlain && !options.xInclude && input.chunks !== undefined;
  const streamed = streams ? readingChunks(input, (chunks) => validateStream(chunks, input, options)) : undefined;
  const result = streamed && resultOfStream(streamed, input, options);
  if (result) return result;

  const content = input.read();
  const kind = isPlain ? "document" : fileKind(uri!, decodeUtf8(decode(content, encoding).utf8.subarray(0, 4096)));
  if (kind === "other") return { problems: [], schemas: [] };
  if (kind === "dtd" || hasCompactName(uri)) {
    const decoded = decode(content, encoding);
    const file = { uri, text: new TextBuffer(decoded.utf8) };
    const problems = kind === "dtd" ? checkDtdFile(file, options) : checkCompactFile(file, options);
    return { file, problems: [...decoded.problems, ...problems], schemas: [] };
  }
  const document = readDocument({ uri: uri!, content }, { loader, encoding });
  const { tree } = document;
  const known = streamed?.isWhole ? streamed.validations : undefined;
  const assessed = assess(document, options, {
    validate: (grammar, walk) => known?.get(grammar) ?? validateOnce(tree, grammar, walk),
  });
  return { ...withRules(assessed, document, options), file: tree };
}

/** Nothing if the tree should be built after all. */
function resultOfStream(streamed: Streamed, input: InputFile, options: CheckOptions): FileResult | undefined {
  const { bound, validations, problems: parsed } = streamed;
  const { uri, encoding, size = 0 } = input;
  const { problems, schemas } = bound
    ? conclude(parsed, bound, options, (grammar) => {
        const { problems, dangling } = validations.get(grammar)!;
        return problems.concat(dangling);
      })
    : syntaxAlone(inOrder(parsed));
  if (problems.length === 0) return { problems, schemas };
  if (size <= (parsed.some(isSyntaxError) ? LARGEST_MALFORMED_TREE : LARGEST_TREE)) return undefined;
  const placed = readingChunks(input, (chunks) =>
    withExcerpts(problems, chunks, { uri, encoding, loader: options.loader }),
  );
  return { problems: placed, schemas, file: { uri, text: new TextBuffer("") } };
}

function readingChunks<Result>(input: InputFile, read: (chunks: Iterator<Uint8Array>) => Result): Result {
  const chunks = input.chunks!();
  try {
    return read(chunks);
  } finally {
    chunks.return?.();
  }
}
