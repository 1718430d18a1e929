/** One request, with what its parts share. */
import type { ElementDescription } from "../../schema/description";
import type { Guide } from "../../schema/guide";
import type { NodeId } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import type { WriteOptions } from "../sample/write";
import type { CompletionOptions, GuidedDocument } from "./items";

export interface Scene extends GuidedDocument, CompletionOptions {
  readonly tree: Tree;
  readonly offset: number;
}

export interface Described {
  readonly guide: Guide;
  readonly description: ElementDescription;
}

/** By the first of the document's schemas that knows the element. */
export function describeIn({ check }: GuidedDocument, element: NodeId): Described | undefined {
  for (const guide of check.guides()) {
    const description = guide.describe(element);
    if (description) return { guide, description };
  }
  return undefined;
}

/** Editors differ in how they indent plain text, so that is written on one line. */
export function writing({ snippets = true, quote }: Scene): WriteOptions {
  return { snippet: snippets, quote, lineStart: snippets ? "\n" : "" };
}
