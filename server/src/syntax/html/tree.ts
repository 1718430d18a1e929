import { plainDialect } from "../dialect";
import { NameTable } from "../names";
import type { TextBuffer } from "../text/text-buffer";
import { Kind, type NodeId } from "../tree/node";
import { Tree } from "../tree/tree";

/**
 * An HTML document as a browser builds it, with every name in no namespace. The flags mean:
 * `Derived`, implied, with no tags of its own; `SelfClosed`, void; `Unclosed`, the end tag is left out;
 * `Unbalanced`, its content is not one stretch of the text. Where tags are misnested, `starts` may decrease.
 */
export class HtmlTree extends Tree {
  /** By node, the value of what is not an element. */
  readonly values: string[] = [""];
  /** By node, where an element's start tag ends. */
  readonly tagEnds: number[];

  constructor(text: TextBuffer, uri: string | undefined) {
    const tagEnds = [0];
    super(text, new NameTable(), { ...plainDialect(), html: { tagEnds } }, uri, 1024);
    this.tagEnds = tagEnds;
  }

  override value(node: NodeId): string {
    return this.kinds[node] <= Kind.Element ? super.value(node) : this.values[node];
  }

  /** A colon is a character like any other, so `o:p` is no `p`. */
  internName(qualified: string): number {
    const id = this.names.intern(qualified);
    const name = this.names.all[id];
    if (name.prefix !== "" || name.declares !== undefined) {
      this.names.all[id] = { ...name, prefix: "", local: qualified, declares: undefined };
    }
    return id;
  }
}
