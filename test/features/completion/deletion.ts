import fc from "fast-check";
import { complete, type GuidedDocument } from "../../../server/src/features/completion/complete";
import { Flag, Kind } from "../../../server/src/syntax/tree/node";
import { nodeSpan } from "../../../server/src/syntax/tree/spans";

/** Some of the elements that the text has and a schema declares. What else a wildcard takes cannot be guessed. */
export function deletable({ document: { tree }, check }: GuidedDocument, count: number): number[] {
  const guides = check.guides();
  const elements = Array.from({ length: tree.count }, (_, node) => node).filter(
    (node) => tree.kind(node) === Kind.Element && !tree.has(node, Flag.Derived) && node !== tree.root,
  );
  return fc
    .sample(
      fc.shuffledSubarray(elements, {
        minLength: Math.min(count, elements.length),
        maxLength: Math.min(count, elements.length),
      }),
      { seed: 5, numRuns: 1 },
    )[0]
    .filter((node) => guides.some((guide) => guide.describe(node)));
}

/**
 * Replaces an element with `opener`, asks for completion there, and puts the element back. Where the list is cut, it
 * types the name, as a user would. Returns what went wrong, if anything.
 */
export function deletionFailure(guided: GuidedDocument, element: number, opener: "" | "<"): string | undefined {
  const { document } = guided;
  const { start, end } = nodeSpan(document.tree, element);
  const { local } = document.tree.name(element);
  const source = document.text.slice(start, end);
  let length = end - start;
  const completeAfter = (typed: string) => {
    document.edit(start, start + length, typed);
    length = Buffer.byteLength(typed);
    return complete(guided, start + length);
  };
  const isOffered = ({ items }) =>
    items.some(({ kind, label }) => kind === "element" && label.replace(/.*:/, "") === local);
  // Directly behind a word, only `<` asks for an element.
  let completions = completeAfter(/[\s>]/.test(document.text.slice(start - 1, start)) ? opener : "<");
  if (completions.isIncomplete && !isOffered(completions)) completions = completeAfter(`<${local}`);
  document.edit(start, start + length, source);
  return isOffered(completions) ? undefined : `<${local}> at byte ${start} is not offered after "${opener}"`;
}
