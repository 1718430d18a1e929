const ICONS = new Map([
  ["document", "file-code"],
  ["element", "symbol-field"],
  ["attribute", "symbol-property"],
  ["text", "symbol-string"],
  ["comment", "comment"],
  ["processing-instruction", "symbol-event"],
  ["namespace", "symbol-namespace"],
  ["function", "symbol-function"],
  ["variable", "symbol-variable"],
  ["axis", "arrow-swap"],
  ["keyword", "symbol-operator"],
  ["map", "symbol-object"],
  ["array", "symbol-array"],
]);

/** The codicon for a kind of item or suggestion. */
export function iconOf(kind: string): string {
  return ICONS.get(kind) ?? "symbol-constant";
}
