import type { DecimalFormat } from "../../xpath/formatting/decimal-format";
import type { ExternalFunction, StaticContext } from "../../xpath/model/context";
import type { Instruction } from "../execution";
import { type ExpressionScope, UNAVAILABLE } from "../expression";
import { EXSLT } from "../functions/exslt";
import { Keys } from "../functions/keys";
import { XSLT_FUNCTIONS, VERSION_1_FUNCTIONS } from "../functions/xslt";
import type { Surroundings } from "./element";
import { Rules } from "./rules";

/** A name is declared before any body is compiled, and gets its own afterwards. */
export interface Named {
  body: Instruction;
}

/** What the parts of a stylesheet, or of a schema, can refer to. */
export class Declarations {
  readonly keys = new Keys();
  readonly rules = new Rules();
  readonly templates = new Map<string, Named>();
  readonly attributeSets = new Map<string, Instruction[]>();
  readonly decimalFormats = new Map<string, Partial<DecimalFormat>>();
  /** From a namespace of the stylesheet to the prefix and namespace that it has in the result. */
  readonly aliases = new Map<string, readonly [prefix: string, uri: string]>();
  /** The stylesheet's own. All must be there before the first expression is compiled. */
  readonly functions: ExternalFunction[] = [];
  private readonly statics = new WeakMap<Surroundings, StaticContext>();
  private readonly libraries = new Map<boolean, readonly ExternalFunction[]>();

  constructor(readonly globals: ExpressionScope["globals"]) {}

  scope(surroundings: Surroundings, locals: readonly string[]): ExpressionScope {
    let statics = this.statics.get(surroundings);
    if (!statics) this.statics.set(surroundings, (statics = this.staticsOf(surroundings)));
    return { statics, globals: this.globals, locals };
  }

  private staticsOf(surroundings: Surroundings): StaticContext {
    const { namespaces, impliedNamespaces, baseUri, defaultElementNamespace } = surroundings;
    const isVersion1 = surroundings.version < 2;
    return {
      namespaces: impliedNamespaces ? new Map([...impliedNamespaces, ...namespaces]) : namespaces,
      baseUri,
      defaultElementNamespace,
      strict: true,
      xpath1Compatibility: isVersion1 && "exact",
      functions: this.library(isVersion1),
      decimalFormats: this.decimalFormats,
    };
  }

  private library(isVersion1: boolean): readonly ExternalFunction[] {
    let library = this.libraries.get(isVersion1);
    if (library) return library;
    const standard = [XSLT_FUNCTIONS, ...(isVersion1 ? [VERSION_1_FUNCTIONS] : []), ...EXSLT].flatMap((get) => get());
    this.libraries.set(isVersion1, (library = [...this.functions, this.keys.function, ...standard, UNAVAILABLE]));
    return library;
  }
}
