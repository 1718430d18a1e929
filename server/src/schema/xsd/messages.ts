import type { ValueFault } from "../../datatypes/simple-type";
import type { Span } from "../../syntax/text/text-buffer";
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

/** The part of a value's place that a range of its text has. References and wide characters leave the whole. */
export function narrowed<Where extends Span>(place: Where, text: string, range: Span): Where {
  if (place.end - place.start !== text.length || range.start >= range.end) return place;
  return { ...place, start: place.start + range.start, end: place.start + range.end };
}
