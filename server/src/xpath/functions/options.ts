import { listAlternatives } from "../../datatypes/nearest";
import { fail, quoted } from "../errors";
import type { SequenceType } from "../grammar/ast";
import { type Atomic, valueOf } from "../model/atomic";
import { coerce } from "../model/coerce";
import type { Run } from "../model/context";
import type { Sequence } from "../model/items";
import type { MapItem } from "../model/map";
import { one } from "../model/sequence-type";

/** A map of options, read by the conventions of F&O 3.1 §1.5. */
export class Options {
  constructor(
    private readonly map: MapItem | undefined,
    private readonly run: Run,
  ) {}

  get(name: string, type: SequenceType): Sequence | undefined {
    const value = this.map?.get(name);
    return value && coerce(value, type, `The option "${name}"`, this.run);
  }

  flag(name: string): boolean | undefined {
    return this.get(name, one({ kind: "atomic", name: "boolean" }))?.[0] as boolean | undefined;
  }

  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const given = this.get(name, one({ kind: "atomic", name: "string" }));
    if (!given) return undefined;
    const text = valueOf(given[0] as Atomic) as string;
    const chosen = choices.find((choice) => choice === text);
    return (
      chosen ?? fail("FOJS0005", `The option "${name}" must be ${listAlternatives(choices)}, not ${quoted(text)}.`)
    );
  }
}
