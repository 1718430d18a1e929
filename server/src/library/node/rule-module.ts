/** Runs a user's rule module, for `xylem transform` and the editor. The module is code, with all the process's rights. */
import Module from "node:module";
import { pathToFileURL } from "node:url";
import { isRegularFile } from "../../resources/node/local-file";
import { placeToPath } from "../../resources/node/paths";
import * as library from "../api";
import { Document, type DocumentOptions } from "../document";
import { TransformationError, XylemError } from "../errors";
import { NodeBase } from "../node-base";
import { Rule } from "../rules/rule";
import { type Step, Transformation } from "../rules/transformation";

export interface RuleModuleOptions extends DocumentOptions {
  /** Put in the transformation's context, so that handlers receive them by name. */
  readonly parameters?: Readonly<Record<string, unknown>>;
}

export interface RuleModuleResult {
  /** Whether the result is a document, and so may replace the input. Any other value is text, or else JSON. */
  readonly isDocument: boolean;
  readonly text: string;
  /** A document in its own encoding; anything else in UTF-8. */
  readonly bytes: Uint8Array;
}

const PACKAGE = "xylem-xml";
const SHARED = "xylem-xml.library";

/**
 * Imports a module and runs its default export on a document. That is a transformation, a class of one, a step or an
 * array of steps. Node imports a module once, so a caller that must see changes to it starts a new process or worker.
 * @throws TransformationError for a fault of the module, and ParseError for one of the document
 */
export async function runRuleModule(
  path: string,
  content: string | Uint8Array,
  options: RuleModuleOptions = {},
): Promise<RuleModuleResult> {
  const file = placeToPath(path);
  if (!isRegularFile(file)) throw new TransformationError(`Cannot read ${path}: there is no such file.`);
  provideLibrary();
  let transformation: Transformation;
  try {
    transformation = asTransformation((await importModule(pathToFileURL(file).href)).default);
  } catch (error) {
    throw faultIn(path, file, error);
  }
  const document = (transformation.constructor as typeof Transformation).parseDocument(content, options);
  try {
    return resultOf(transformation.run(document, { ...options.parameters }));
  } catch (error) {
    throw faultIn(path, file, error);
  }
}

/** The bundler would turn a literal `import()` into `require()`, which cannot load an ES module. */
// eslint-disable-next-line @typescript-eslint/no-implied-eval
const importModule = new Function("url", "return import(url)") as (url: string) => Promise<{ default?: unknown }>;

/** Makes the package's name mean this copy, which works where it is not installed, as with the extension alone. */
function provideLibrary(): void {
  if (Symbol.for(SHARED) in globalThis) return;
  Object.defineProperty(globalThis, Symbol.for(SHARED), { value: library });
  const facade = `const library = globalThis[Symbol.for("${SHARED}")];
    export const { ${Object.keys(library).join(", ")} } = library;
    export default library;`;
  const hooks = `export const resolve = (specifier, context, next) =>
    specifier === "${PACKAGE}" ? { url: ${JSON.stringify(moduleUrl(facade))}, shortCircuit: true } : next(specifier, context);`;
  Module.register(moduleUrl(hooks));

  const prototype = Module.prototype as { require: (id: string) => unknown };
  const { require: plain } = prototype;
  prototype.require = function (id) {
    return id === PACKAGE ? library : plain.call(this, id);
  };
}

function moduleUrl(code: string): string {
  return `data:text/javascript,${encodeURIComponent(code)}`;
}

function asTransformation(exported: unknown): Transformation {
  if (exported instanceof Transformation) return exported;
  if (typeof exported === "function" && exported.prototype instanceof Transformation) {
    return new (exported as new () => Transformation)();
  }
  if (exported instanceof Rule || Array.isArray(exported) || typeof exported === "function") {
    return new Transformation([exported].flat() as Step[]);
  }
  throw new TransformationError(
    "Its default export must be a Transformation, a Rule, a function, or an array of those.",
  );
}

function resultOf(value: unknown): RuleModuleResult {
  const isRoot = value instanceof library.TagNode && !value.parent;
  const document = value instanceof Document ? value : isRoot ? (value.document ?? new Document(value)) : undefined;
  if (document) return { isDocument: true, text: document.toString(), bytes: document.toBytes() };
  const isText = typeof value === "string" || value instanceof NodeBase;
  const text = isText ? value.toString() : (JSON.stringify(value, toJson, 2) ?? "");
  return { isDocument: false, text, bytes: new TextEncoder().encode(text) };
}

function toJson(_key: string, value: unknown): unknown {
  if (value instanceof NodeBase || value instanceof library.Attribute || typeof value === "bigint")
    return value.toString();
  if (value instanceof Map) return Object.fromEntries(value);
  return value instanceof Set || value instanceof library.QueryResults ? [...(value as Iterable<unknown>)] : value;
}

/** Names the line of the module at which the fault arose, if the stack shows it. */
function faultIn(path: string, file: string, error: unknown): TransformationError {
  const stack = (error instanceof Error && error.stack) || "";
  const place = [pathToFileURL(file).href, file].map((name) => /^:\d+(:\d+)?/.exec(stack.split(name)[1] ?? "")?.[0]);
  const message = error instanceof XylemError ? error.message : String(error);
  return new TransformationError(`${path}${place.find(Boolean) ?? ""}: ${message}`, { cause: error });
}
