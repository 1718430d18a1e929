import type { Loader, Resource } from "../../syntax/loader";
import type { Problem } from "../../syntax/problem";
import { TextBuffer } from "../../syntax/text/text-buffer";
import type { Grammar } from "../grammar";
import type { Steps } from "../steps";
import { Faults } from "./faults";
import { warnOfIdConflict } from "./id-types";
import { RelaxNgGrammar } from "./instance/grammar";
import { MemoBudget } from "./memo";
import { reportMissing } from "./missing";
import { Patterns, reachableElements } from "./patterns";
import { Restrictions } from "./restrictions";
import { simplify } from "./simplify";
import type { EmbeddedSchematron } from "./source/embedded";
import { GrammarFiles } from "./source/files";
import { type PatternNode, START } from "./source/nodes";

export interface RelaxNgOptions {
  readonly loader: Loader;
  /** The file is checked for its own sake: it may be a module, and gets advice that documents have no use for. */
  readonly isSubject?: boolean;
  readonly budget?: MemoBudget;
}

export interface CompiledRelaxNg {
  /** Left out when documents cannot be judged by it. */
  readonly grammar?: Grammar;
  /** Each names its file. */
  readonly problems: Problem[];
  /** File by file, in the order of the text. */
  readonly embeddedSchematron: () => EmbeddedSchematron[];
}

/** Compiles a file in either syntax, with all that it includes. */
export function* compileRelaxNg(resource: Resource, options: RelaxNgOptions): Steps<CompiledRelaxNg> {
  const faults = new Faults();
  const files = new GrammarFiles(options.loader, faults);
  let grammar: Grammar | undefined;
  try {
    const root = files.read(resource, "");
    yield;
    if (root && !faults.hasGaps) grammar = yield* grammarOf(root, options, faults);
  } catch (error) {
    if (!(error instanceof RangeError && /call stack/i.test(error.message))) throw error;
    const place = { file: { uri: resource.uri, text: new TextBuffer("") }, start: 0, end: 0 };
    faults.error(place, "too-complex", "The schema has a chain of patterns or of files that is too long to follow.");
  }
  const finders = [...files.schematron.values()];
  return { grammar, problems: faults.list, embeddedSchematron: () => finders.flatMap((find) => find()) };
}

function* grammarOf(root: PatternNode, options: RelaxNgOptions, faults: Faults): Steps<Grammar | undefined> {
  const { isSubject = false, budget = new MemoBudget() } = options;
  const patterns = new Patterns(budget);
  const { start, elements, places, missing } = simplify(root, patterns, faults);
  const isPart = reportMissing(missing, root, isSubject, faults);
  const used = isPart ? elements : reachableElements(start);
  const restrictions = new Restrictions(places, faults);
  const definition = root.kind === "grammar" ? root.definitions.find(({ name }) => name === START) : undefined;
  restrictions.checkStart(start, (definition ?? root).place);
  for (const element of used) yield restrictions.checkElement(element);
  if (isPart || !faults.isUsable) return undefined;
  if (isSubject) warnOfIdConflict(used, faults);
  return new RelaxNgGrammar(start, used, patterns);
}
