import { EditRefusal } from "../../edit/refusal";
import type { TextEdit } from "../../syntax/text/edits";
import type { Span } from "../../syntax/text/text-buffer";

export interface Fix {
  readonly title: string;
  /** In order, and none overlaps another. */
  readonly edits: readonly TextEdit[];
  /** It is the only reading of what was meant, and neither drops nor invents anything. Fix all applies no other. */
  readonly isSafe: boolean;
  /** The likeliest of a problem's fixes. A safe one always is; among equal readings none is. */
  readonly isPreferred: boolean;
}

export type Confidence = "safe" | "likely" | "possible";

export function fix(title: string, edits: readonly TextEdit[], confidence: Confidence = "possible"): Fix {
  return {
    title,
    edits: edits.toSorted((a, b) => a.start - b.start || a.end - b.end),
    isSafe: confidence === "safe",
    isPreferred: confidence !== "possible",
  };
}

/** No fix where edit/ refuses, as it does for a node that comes from an entity. */
export function attempt(title: string, edit: () => readonly TextEdit[], confidence?: Confidence): Fix[] {
  try {
    const edits = edit();
    return edits.length > 0 ? [fix(title, edits, confidence)] : [];
  } catch (error) {
    if (error instanceof EditRefusal) return [];
    throw error;
  }
}

export function safeIf(isSafe: boolean, otherwise: Confidence = "likely"): Confidence {
  return isSafe ? "safe" : otherwise;
}

export function replace({ start, end }: Span, text: string): TextEdit {
  return { start, end, text };
}

export function insert(at: number, text: string): TextEdit {
  return { start: at, end: at, text };
}
