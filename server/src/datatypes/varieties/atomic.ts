import type { BuiltinAtomic } from "../builtins";
import { allRules, atomicRules, enumerationRequirement, type Rule } from "../facets/rules";
import { quoted } from "../nearest";
import { PRIMITIVES } from "../primitives";
import { shapeRequirement } from "../shapes";
import type { AtomicType, IdKind, TypedValue, ValueFault } from "../simple-type";
import { atomKey, withPrimitive } from "../typed-value";
import { decimalScanner } from "../values/decimal-scanner";
import { NO_PREFIXES, type PrefixResolver, splitQName } from "../values/qname";
import { normalizeWhiteSpace, type WhiteSpace } from "../values/white-space";
import { type Definition, ruleFault, Variety } from "./variety";

const ID_KINDS: readonly IdKind[] = ["ID", "IDREF", "ENTITY"];

/** The lexical spaces that have room for white space. */
const SPACED = ["string", "anyURI", "base64Binary"] as const;

export class Atomic extends Variety implements AtomicType {
  readonly variety = "atomic";
  readonly whiteSpace: WhiteSpace;
  readonly idKind: IdKind | undefined;
  readonly hasIds: boolean;
  readonly usesPrefixes: boolean;
  private readonly isLexical: BuiltinAtomic["isLexical"];
  private readonly mayHoldSpaces: boolean;

  constructor(
    definition: Definition,
    readonly builtin: BuiltinAtomic,
  ) {
    super(definition);
    this.whiteSpace = definition.facets.whiteSpace?.value ?? "preserve";
    this.idKind = ID_KINDS.find((kind) => kind === builtin.name);
    this.hasIds = this.idKind !== undefined;
    this.usesPrefixes = builtin.primitive === "QName" || builtin.primitive === "NOTATION";
    this.isLexical = builtin.isLexical;
    this.mayHoldSpaces = SPACED.some((name) => builtin.isLexical === PRIMITIVES[name].isLexical);
  }

  accepts(text: string, resolvePrefix = NO_PREFIXES): boolean {
    // A number, date or name that is well-shaped as it stands has no white space, which saves a pass over it.
    if (this.mayHoldSpaces || !this.isLexical(text, this.version, resolvePrefix)) {
      text = normalizeWhiteSpace(text, this.whiteSpace);
      if (!this.isLexical(text, this.version, resolvePrefix)) return false;
    }
    return !this.brokenRule(text, resolvePrefix);
  }

  toValue(text: string, resolvePrefix: PrefixResolver): TypedValue {
    text = normalizeWhiteSpace(text, this.whiteSpace);
    const value = PRIMITIVES[this.builtin.primitive].parse(text, this.version, resolvePrefix)!;
    return { type: this, text, atoms: [{ type: this, text, value }] };
  }

  /** Most keys are strings or plain whole numbers, which are their own canonical form. */
  override key(text: string, resolvePrefix = NO_PREFIXES): string {
    const { primitive } = this.builtin;
    text = normalizeWhiteSpace(text, this.whiteSpace);
    if (primitive === "string" || (primitive === "decimal" && decimalScanner.scan(text).totalDigits === text.length)) {
      return withPrimitive(primitive, text);
    }
    return atomKey(primitive, PRIMITIVES[primitive].parse(text, this.version, resolvePrefix)!);
  }

  protected makeRules(): Rule[] {
    return allRules(this, atomicRules(this.facets, this.builtin, this.version));
  }

  protected explain(text: string, resolvePrefix: PrefixResolver): ValueFault {
    const { builtin, version, facets } = this;
    text = normalizeWhiteSpace(text, this.whiteSpace);
    if (builtin.isLexical(text, version, resolvePrefix))
      return ruleFault(this, this.brokenRule(text, resolvePrefix)!, text);
    const fault = { text, type: this, facet: undefined };
    const name = this.usesPrefixes ? splitQName(text) : undefined;
    if (name) {
      const requirement = `must use a declared prefix, and ${quoted(name.prefix)} is not declared here`;
      return { ...fault, code: "undeclared-prefix", requirement };
    }
    // The allowed values say more than their shape does.
    const facet = facets.enumeration?.[0].facet;
    if (facet)
      return { ...fault, code: "not-in-enumeration", facet, requirement: enumerationRequirement(text, [facets]) };
    return { ...fault, code: "invalid-value", requirement: shapeRequirement(builtin, text, version) };
  }
}
