import { EditRefusal } from "../edit/refusal";
import { InvalidOperation } from "./errors";

/** Runs a job that uses the shared edit rules, and gives their refusals the library's type. */
export function checked<Result>(job: () => Result): Result {
  try {
    return job();
  } catch (error) {
    throw error instanceof EditRefusal ? new InvalidOperation(error.message) : error;
  }
}

export function refuse(message: string): never {
  throw new InvalidOperation(message);
}

/** Callers without types may pass anything, and `undefined` must not become a text. */
export function asText(value: unknown, what: string): string {
  if (typeof value === "string") return value;
  if (typeof value === "number" || typeof value === "boolean" || typeof value === "bigint") return String(value);
  return refuse(`${what} must be a string, not ${value === null ? "null" : typeof value}.`);
}
