import type { Place, Problem, ProblemSource } from "../../syntax/problem";
import type { Span } from "../../syntax/text/text-buffer";
import type { Fault } from "../grammar";

export function toProblem(source: ProblemSource, { start, end, file }: Place, fault: Fault): Problem {
  const { code, message, severity = "error", related } = fault;
  return { severity, source, code, message, start, end, ...(file && { file }), ...(related && { related }) };
}

/** The part of a value's place that a range of its text has. References and wide characters leave the whole. */
export function narrowed<Where extends Span>(place: Where, text: string, range: Span): Where {
  if (place.end - place.start !== text.length || range.start >= range.end) return place;
  return { ...place, start: place.start + range.start, end: place.start + range.end };
}
