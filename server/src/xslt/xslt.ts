/**
 * XSLT, as the rest of the project sees it. docs/xslt.md says what is supported.
 *
 *     const access: Access = (allow) => resources.loaderFor(sourceUri, { allow });
 *     const stylesheet = compileStylesheet({ uri, content }, access);
 *     const { text, bytes } = stylesheet.transform(tree, { parameters: new Map([["title", "Report"]]) });
 *
 * Every fault of a stylesheet is an `XsltError`, with a file and a range. Nothing is ever written.
 */
import type { Resource } from "../syntax/loader";
import { DOCUMENT } from "../syntax/tree/node";
import type { Tree } from "../syntax/tree/tree";
import { untyped } from "../xpath/model/atomic";
import { type Item, type Sequence, toSequence } from "../xpath/model/items";
import { NodeItem } from "../xpath/model/node";
import { locating } from "./errors";
import { Execution, type ExecutionOptions } from "./execution";
import { Frame } from "./frame";
import { compileBody } from "./instructions/body";
import { applyTemplates } from "./instructions/templates";
import { evaluate } from "./instructions/values";
import { ResultWriter } from "./result/result-writer";
import { Serializer, type TransformResult } from "./result/serializer";
import { Program } from "./stylesheet/compile";
import { type Access, Modules } from "./stylesheet/modules";
import { Site } from "./stylesheet/site";

export { UNSUPPORTED, XsltError } from "./errors";
export type { Message } from "./execution";
export type { Access, TransformResult };

export interface TransformOptions extends Pick<ExecutionOptions, "onMessage" | "checkpoint" | "maxDepth"> {
  /** By name, as `local` or `Q{uri}local`. Those that the stylesheet does not declare are ignored. */
  readonly parameters?: ReadonlyMap<string, Item | Sequence>;
  /** For `document()`, if the source's usual places are not those for which the stylesheet was compiled. */
  readonly access?: Access;
}

/** Compiles a stylesheet that the user named, which may include and import from anywhere. */
export function compileStylesheet(resource: Resource, access: Access): Stylesheet {
  return new Stylesheet(new Modules(resource, access), access);
}

export type { Stylesheet };

/** It can run any number of times. */
class Stylesheet {
  private readonly program: Program;

  constructor(
    private readonly modules: Modules,
    private readonly access: Access,
  ) {
    this.program = locating(
      () => modules.root.place(),
      () => new Program(modules),
    );
  }

  /** The names of the top-level `xsl:param` elements. */
  get parameters(): string[] {
    return [...this.program.globals].filter(([, { element }]) => element.xslName === "param").map(([name]) => name);
  }

  /** The files that it was compiled from. */
  get uris(): string[] {
    return [...this.modules.trees.keys()];
  }

  /** `source` must be well-formed, and is not changed. */
  transform(source: Tree, options: TransformOptions = {}): TransformResult {
    const { program, modules } = this;
    const { access = this.access, parameters, ...rest } = options;
    /** `null` while the value is being made. */
    const values = new Map<string, Sequence | null>();
    const global = (name: string): Sequence | undefined => {
      const known = values.get(name);
      if (known || !program.globals.has(name)) return known ?? undefined;
      if (known === null)
        program.globals.get(name)!.element.fail("XTDE0640", `$${name} is defined in terms of itself.`, "name");
      values.set(name, null);
      try {
        values.set(name, this.globalValue(name, parameters?.get(name), new Frame(execution, root)));
      } finally {
        if (values.get(name) === null) values.delete(name);
      }
      return values.get(name)!;
    };
    const known = [source, ...modules.trees.values()];
    const execution: Execution = new Execution({
      ...rest,
      loader: access(modules.folders),
      known,
      prepare: program.strip,
      global,
    });
    const root = new NodeItem(execution.documents.prepare(source), DOCUMENT);
    const serializer = new Serializer(program.output);
    execution.output = new ResultWriter(serializer);
    const site = new Site(modules.root, program.declarations, compileBody);
    return locating(
      () => program.outputElement.place(),
      () => {
        execution.finish(() => applyTemplates(site, [root], new Frame(execution, root), ""));
        return serializer.finish();
      },
    );
  }

  private globalValue(name: string, given: Item | Sequence | undefined, frame: Frame): Sequence {
    const { element, receive } = this.program.globals.get(name)!;
    // From version 2.0 on, text from outside takes the type that its use asks for.
    const value = toSequence(typeof given === "string" && element.isModern ? untyped(given) : given);
    const passed =
      given === undefined || element.xslName !== "param" ? undefined : { name, value, previous: undefined };
    return evaluate((inner, deliver) => receive(inner, passed, deliver), frame);
  }
}
