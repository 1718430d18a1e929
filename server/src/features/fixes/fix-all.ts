/**
 * Applies every safe fix. A round takes all those that do not touch each other, and checks the result afresh. A fix
 * that leaves its error, or brings more errors than it removes, is given up, and the round is tried without it.
 */
import { type CheckOptions, DocumentCheck } from "../../schema/check";
import { parse, type XmlDocument } from "../../syntax/document";
import { isSyntaxError, type Problem, type ProblemSource } from "../../syntax/problem";
import { applyEdits, type TextEdit } from "../../syntax/text/edits";
import type { TextBuffer } from "../../syntax/text/text-buffer";
import { allErrors } from "./all-errors";
import { EditMap } from "./edit-map";
import type { Fix } from "./fix";
import { fixesIn } from "./quick-fixes";
import { Scene } from "./scene";

export interface Change {
  readonly title: string;
  /** Of the problem that it mends. */
  readonly source: ProblemSource;
  readonly code: string;
  /** Where the problem was, as an offset into the fixed text. */
  readonly start: number;
}

export interface FixedDocument {
  /** For the document as it was given. In order, and none overlaps another. */
  readonly edits: readonly TextEdit[];
  /** In the order of the text. */
  readonly changes: readonly Change[];
  readonly text: TextBuffer;
}

interface State {
  readonly scene: Scene;
  readonly errors: readonly Problem[];
}

interface Chosen {
  readonly problem: Problem;
  readonly fix: Fix;
}

/** A round costs a whole check. Only fixes that each uncover the next need more than a handful. */
const MOST_ROUNDS = 50;

/** An error hides those of later stages, so mending it may bring them to light, and that does not count against it. */
const enum Stage {
  Syntax,
  Namespaces,
  Content,
}

function stageOf(problem: Problem): Stage {
  if (isSyntaxError(problem)) return Stage.Syntax;
  return problem.code === "wrong-namespace" ? Stage.Namespaces : Stage.Content;
}

/** The document itself stays as it is. `options` are those of its `DocumentCheck`. */
export function fixAll(document: XmlDocument, options: CheckOptions): FixedDocument {
  const examine = (each: XmlDocument): State => {
    const check = new DocumentCheck(each, options);
    // Nothing edits it meanwhile, so there is nothing to follow.
    check.dispose();
    const scene = new Scene(each, check, true);
    return { scene, errors: allErrors(scene) };
  };
  let state = examine(document);
  let total = new EditMap([]);
  let changes: Change[] = [];
  let givenUp: Change[] = [];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const chosen = choose(state, new Set(givenUp.map(keyOf)));
    if (chosen.length === 0) break;
    const owned = chosen
      .flatMap((owner) => owner.fix.edits.map((edit) => ({ owner, edit })))
      .sort((a, b) => a.edit.start - b.edit.start);
    const map = new EditMap(owned.map(({ edit }) => edit));
    const { text } = state.scene;
    const next = examine(parse(applyEdits(text, map.edits), { uri: document.tree.uri, loader: options.loader }));
    const failed = failures(chosen, state, next, map, (offset) => owned[map.nearest(offset)].owner);
    if (failed.length > 0) {
      givenUp = givenUp.concat(failed.map(changeOf));
      continue;
    }
    const follow = (change: Change): Change => ({ ...change, start: map.forward(change.start) });
    changes = changes.concat(chosen.map(changeOf)).map(follow);
    givenUp = givenUp.map(follow);
    total = total.followedBy(map.edits, text);
    state = next;
  }
  return { edits: total.edits, changes: changes.sort((a, b) => a.start - b.start), text: state.scene.text };
}

function changeOf({ problem: { source, code, start }, fix: { title } }: Chosen): Change {
  return { title, source, code, start };
}

function keyOf({ code, start }: Pick<Change, "code" | "start">): string {
  return `${start} ${code}`;
}

/** The safe fixes of the earliest stage that has any, less those that touch an earlier one. */
function choose({ scene, errors }: State, givenUp: ReadonlySet<string>): Chosen[] {
  const chosen: Chosen[] = [];
  const taken = new Uint8Array(scene.text.length + 1);
  const seen = new Set<Fix>();
  for (let stage = Stage.Syntax; stage <= Stage.Content && chosen.length === 0; stage++) {
    for (const problem of errors) {
      if (stageOf(problem) !== stage) continue;
      const fix = fixesIn(scene, problem).find(({ isSafe }) => isSafe);
      // One fix may serve many problems.
      if (!fix || seen.size === seen.add(fix).size || givenUp.has(keyOf(problem))) continue;
      if (fix.edits.some(({ start, end }) => taken.subarray(start, end + 1).includes(1))) continue;
      for (const { start, end } of fix.edits) taken.fill(1, start, end + 1);
      chosen.push({ problem, fix });
    }
  }
  return chosen;
}

/** Each error that has come or gone is put down to the nearest fix. */
function failures(
  chosen: readonly Chosen[],
  before: State,
  after: State,
  map: EditMap,
  nearestFix: (offset: number) => Chosen,
): Chosen[] {
  const stage = stageOf(chosen[0].problem);
  const own = new Map(chosen.map((each) => [each.problem, each]));
  const moved = (problem: Problem): string => keyOf({ code: problem.code, start: map.forward(problem.start) });
  const surplus = new Map<string, number>();
  const balance = new Map<Chosen, number>();
  // No number of mended values makes up for one new error in the syntax.
  const weightOf = (problem: Problem): number =>
    stageOf(problem) === stage ? 1 : stageOf(problem) < stage ? 2 ** 24 : 0;
  const count = (key: string, blamed: Chosen, amount: number): void => {
    surplus.set(key, (surplus.get(key) ?? 0) + amount);
    balance.set(blamed, (balance.get(blamed) ?? 0) + amount);
  };
  for (const problem of before.errors) {
    count(moved(problem), own.get(problem) ?? nearestFix(map.forward(problem.start)), -weightOf(problem));
  }
  for (const problem of after.errors) count(keyOf(problem), nearestFix(problem.start), weightOf(problem));
  return chosen.filter((each) => balance.get(each)! > 0 || surplus.get(moved(each.problem))! >= 0);
}
