import type { Resources } from "../resources/node/resources";
import { checkDocument, SchemaStore } from "../schema/check";
import { atOnce } from "../schema/steps";
import type { XmlDocument } from "../syntax/document";
import { LoadError, type ResourceRequest } from "../syntax/loader";
import type { Problem, SourceFile } from "../syntax/problem";
import { brand } from "./brand";
import { summary, toDiagnostics } from "./diagnostics";
import type { Document } from "./document";
import { type Diagnostic, SchemaError } from "./errors";
import { resourcesFor, uriOf } from "./node/files";
import type { ResourceOptions } from "./parser-options";

export interface ValidationOptions {
  /** By default 1.1 where the schema uses it or asks for it, else 1.0. */
  readonly xsdVersion?: "1.0" | "1.1";
  readonly xInclude?: boolean;
  /** The Schematron phase to run, or `#ALL`. */
  readonly phase?: string;
}

export interface SchemaOptions extends ResourceOptions, ValidationOptions {}

export interface ValidationResult {
  /** No diagnostic is an error. */
  readonly valid: boolean;
  readonly diagnostics: readonly Diagnostic[];
}

/** @internal */
export interface Validator {
  readonly resources: Resources;
  readonly store: SchemaStore;
  readonly schemas: readonly ResourceRequest[];
  readonly options: ValidationOptions;
}

/** A schema that is compiled once, for any number of documents. Its kind follows from the file. */
export class Schema {
  static {
    brand(this, "Schema");
  }

  /** @internal */
  readonly validator: Validator;

  /** @internal */
  constructor(validator: Validator) {
    this.validator = validator;
  }

  /**
   * From a path or a URL. Naming a URL asks for downloads, unless `unplugged` is true.
   * @throws SchemaError
   */
  static async load(place: string | URL, options: SchemaOptions = {}): Promise<Schema> {
    const uri = uriOf(place);
    const resources = resourcesFor(uri, { ...options, unplugged: options.unplugged ?? uri.startsWith("file:") }, true);
    const schemas: ResourceRequest[] = [{ location: uri, base: undefined, purpose: "grammar" }];
    const store = new SchemaStore();
    const loader = resources.loaderFor(uri, { allow: [uri] });
    try {
      const { kind, problems, rules } = await resources.complete(() => store.get(schemas, loader, options.xsdVersion));
      const faults = kind === "schematron" ? atOnce(rules!.faultsIn(options.phase)) : problems;
      const errors = faults.filter(({ severity }) => severity === "error");
      if (errors.length > 0) throw schemaError(errors, errors[0].file!);
    } catch (error) {
      throw error instanceof LoadError ? new SchemaError(error.message, []) : error;
    }
    return new Schema({ resources, store, schemas, options });
  }

  validate(document: Document): ValidationResult {
    return document.validate(this);
  }
}

function schemaError(problems: readonly Problem[], file: SourceFile): SchemaError {
  const diagnostics = toDiagnostics(problems, file);
  return new SchemaError(summary(diagnostics), diagnostics);
}

/** @internal For the schemas that a document names itself. */
export function ownValidator(uri: string | undefined, options: SchemaOptions): Validator {
  return { resources: resourcesFor(uri, options), store: new SchemaStore(), schemas: [], options };
}

/** @internal */
export function validate(document: XmlDocument, { resources, store, schemas, options }: Validator): ValidationResult {
  const { tree } = document;
  const loader = resources.loaderFor(tree.uri, { allow: schemas.map(({ location }) => location!) });
  const { xsdVersion, xInclude, phase } = options;
  const { problems } = checkDocument(document, {
    loader,
    store,
    schemas,
    xsdVersion,
    xInclude,
    phase,
    noSchema: "error",
  });
  const obstacles = problems.filter(({ incomplete, severity }) => incomplete && severity === "error");
  if (obstacles.length > 0) throw schemaError(obstacles, tree);
  return { valid: problems.every(({ severity }) => severity !== "error"), diagnostics: toDiagnostics(problems, tree) };
}
