import { fixAll } from "../../../server/src/features/fixes/fix-all";
import { quickFixes } from "../../../server/src/features/fixes/quick-fixes";
import { applyEdits } from "../../../server/src/syntax/text/edits";
import { open } from "../completion/workspace";

const textAfter = (document, edits) => Buffer.from(applyEdits(document.text, edits)).toString();

/** The fixes for the first error, each with the text that it gives. */
export function fixesOf(text: string, files = {}) {
  const { document, check } = open(text, files);
  const problem = check.result().problems.find(({ severity }) => severity === "error");
  return quickFixes(document, check, problem).map((fix) => ({ ...fix, text: textAfter(document, fix.edits) }));
}

/** The text after each fix; that of a safe one is marked with a tick. */
export function results(text: string, files = {}) {
  return fixesOf(text, files).map((fix) => (fix.isSafe ? "✓ " : "") + fix.text);
}

export function allFixed(text: string, files = {}) {
  const { document, options } = open(text, files);
  const { edits, changes } = fixAll(document, options);
  return { text: textAfter(document, edits), changes };
}
