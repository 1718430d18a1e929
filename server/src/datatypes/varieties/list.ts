import { allRules, lengthRules, type Rule } from "../facets/rules";
import type { ListType, SimpleType, TypedValue, ValueFault } from "../simple-type";
import { NO_PREFIXES, type PrefixResolver } from "../values/qname";
import { collapseWhiteSpace, splitList } from "../values/white-space";
import { type Definition, ruleFault, Variety } from "./variety";

export class List extends Variety implements ListType {
  readonly variety = "list";
  readonly hasIds: boolean;
  readonly usesPrefixes: boolean;

  constructor(
    definition: Definition,
    readonly itemType: SimpleType,
  ) {
    super(definition);
    this.hasIds = itemType.hasIds;
    this.usesPrefixes = itemType.usesPrefixes;
  }

  accepts(text: string, resolvePrefix = NO_PREFIXES): boolean {
    for (const item of splitList(text)) if (!this.itemType.accepts(item, resolvePrefix)) return false;
    return !this.brokenRule(collapseWhiteSpace(text), resolvePrefix);
  }

  toValue(text: string, resolvePrefix: PrefixResolver): TypedValue {
    const atoms = splitList(text).flatMap((item) => this.itemType.parse(item, resolvePrefix)!.atoms);
    return { type: this, text: collapseWhiteSpace(text), atoms };
  }

  protected makeRules(): Rule[] {
    const countItems = (text: string): number => splitList(text).length;
    return allRules(this, lengthRules(this.facets, countItems, "item"));
  }

  protected explain(text: string, resolvePrefix: PrefixResolver): ValueFault {
    let end = 0;
    for (const item of splitList(text)) {
      const start = text.indexOf(item, end);
      end = start + item.length;
      const fault = this.itemType.check(item, resolvePrefix);
      if (fault) return { ...fault, item: { start, end } };
    }
    text = collapseWhiteSpace(text);
    return ruleFault(this, this.brokenRule(text, resolvePrefix)!, text);
  }
}
