import type { Resolver } from "../../resources/resolver";
import type { Guide } from "../../schema/guide";
import type { Resource } from "../../syntax/loader";
import type { Place, SourceFile } from "../../syntax/problem";
import { isNCName } from "../../syntax/text/characters";
import type { Span } from "../../syntax/text/text-buffer";
import type { Tree } from "../../syntax/tree/tree";

/** The file at hand, and the ways from it to others. It serves one request. */
export interface NavigationContext {
  /** A document's tree, or the text of a DTD. */
  readonly file: Tree | SourceFile;
  /** It should give the editor's text for a file that is open. */
  readonly loader: Resolver;
  /** Those of `DocumentCheck`. */
  guides?(): readonly Guide[];
  /** The workspace's XSD files, or its .dtd, .mod and .ent files. Asked for only when the answer may lie in them. */
  workspaceFiles?(kind: "xsd" | "dtd"): Iterable<Resource>;
}

/** What a cursor is on: a name or a value, which may be written in other places too. */
export interface Subject {
  /** Its range at the cursor. */
  readonly span: Span;
  definitions(): Place[];
  /** Every place that names it, definitions included. */
  occurrences(): Occurrence[];
  /**
   * Checks a new name, and gives what is to be written for it. Left out if the subject cannot be renamed.
   * @throws RenameRefusal
   */
  spell?(newName: string): string;
}

export interface Occurrence extends Place {
  readonly isDefinition?: boolean;
  /** The range holds an entity reference or the like, and not the name itself. */
  readonly isIndirect?: boolean;
}

/** A rename that is not made. The message is a whole sentence for the user. */
export class RenameRefusal extends Error {
  override readonly name = "RenameRefusal";
}

/** @param what `a prefix`, `the name of a type` */
export function requireNCName(name: string, what: string): void {
  if (isNCName(name)) return;
  throw new RenameRefusal(
    `"${name}" cannot be ${what}. Start with a letter or "_", and go on with letters, digits and ".-_".`,
  );
}
