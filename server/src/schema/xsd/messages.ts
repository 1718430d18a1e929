import type { ValueFault } from "../../datatypes/simple-type";
import { quoted } from "../../xpath/errors";

/** `The value "150" of <age> must be at most 100.` */
export function describeFault(fault: ValueFault, what: string, owner?: string): string {
  const subject = `The ${fault.item ? "item" : what} ${quoted(fault.text)}`;
  return `${subject}${owner === undefined ? "" : ` of ${owner}`} ${fault.requirement}.`;
}

/** `The type Price`, from `the type Price`. */
export function capitalised(words: string): string {
  return words.charAt(0).toUpperCase() + words.slice(1);
}
