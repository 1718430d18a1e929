import { Kind, type NodeId } from "../../../syntax/tree/node";
import type { ElementDescription } from "../../description";
import type { ElementRule, OpenElement, ValidationContext } from "../../grammar";
import { contains, type ExpandedName } from "../name-class";
import { Has, leavesOf, type NamedPattern, NOT_ALLOWED, type Pattern } from "../patterns";
import { afterAttribute, afterStartTag } from "./derivatives";
import { acceptsAttribute, noteAttributeIds } from "./node-values";
import { Opened, type StartTag } from "./opened";
import { reportStartTag } from "./start-tag-faults";
import type { Matcher } from "./state";

/** A start tag up to some attribute, with the ways in which tags have gone on from there. */
interface Prefix {
  readonly rest: Pattern;
  readonly present: readonly ExpandedName[];
  readonly branches: Map<number, Branch>;
  /** Null if the tag cannot end here. */
  opened?: Opened | null;
}

/** For one name of an attribute. A value counts only by which of the candidates take it, so no table holds values. */
interface Branch {
  readonly candidates: readonly NamedPattern[];
  readonly outcomes: Map<string, { readonly matched: readonly NamedPattern[]; readonly next: Prefix }>;
}

/** A wildcard lets a tag have any number of attributes. Only descriptions need their names. */
const MOST_PRESENT = 200;

/** Opens an element that may be any of several of one name. */
export class Rule implements ElementRule {
  private readonly first: Prefix;

  constructor(
    private readonly matcher: Matcher,
    private readonly elements: readonly NamedPattern[],
  ) {
    const { patterns } = matcher;
    const rest =
      elements.length === 1
        ? elements[0].content
        : patterns.choice(elements.map((element) => patterns.contentOf(element, element.content)));
    this.first = { rest, present: [], branches: new Map() };
  }

  open(element: NodeId, _parent: OpenElement, context: ValidationContext): OpenElement {
    const { tree } = context;
    const end = tree.afterAttributes(element);
    let prefix = this.first;
    for (let node = element + 1; node < end; node++) {
      if (tree.kinds[node] !== Kind.Attribute) continue;
      const next = this.take(prefix, node, context);
      if (!next) return this.faulty(element, prefix, node, context);
      prefix = next;
    }
    if (prefix.opened === undefined) {
      const content = afterStartTag(this.matcher.patterns, prefix.rest);
      prefix.opened = content === NOT_ALLOWED ? null : new Opened(this.matcher, this.tagOf(prefix), content);
    }
    return prefix.opened ?? this.faulty(element, prefix, end, context);
  }

  describe(): ElementDescription {
    return this.excusing(this.tagOf(this.first)).describe();
  }

  private take(prefix: Prefix, attribute: NodeId, context: ValidationContext): Prefix | undefined {
    const { matcher } = this;
    const { patterns, values } = matcher;
    const { tree } = context;
    const name = tree.name(attribute);
    const symbol = matcher.symbolOf(name);
    const { candidates, outcomes } = prefix.branches.get(symbol) ?? this.branch(prefix, symbol, name);
    let verdicts = "";
    for (const candidate of candidates) verdicts += acceptsAttribute(values, candidate, tree, attribute) ? "y" : "n";
    let outcome = outcomes.get(verdicts);
    if (!outcome) {
      const matched = candidates.filter((_, index) => verdicts[index] === "y");
      if (matched.length === 0) return undefined;
      const present = [...prefix.present.slice(-MOST_PRESENT), { uri: name.uri, local: name.local }];
      const next = {
        rest: afterAttribute(patterns, prefix.rest, matched),
        present,
        branches: new Map<number, Branch>(),
      };
      outcome = patterns.budget.keep(outcomes, verdicts, { matched, next });
    }
    noteAttributeIds(outcome.matched, attribute, context);
    return outcome.next;
  }

  private branch({ rest, branches }: Prefix, symbol: number, name: ExpandedName): Branch {
    const candidates = leavesOf(rest, Has.Attribute).filter(({ names }) => contains(names, name));
    return this.matcher.patterns.budget.keep(branches, symbol, { candidates, outcomes: new Map() });
  }

  /** The attributes before `from` are sound, and have led to `prefix`. */
  private faulty(element: NodeId, prefix: Prefix, from: NodeId, context: ValidationContext): OpenElement {
    const { tree } = context;
    const rest = reportStartTag(this.matcher, this.tagOf(prefix), element, from, context);
    return this.excusing({
      ...this.tagOf(prefix),
      rest,
      present: tree.attributes(element).map((node) => tree.name(node)),
    });
  }

  /** With the content that any further attributes could lead to. */
  private excusing(tag: StartTag): Opened {
    const content = afterStartTag(this.matcher.patterns, tag.rest, () => true);
    return new Opened(this.matcher, tag, content);
  }

  private tagOf({ rest, present }: Prefix): StartTag {
    return { elements: this.elements, whole: this.first.rest, rest, present };
  }
}
