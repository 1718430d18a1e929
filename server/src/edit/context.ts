import { declaredEncoding } from "../syntax/encoding/detect";
import type { Scope } from "../syntax/scope";
import type { NodeId } from "../syntax/tree/node";
import type { Tree } from "../syntax/tree/tree";
import { STANDARD_PREFIXES } from "../xpath/namespaces";
import { documentNamespaces } from "../xpath/query/document-namespaces";
import { Indentation, newlineOf } from "./indentation";
import { type ExpandedName, readHtmlName, readName, Scopes } from "./namespaces";
import { SpaceRules } from "./space-rules";
import { Writer } from "./writer";

export interface EditOptions {
  /** The name of the file's encoding. By default, the one that it declares. */
  readonly encoding?: string;
  /** Prefixes for the names in values. They win over the document's. */
  readonly namespaces?: Scope;
}

/** What the edits of one tree share. It is valid until the tree changes. */
export class EditContext {
  readonly space: SpaceRules;
  readonly scopes: Scopes;
  readonly indentation: Indentation;
  readonly writer: Writer;

  constructor(
    readonly tree: Tree,
    readonly options: EditOptions = {},
  ) {
    this.space = new SpaceRules(tree);
    this.scopes = new Scopes(tree);
    this.indentation = new Indentation(tree, this.space);
    const encoding = options.encoding ?? declaredEncoding(tree.text.content)?.name;
    this.writer = new Writer({ xml11: tree.dialect.xml11, encoding, newline: newlineOf(tree.text) });
  }

  /** Reads a name that is given for use inside an element. @throws EditRefusal */
  readName(element: NodeId, text: string, unprefixed: string): ExpandedName {
    if (this.tree.dialect.html) return readHtmlName(text);
    return readName(text, (prefix) => this.lookUp(element, prefix), unprefixed);
  }

  /** What a prefix in a value means inside an element: as the user, that place, the document or XPath binds it. */
  lookUp(element: NodeId, prefix: string): string | undefined {
    return (
      this.options.namespaces?.get(prefix) ||
      this.scopes.inside(element).get(prefix) ||
      documentNamespaces(this.tree).prefixes.get(prefix) ||
      STANDARD_PREFIXES.get(prefix)
    );
  }
}
