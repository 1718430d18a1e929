/** The fixes for one problem. They work from its code and range, the tree and the grammars; never from its message. */
import { EditRefusal } from "../../edit/refusal";
import type { DocumentCheck } from "../../schema/check";
import type { XmlDocument } from "../../syntax/document";
import type { Problem } from "../../syntax/problem";
import { isInTag, Kind } from "../../syntax/tree/node";
import { nodeAt } from "../../syntax/tree/spans";
import type { Fix } from "./fix";
import { type Fixers, Scene } from "./scene";
import { ATTRIBUTE_FIXERS, chooseType, unexpectedAttribute } from "./schema/attributes";
import { ELEMENT_FIXERS, misfit } from "./schema/elements";
import { type Model, modelsOf } from "./schema/model";
import { VALUE_FIXERS } from "./schema/values";
import { ATTRIBUTE_SYNTAX_FIXERS } from "./syntax/attributes";
import { CHARACTER_FIXERS } from "./syntax/characters";
import { MARKUP_FIXERS } from "./syntax/markup";
import { PAIR_FIXERS } from "./syntax/pairs";
import { undeclaredPrefix } from "./syntax/prefixes";
import { PROLOG_FIXERS } from "./syntax/prolog";
import { TAG_FIXERS } from "./syntax/tags";

export type { Fix };

const SYNTAX_FIXERS = new Map(
  Object.entries<Fixers[string]>({
    ...CHARACTER_FIXERS,
    ...ATTRIBUTE_SYNTAX_FIXERS,
    ...TAG_FIXERS,
    ...PAIR_FIXERS,
    ...MARKUP_FIXERS,
    ...PROLOG_FIXERS,
    "undeclared-prefix": undeclaredPrefix,
  }),
);

const SCHEMA_FIXERS = new Map(
  Object.entries<Fixers<[Model]>[string]>({
    ...ELEMENT_FIXERS,
    ...ATTRIBUTE_FIXERS,
    ...VALUE_FIXERS,
    "unknown-type": chooseType,
    "invalid-xsi-type": chooseType,
    "wrong-namespace": (problem, scene, model) =>
      (isInTag(scene.tree.kind(nodeAt(scene.tree, problem.start))) ? unexpectedAttribute : misfit)(
        problem,
        scene,
        model,
      ),
  }),
);

/** The likeliest first. `problem` is one of `check.result()`, for the document as it is now. */
export function quickFixes(document: XmlDocument, check: DocumentCheck, problem: Problem): Fix[] {
  return fixesIn(new Scene(document, check), problem);
}

export function fixesIn(scene: Scene, problem: Problem): Fix[] {
  if (problem.file || problem.incomplete || isInsideEntity(scene, problem)) return [];
  const byTitle = new Map<string, Fix>();
  for (const fix of allFixes(scene, problem)) if (!byTitle.has(fix.title)) byTitle.set(fix.title, fix);
  const fixes = [...byTitle.values()];
  // Two schemas may each be sure of a different fix.
  if (fixes.filter(({ isPreferred }) => isPreferred).length < 2) return fixes;
  return fixes.map((fix) => ({ ...fix, isSafe: false, isPreferred: false }));
}

/** A fault in an entity's text is marked on each reference to it, but must be mended in the declaration. */
function isInsideEntity(scene: Scene, problem: Problem): boolean {
  const name = /^[&%]([^\s;]+);$/.exec(scene.source(problem))?.[1];
  return name !== undefined && scene.tree.dialect.dtd?.entities.has(name) === true;
}

function allFixes(scene: Scene, problem: Problem): Fix[] {
  // The DTD's scanner shares its codes, but declarations are mended otherwise than tags.
  const isInDoctype = scene.tree.kind(nodeAt(scene.tree, problem.start)) === Kind.Doctype;
  if (isInDoctype && !Object.hasOwn(CHARACTER_FIXERS, problem.code)) return [];
  const syntaxFixer = SYNTAX_FIXERS.get(problem.code);
  const schemaFixer = SCHEMA_FIXERS.get(problem.code);
  try {
    if (syntaxFixer) return problem.source === "schematron" ? [] : syntaxFixer(problem, scene);
    const models = schemaFixer ? scene.once(modelsOf).filter(({ grammar }) => grammar.source === problem.source) : [];
    return models.flatMap((model) => schemaFixer!(problem, scene, model));
  } catch (error) {
    if (error instanceof EditRefusal) return [];
    throw error;
  }
}
