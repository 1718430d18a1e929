/** How the patterns and the phases of a schema refer to each other. */
import { collapseWhiteSpace } from "../../datatypes/values/white-space";
import type { SchemaElement } from "./element";
import { type Faults, suggestion } from "./faults";
import { NO_PARAMETERS, type Parameters } from "./parameters";
import type { ActivePattern } from "./program";
import type { SchemaSource } from "./source";

export const ALL_PHASES = "#ALL";
export const DEFAULT_PHASE = "#DEFAULT";

/** A pattern that can run. */
export interface Instance extends ActivePattern {
  /** What has the attribute `documents`, if any does. */
  readonly element: SchemaElement;
  readonly children: readonly SchemaElement[];
  readonly parameters: Parameters;
}

export function byId(elements: readonly SchemaElement[]): Map<string, SchemaElement> {
  return new Map(elements.toReversed().map((element) => [element.token("id") ?? "", element]));
}

export function titleOf(elements: readonly SchemaElement[]): string | undefined {
  const title = elements.find(({ name }) => name === "title");
  return title && collapseWhiteSpace(title.tree.value(title.id));
}

export class Outline {
  readonly phases: ReadonlyMap<string, SchemaElement>;
  private readonly instances: readonly Instance[];

  constructor(
    private readonly source: SchemaSource,
    private readonly faults: Faults,
  ) {
    this.phases = byId(this.named("phase"));
    const templates = byId(this.named("pattern").filter(({ isAbstract }) => isAbstract));
    this.instances = this.named("pattern", "rule").flatMap((element) =>
      element.isAbstract ? [] : (faults.attempt(() => instanceOf(element, templates)) ?? []),
    );
    this.checkReferences();
  }

  named(...names: string[]): SchemaElement[] {
    return this.source.elements.filter(({ name }) => names.includes(name));
  }

  /** All of them, without a phase. */
  patternsOf(phase: SchemaElement | undefined): readonly Instance[] {
    const active = phase?.named("active").map((element) => element.token("pattern"));
    return active ? this.instances.filter(({ id }) => active.includes(id)) : this.instances;
  }

  private checkReferences(): void {
    const { faults, phases } = this;
    const { root, isEmbedded } = this.source;
    // The modules of a grammar are written apart, and often number their patterns alike.
    if (!isEmbedded) for (const name of ["pattern", "phase"]) this.checkUnique(this.named(name));
    const ids = this.named("pattern").flatMap((pattern) => (pattern.isAbstract ? [] : (pattern.token("id") ?? [])));
    for (const active of [...phases.values()].flatMap((phase) => phase.named("active"))) {
      const id = active.token("pattern") ?? "";
      if (ids.includes(id)) continue;
      faults.error(active.place("pattern"), "unknown-id", `There is no pattern "${id}" to run.${suggestion(id, ids)}`);
    }
    const id = root?.token("defaultPhase") ?? ALL_PHASES;
    if (id !== ALL_PHASES && !phases.has(id)) {
      const message = `There is no phase "${id}".${suggestion(id, phases.keys())}`;
      faults.error(root!.place("defaultPhase"), "unknown-id", message);
    }
  }

  private checkUnique(elements: readonly SchemaElement[]): void {
    const first = byId(elements);
    for (const element of elements) {
      const id = element.token("id");
      if (id === undefined || first.get(id) === element) continue;
      this.faults.warn(element.place("id"), "duplicate-id", `Another ${element.name} has the id "${id}".`);
    }
  }
}

function instanceOf(element: SchemaElement, templates: ReadonlyMap<string, SchemaElement>): Instance {
  const title = titleOf(element.children) ?? element.token("name");
  const own = { id: element.token("id"), title, role: element.token("role"), element, parameters: NO_PARAMETERS };
  // In a grammar, a rule may stand alone.
  if (element.name === "rule") return { ...own, children: [element] };
  const id = element.token("is-a");
  if (id === undefined) {
    element.named("param")[0]?.fail("unexpected-element", "Only a pattern with the attribute is-a takes parameters.");
    return { ...own, children: element.children };
  }
  const message = `There is no abstract pattern "${id}".${suggestion(id, templates.keys())}`;
  const template = templates.get(id) ?? element.fail("unknown-id", message, "is-a");
  element
    .named("rule")[0]
    ?.fail("unexpected-element", `This pattern takes its rules from "${id}", and has none of its own.`);
  // Of two parameters with one name the first counts, as in other processors.
  const parameters = element.named("param").reverse();
  return {
    ...own,
    title: title ?? titleOf(template.children),
    element: element.token("documents") === undefined ? template : element,
    children: [...element.children, ...template.children],
    parameters: new Map(parameters.map((each) => [each.token("name") ?? "", each.source("value")])),
  };
}
