/**
 * Validation that follows edits. The document is cut into segments, each with the validator's state at its start and
 * with what was found in it. An edit spoils a few; they are validated again until the state is the saved one.
 */
import type { TreeChange } from "../../syntax/document";
import { moved, type Place, type Problem } from "../../syntax/problem";
import { DOCUMENT, Kind, type NodeId, NONE } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import type { Grammar } from "../grammar";
import { KeyFilter, KeyLog } from "./key-log";
import { type KeyFacts, KeyTables } from "./keys";
import type { Validation } from "./validate";
import { type Level, Validator, type WalkOptions } from "./validator";

interface Segment {
  /** Its first node: an element, except in the first segment. */
  node: NodeId;
  readonly levels: readonly Level[] | undefined;
  spoilt: boolean;
  /** Offsets here and in `keys` count from the start of `node`, so that an edit elsewhere need not touch them. */
  problems: readonly Problem[];
  keys: KeyLog;
  /** It has a finding on an element that starts before it. */
  reachesBack: boolean;
}

const SEGMENT_NODES = 512;

export class IncrementalValidation {
  private segments: Segment[] = [newSegment(DOCUMENT + 1, undefined)];
  private readonly validator: Validator;
  /** All other keys are known to be in order. Left out when none is. */
  private suspects: Set<string> | undefined;

  constructor(
    private readonly tree: Tree,
    private readonly grammar: Grammar,
    private readonly options?: WalkOptions,
    private readonly segmentNodes = SEGMENT_NODES,
  ) {
    this.validator = new Validator(grammar, tree, new KeyLog(0), options);
  }

  /** Notes an edit. The work is put off until the result is asked for. */
  follow({ from, oldTo, to, reshaped, rebound }: TreeChange): void {
    const kept: Segment[] = [];
    for (const segment of this.segments) {
      const isInside = segment.levels !== undefined && segment.node >= from && segment.node < oldTo;
      if (isInside) kept[kept.length - 1].keys = kept[kept.length - 1].keys.followedBy(segment.keys);
      else kept.push(segment);
      if (isInside || segment.node < oldTo) continue;
      segment.node += to - oldTo;
      segment.spoilt ||= segment.reachesBack;
    }
    this.segments = kept;
    if (rebound) for (const segment of kept) segment.spoilt = true;
    // The grammar may look at the root before it starts.
    if (from <= this.tree.root) kept[0].spoilt = true;
    for (const node of [from, ...reshaped]) kept[this.indexBefore(node)].spoilt = true;
  }

  result(): Validation {
    const { tree } = this;
    if (tree.root === NONE) return { problems: [], dangling: [] };
    this.catchUp();
    const problems: Problem[] = [];
    for (const { node, problems: own } of this.segments) {
      for (const problem of own) problems.push(shifted(problem, tree.starts[node]));
    }
    if (this.suspects?.size === 0) return { problems, dangling: [] };
    const tables = new KeyTables(this.grammar.source);
    this.replayKeys(tables, this.suspects && new KeyFilter(this.suspects));
    const dangling = tables.finish();
    this.suspects = tables.faultyKeys;
    return { problems: problems.concat(tables.duplicates), dangling };
  }

  /** See {@link Guide.levelAt}. */
  levelAt(parent: NodeId, limit: NodeId): Level | undefined {
    this.catchUp();
    const { node, levels } = this.segments[this.indexBefore(limit)];
    const validator = new Validator(this.grammar, this.tree, new KeyLog(0), this.options);
    if (levels) validator.resume(node, levels);
    else validator.begin();
    validator.advance(limit);
    return validator.levelOf(parent);
  }

  replayKeys(sink: KeyFacts, only?: KeyFilter): void {
    this.catchUp();
    for (const { node, keys } of this.segments) keys.replay(sink, this.tree.starts[node], only);
  }

  /** Validates what edits have spoilt, until a time by `Date.now()`. Returns whether nothing is left. */
  catchUp(deadline = Infinity): boolean {
    let hasWorked = false;
    for (let index = 0; index < this.segments.length && this.tree.root !== NONE;) {
      if (!this.segments[index].spoilt) index++;
      else if (hasWorked && Date.now() >= deadline) return false;
      else {
        index = this.redo(index, deadline);
        hasWorked = true;
      }
    }
    return true;
  }

  /** The last segment that starts before `node`, which is where the elements that end before it are closed. */
  private indexBefore(node: NodeId): number {
    let low = 1;
    for (let high = this.segments.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.segments[middle].node < node) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }

  /** Validates from a segment on, until it meets an old one that still holds, or time is up. Returns the next index. */
  private redo(first: number, deadline: number): number {
    const { validator, tree, segments } = this;
    const { node, levels } = segments[first];
    const fresh = [this.startSegment(node, levels)];
    if (levels) validator.resume(node, levels);
    else validator.begin();
    let next = first + 1;
    let isCut: boolean;
    for (;;) {
      while (next < segments.length && segments[next].node <= validator.node) next++;
      isCut = fresh.length > 1 && validator.node === fresh[fresh.length - 1].node && Date.now() >= deadline;
      if (isCut) break;
      const due = Math.max(fresh[fresh.length - 1].node + this.segmentNodes, validator.node + 1);
      const old = segments.at(next);
      validator.advance(
        Math.min(old && old.node < due + this.segmentNodes ? old.node : this.elementFrom(due), tree.count),
      );
      if (validator.node >= tree.count) {
        validator.finish();
        next = segments.length;
        break;
      }
      if (!validator.canPause || tree.kinds[validator.node] !== Kind.Element) continue;
      if (old?.node === validator.node && !old.spoilt && validator.isAt(old.levels!)) break;
      this.endSegment(fresh[fresh.length - 1]);
      fresh.push(this.startSegment(validator.node, validator.save()));
    }
    if (isCut) fresh[fresh.length - 1].spoilt = true;
    else this.endSegment(fresh[fresh.length - 1]);
    const logs = (of: readonly Segment[]): KeyLog[] => of.map(({ keys }) => keys);
    if (this.suspects && !KeyLog.noteChanges(logs(segments.slice(first, next)), logs(fresh), this.suspects)) {
      this.suspects = undefined;
    }
    this.segments = segments.slice(0, first).concat(fresh, segments.slice(next));
    return first + fresh.length - (isCut ? 1 : 0);
  }

  private elementFrom(node: NodeId): NodeId {
    const { kinds, count } = this.tree;
    while (node < count && kinds[node] !== Kind.Element) node++;
    return node;
  }

  private startSegment(node: NodeId, levels: readonly Level[] | undefined): Segment {
    const segment = { ...newSegment(node, levels), spoilt: false, keys: new KeyLog(this.tree.starts[node]) };
    Object.assign(this.validator.context, { keys: segment.keys, problems: [] });
    return segment;
  }

  private endSegment(segment: Segment): void {
    const start = this.tree.starts[segment.node];
    const { problems } = this.validator.context;
    segment.problems = problems.map((problem) => shifted(problem, -start));
    segment.reachesBack =
      segment.keys.reachesBack || problems.some((place: Place) => !place.file && place.start < start);
  }
}

function newSegment(node: NodeId, levels: readonly Level[] | undefined): Segment {
  return { node, levels, spoilt: true, problems: [], keys: new KeyLog(0), reachesBack: false };
}

/** The places that a finding links to are in the grammar, which no edit of the content moves. */
function shifted(problem: Problem, shift: number): Problem {
  return { ...moved(problem, shift), ...(problem.related && { related: problem.related }) };
}
