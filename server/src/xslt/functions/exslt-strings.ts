import { isCharacter } from "../../syntax/text/characters";
import { percentEncode } from "../../xpath/functions/uris";
import type { Context } from "../../xpath/model/context";
import { effectiveBoolean, type Sequence } from "../../xpath/model/items";
import { NodeItem } from "../../xpath/model/node";
import { NOTHING, sendNode } from "../../xpath/serialization/events";
import { Frame } from "../frame";
import { markupName, ResultWriter } from "../result/result-writer";
import { TreeBuilder } from "../result/tree-builder";
import { defineFunctions } from "./define";

const TOKEN = markupName("", "token", "");

/** The nodes that `write` makes, as the children of a new document. */
export function newChildren(context: Context, write: (output: ResultWriter) => void): NodeItem[] {
  const builder = new TreeBuilder(Frame.of(context).execution.names, context.run.statics.baseUri);
  write(new ResultWriter(builder));
  const { tree, id } = builder.finish();
  context.run.tick(tree.count);
  return tree.children(id).map((child) => new NodeItem(tree, child));
}

function tokens(context: Context, texts: readonly string[]): NodeItem[] {
  return newChildren(context, (output) => {
    for (const text of texts.filter(Boolean)) {
      output.startElement(TOKEN, NOTHING);
      output.text(text);
      output.endElement();
    }
  });
}

/** Longer strings are looked for first, and what has been put in is not searched again. */
function replace(this: Context, text: string, searches: Sequence, replacements: Sequence): Sequence {
  const pairs = searches.map((search, index) => ({
    search: this.run.text(search),
    replacement: replacements.at(index),
  }));
  type Part = string | (typeof pairs)[number];
  let parts: Part[] = [text];
  for (const pair of pairs.toSorted((left, right) => right.search.length - left.search.length)) {
    const split = (part: string): string[] => (pair.search === "" ? [...part] : part.split(pair.search));
    this.run.tick(parts.length);
    parts = parts.flatMap((part) =>
      typeof part === "string"
        ? split(part)
            .flatMap((piece): Part[] => [pair, piece])
            .slice(1)
        : part,
    );
  }
  return newChildren(this, (output) => {
    for (const part of parts) {
      const item = typeof part === "string" ? part : (part.replacement ?? "");
      if (item instanceof NodeItem && item.kind === "element")
        sendNode(item.tree, item.id, [...item.tree.namespacesInScope(item.id)], output);
      else output.text(this.run.text(item));
    }
  });
}

function isUtf8(encoding: string): boolean {
  return encoding.toUpperCase() === "UTF-8";
}

export const STRINGS = defineFunctions("http://exslt.org/strings", {
  "tokenize(string [string])"(text: string, delimiters: string = "\t\n\r ") {
    const codes = Array.from(delimiters, (each) => `\\u{${each.codePointAt(0)!.toString(16)}}`);
    return tokens(this, delimiters === "" ? [...text] : text.split(new RegExp(`[${codes.join("")}]`, "u")));
  },
  "split(string [string])"(text: string, separator: string = " ") {
    return tokens(this, separator === "" ? [...text] : text.split(separator));
  },
  "replace(string any any)": replace,
  "concat(nodes) pure"(nodes: readonly NodeItem[]) {
    return nodes.map((node) => this.run.text(node)).join("");
  },
  "padding(number [string]) pure"(length: number, filler: string = " ") {
    const characters = [...filler];
    if (!(length >= 1) || filler === "") return "";
    return (
      filler.repeat(Math.min(length, 2 ** 31) / characters.length) +
      characters.slice(0, length % characters.length).join("")
    );
  },
  "align(string string [string]) pure"(text: string, padding: string, alignment?: string) {
    const [characters, field] = [[...text], [...padding]];
    const room = field.length - characters.length;
    if (room <= 0) return characters.slice(0, field.length).join("");
    const start = alignment === "right" ? room : alignment === "center" ? room >> 1 : 0;
    return field.toSpliced(start, characters.length, text).join("");
  },
  "encode-uri(string any [string]) pure"(text: string, escapesReserved: Sequence, encoding: string = "UTF-8") {
    const escaped = effectiveBoolean(escapesReserved) ? /[^\w.!~*'()-]+/g : /[^\w.!~*'();/?:@&=+$,[\]-]+/g;
    return isUtf8(encoding) ? percentEncode(text, escaped) : "";
  },
  "decode-uri(string [string]) pure"(text: string, encoding: string = "UTF-8") {
    try {
      const decoded = isUtf8(encoding) ? text.replace(/(%[\da-f]{2})+/gi, decodeURIComponent) : "";
      return [...decoded].every((each) => isCharacter(each.codePointAt(0)!, false)) ? decoded : "";
    } catch {
      return "";
    }
  },
});
