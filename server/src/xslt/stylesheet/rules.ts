import type { Instruction } from "../execution";
import type { Branch } from "../pattern";
import { PatternIndex } from "../pattern-index";

/** One alternative of a template's pattern. */
export interface Rule {
  readonly branch: Branch;
  readonly body: Instruction;
  /** Expanded names, with `""` for the default mode, or `#all`. */
  readonly modes: readonly string[];
  readonly priority: number;
  readonly precedence: number;
  readonly lowestImported: number;
}

export class Rules {
  private readonly all: Rule[] = [];
  private readonly byMode = new Map<string, PatternIndex<Rule>>();

  add(rule: Rule): void {
    this.all.push(rule);
  }

  /** XSLT 1.0 §5.5: the best first. Of two that are equally good, the later one wins. */
  inMode(mode: string): PatternIndex<Rule> {
    let index = this.byMode.get(mode);
    if (index) return index;
    this.byMode.set(mode, (index = new PatternIndex()));
    const rules = this.all.filter(({ modes }) => modes.includes(mode) || modes.includes("#all")).reverse();
    rules.sort((left, right) => right.precedence - left.precedence || right.priority - left.priority);
    for (const rule of rules) index.add(rule.branch, rule);
    return index;
  }
}
