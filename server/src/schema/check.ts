/**
 * What the doors call to validate. `DocumentCheck` follows a document that is being edited; `checkFile` judges a file
 * once, and streams it if it can. Both give the same problems.
 *
 * A problem that is `incomplete` means that the job could not be done. While a grammar is being downloaded the result
 * is provisional: repeat the call as resources/node/resources.ts describes.
 */
import { readDocument, type TreeChange, type XmlDocument } from "../syntax/document";
import { decode } from "../syntax/encoding/decode";
import { fileKind } from "../syntax/file-kind";
import type { Problem, Severity, SourceFile } from "../syntax/problem";
import { TextBuffer } from "../syntax/text/text-buffer";
import { decodeUtf8 } from "../syntax/text/utf8";
import { type NodeId, NONE } from "../syntax/tree/node";
import { nameSpan } from "../syntax/tree/spans";
import type { Tree } from "../syntax/tree/tree";
import { asGrammarFailure, bind, type BindOptions, type BoundSchema } from "./binding/bind";
import { kindByName } from "./binding/schema-kind";
import { type Grammar, TextRule } from "./grammar";
import { Guide } from "./guide";
import { hasCompactName } from "./relaxng/source/files";
import { checkCompactFile, checkDtdFile, checkSchema } from "./schema-file";
import { type Streamed, validateStream } from "./streaming";
import { NO_GRAMMAR } from "./validation/anything";
import { IncrementalValidation } from "./validation/incremental";
import { validateOnce, type Validation } from "./validation/validate";
import type { WalkOptions } from "./validation/validator";
import { XIncludes } from "./validation/xinclude";
import { inOrder, judge, noSchemaProblem, withoutEchoes } from "./verdict";

export type { BoundSchema };
export { SchemaStore } from "./binding/store";
export { checkCompactFile, checkDtdFile, hasCompactName };

export interface CheckOptions extends BindOptions {
  /** Skips validation. */
  readonly wellFormed?: boolean;
  /** How to report a document that has no schema. By default it is not reported. */
  readonly noSchema?: Severity;
  readonly xInclude?: boolean;
}

export interface CheckResult {
  /** Those of other files (a DTD, an include) come first, then the document's own in the order of the text. */
  readonly problems: readonly Problem[];
  readonly schemas: readonly BoundSchema[];
  /** The files of the schemas. With what the loader was asked for, they are what the result depends on. */
  readonly files: ReadonlySet<string>;
}

type Validate = (grammar: Grammar, options: WalkOptions) => Validation;

const NO_FILES: ReadonlySet<string> = new Set();

/** Make a new one when the options change, a download ends, or a file of the result changes (after `store.forget`). */
export class DocumentCheck {
  private validations = new Map<Grammar, IncrementalValidation>();
  private laxRoot: boolean | undefined;
  private current: CheckResult | undefined;

  constructor(
    private readonly document: XmlDocument,
    private readonly options: CheckOptions,
  ) {
    document.listeners.add(this.follow);
  }

  /** For the document as it is now. It costs about as much as the edits since the last call have changed. */
  result(): CheckResult {
    if (this.current) return this.current;
    const used = new Map<Grammar, IncrementalValidation>();
    this.current = check(this.document, this.options, (grammar, walk) => {
      const known = walk.laxRoot === this.laxRoot ? this.validations.get(grammar) : undefined;
      const validation = known ?? new IncrementalValidation(this.document.tree, grammar, walk);
      this.laxRoot = walk.laxRoot;
      used.set(grammar, validation);
      return validation.result();
    });
    this.validations = used;
    return this.current;
  }

  /** One for each schema that counts and has a grammar. None while the document has no root. */
  guides(): Guide[] {
    return this.result().schemas.flatMap(({ grammar }) =>
      grammar ? [new Guide(this.document.tree, grammar, this.validations.get(grammar)!)] : [],
    );
  }

  dispose(): void {
    this.document.listeners.delete(this.follow);
  }

  private readonly follow = (change: TreeChange | undefined): void => {
    this.current = undefined;
    if (!change) this.validations.clear();
    else for (const validation of this.validations.values()) validation.follow(change);
  };
}

export function checkDocument(document: XmlDocument, options: CheckOptions): CheckResult {
  return check(document, options, (grammar, walk) => validateOnce(document.tree, grammar, walk));
}

export interface InputFile {
  readonly uri: string | undefined;
  /** The whole file. It is not asked for if the file streams and has no problem. */
  read(): Uint8Array;
  /** The file from its start, in pieces of about a megabyte. Give it for a file of several. */
  chunks?(): Iterator<Uint8Array>;
  /** Overrides the declaration. */
  readonly encoding?: string;
}

export interface FileResult extends Omit<CheckResult, "files"> {
  /** What the problems' offsets count in: a tree, except for a DTD or compact RELAX NG. Left out when there is no problem. */
  readonly file?: SourceFile | Tree;
}

export function checkFile(input: InputFile, options: CheckOptions): FileResult {
  const { uri, encoding } = input;
  const { loader } = options;
  const isPlain = kindByName(uri) === undefined && !/\.(ent|mod)$/i.test(uri ?? "");
  const chunks = isPlain && encoding === undefined && !options.xInclude ? input.chunks?.() : undefined;
  const streamed = chunks && validateStream(chunks, uri, options);
  chunks?.return?.();
  const clean = streamed && cleanResult(streamed, options);
  if (clean) return clean;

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
  const validate: Validate = (grammar, walk) => streamed?.validations.get(grammar) ?? validateOnce(tree, grammar, walk);
  return { ...check(document, options, validate), file: tree };
}

/** Which elements a bound schema calls mixed. Nothing if no schema can be used. */
export function mixedContent(document: XmlDocument, options: BindOptions): ((element: NodeId) => boolean) | undefined {
  const { tree } = document;
  if (tree.root === NONE) return undefined;
  const mixed = new Uint8Array(tree.count);
  for (const [{ grammar, laxRoot }] of bind(tree, options).entries) {
    const observe: WalkOptions["observe"] = (element, { text, declaration }) => {
      if (text >= TextRule.Any && declaration) mixed[element] = 1;
    };
    if (grammar) validateOnce(tree, grammar, { laxRoot, observe });
  }
  return mixed.includes(1) ? (element) => mixed[element] === 1 : undefined;
}

/** The result of a stream, if it needs no place in the text. */
function cleanResult({ binding, validations }: Streamed, options: CheckOptions): FileResult | undefined {
  if (!binding) return { problems: [], schemas: [] };
  if (binding.entries.length === 0 && noSchemaSeverity(options)) return undefined;
  const verdict = judge(binding, ({ grammar }) => {
    const { problems, dangling } = validations.get(grammar!)!;
    return problems.concat(dangling);
  });
  return verdict.problems.length === 0 ? verdict : undefined;
}

function noSchemaSeverity({ requireSchema, noSchema }: CheckOptions): Severity | undefined {
  return requireSchema ? "error" : noSchema;
}

function check(document: XmlDocument, options: CheckOptions, validate: Validate): CheckResult {
  const { tree } = document;
  let problems = document.problems;
  if (options.wellFormed || tree.root === NONE) {
    // An entity that is not declared may leave a document well-formed.
    const eased = problems.map((problem): Problem =>
      problem.source === "dtd" ? { ...problem, severity: "warning" } : problem,
    );
    return { problems: eased, schemas: [], files: NO_FILES };
  }
  const kind = options.schemas?.length ? undefined : kindByName(tree.uri);
  if (kind && kind !== "dtd") {
    const own = problems.filter(({ source }) => source === "xml");
    return {
      problems: inOrder(document.isWellFormed ? own.concat(checkSchema(kind, tree, options)) : own),
      schemas: [],
      files: NO_FILES,
    };
  }

  const binding = bind(tree, options);
  const substitution = options.xInclude ? new XIncludes(options.loader) : undefined;
  const run = (grammar: Grammar, laxRoot?: boolean): Problem[] =>
    withoutEchoes(validate(grammar, { substitution, laxRoot }), tree, document.problems);
  const verdict = judge(binding, ({ grammar, laxRoot }) => run(grammar!, laxRoot));
  const { schemas } = verdict;
  if (schemas.some(({ origin }) => origin === "doctype")) problems = problems.map(asGrammarFailure);
  problems = problems.concat(verdict.problems);
  if (substitution && !schemas.some(({ grammar }) => grammar)) problems = problems.concat(run(NO_GRAMMAR));
  const severity = noSchemaSeverity(options);
  if (severity && schemas.length + binding.problems.length === 0 && document.isWellFormed) {
    problems = problems.concat(noSchemaProblem(severity, nameSpan(tree, tree.root)));
  }
  return { problems: inOrder(problems), schemas, files: binding.files };
}
