import type { Place, Problem, ProblemSource } from "../../syntax/problem";
import type { Fault } from "../grammar";

export function toProblem(source: ProblemSource, { start, end, file }: Place, fault: Fault): Problem {
  const { code, message, severity = "error", related } = fault;
  return { severity, source, code, message, start, end, ...(file && { file }), ...(related && { related }) };
}
