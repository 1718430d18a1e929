import type { Rule, RuleSubject } from "../facets/rules";
import type { Facets, SimpleType, TypedValue, ValueFault } from "../simple-type";
import { valueKey } from "../typed-value";
import { NO_PREFIXES, type PrefixResolver } from "../values/qname";
import type { XsdVersion } from "../version";

export interface Definition {
  readonly name: string | undefined;
  readonly version: XsdVersion;
  readonly base: SimpleType | undefined;
  readonly facets: Facets;
}

/** What atomic, list and union types share: normalise the text, check its shape, then apply the facets. */
export abstract class Variety implements Definition, RuleSubject {
  readonly name: string | undefined;
  readonly version: XsdVersion;
  readonly base: SimpleType | undefined;
  readonly facets: Facets;
  abstract readonly usesPrefixes: boolean;

  /** Made on first use: most types of a large schema are never needed. */
  private rules: readonly Rule[] | undefined = undefined;

  constructor({ name, version, base, facets }: Definition) {
    this.name = name;
    this.version = version;
    this.base = base;
    this.facets = facets;
  }

  abstract accepts(text: string, resolvePrefix?: PrefixResolver): boolean;
  abstract toValue(text: string, resolvePrefix: PrefixResolver): TypedValue;
  protected abstract makeRules(): Rule[];
  /** For text that is not accepted. */
  protected abstract explain(text: string, resolvePrefix: PrefixResolver): ValueFault;

  check(text: string, resolvePrefix = NO_PREFIXES): ValueFault | undefined {
    return this.accepts(text, resolvePrefix) ? undefined : this.explain(text, resolvePrefix);
  }

  parse(text: string, resolvePrefix = NO_PREFIXES): TypedValue | undefined {
    return this.accepts(text, resolvePrefix) ? this.toValue(text, resolvePrefix) : undefined;
  }

  key(text: string, resolvePrefix = NO_PREFIXES): string {
    return valueKey(this.toValue(text, resolvePrefix));
  }

  protected brokenRule(text: string, resolvePrefix: PrefixResolver): Rule | undefined {
    const rules = (this.rules ??= this.makeRules());
    for (let index = 0; index < rules.length; index++)
      if (!rules[index].holds(text, resolvePrefix)) return rules[index];
    return undefined;
  }
}

export function ruleFault(type: SimpleType, { code, facet, requirement }: Rule, text: string): ValueFault {
  return { code, text, requirement: requirement(text), type, facet };
}
