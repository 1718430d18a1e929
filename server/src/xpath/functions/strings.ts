import { collapseWhiteSpace, splitList } from "../../datatypes/values/white-space";
import { isCharacter } from "../../syntax/text/characters";
import { encodeUtf8 } from "../../syntax/text/utf8";
import { fail, quoted } from "../errors";
import { type Atomic, atomicString } from "../model/atomic";
import { collationKey } from "../model/collation-keys";
import type { Context } from "../model/context";
import { checkLength, type Item } from "../model/items";
import { collationOf, type Library } from "./library";
import { windowOf } from "./sequences";

const SURROGATE = /[\ud800-\udfff]/;

/** Something to count and slice by characters. Most text has no surrogate pairs and serves as it is. */
function characters(text: string): string | string[] {
  return SURROGATE.test(text) ? [...text] : text;
}

/** Where `part` first stands in `text` under a collation. An anchor ties it to that end of the text. */
function locate(
  context: Context,
  text = "",
  part = "",
  uri?: string,
  anchor?: "start" | "end",
): [number, number] | undefined {
  const { fold, compare } = collationOf(context, uri);
  if (fold) {
    const within = fold(text);
    const wanted = fold(part);
    const start = anchor === undefined ? within.indexOf(wanted) : anchor === "start" ? 0 : text.length - part.length;
    return start >= 0 && within.startsWith(wanted, start) ? [start, start + part.length] : undefined;
  }
  if (compare(part, "") === 0) return [0, 0];
  // Without collation units to look at, try each substring, and take the first that is minimal at both ends.
  const matches = (start: number, end: number): boolean => compare(text.slice(start, end), part) === 0;
  for (let end = anchor === "end" ? text.length : 1; end <= text.length; end++) {
    context.run.tick(end);
    for (let start = anchor === "start" ? 0 : end - 1; start >= 0; start--)
      if (matches(start, end)) return [start, end];
  }
  return undefined;
}

/** F&O 3.1 §5.2 to §5.5. */
export const STRINGS: Library = {
  "string([item()? := .]) as string"(item?: Item) {
    return item === undefined ? "" : this.run.text(item);
  },
  "codepoints-to-string(integer*) as string"(codes: bigint[]) {
    const wrong = codes.find((code) => !isCharacter(Number(code), false));
    if (wrong !== undefined) fail("FOCH0001", `${wrong} is not the code of an XML character.`);
    return codes.map((code) => String.fromCodePoint(Number(code))).join("");
  },
  "string-to-codepoints(string?) as integer*"(text: string = "") {
    checkLength(text.length);
    return Array.from(text, (character) => BigInt(character.codePointAt(0)!));
  },
  "compare(string?, string? [, string]) as integer?"(left: string, right?: string, uri?: string) {
    return right === undefined ? undefined : BigInt(Math.sign(collationOf(this, uri).compare(left, right)));
  },
  "codepoint-equal(string?, string?) as boolean?": (left: string, right?: string) =>
    right === undefined ? undefined : left === right,
  "collation-key(string [, string]) as base64Binary"(text: string, uri?: string) {
    const key = collationKey(text, collationOf(this, uri), this.run);
    return typeof key === "string" ? encodeUtf8(key) : key;
  },
  "contains-token(string*, string [, string]) as boolean"(texts: string[], token: string, uri?: string) {
    const { compare } = collationOf(this, uri);
    const wanted = collapseWhiteSpace(token);
    return wanted !== "" && texts.some((text) => splitList(text).some((word) => compare(word, wanted) === 0));
  },
  "concat(anyAtomicType?, anyAtomicType? ...) as string"(...atoms: (Atomic | undefined)[]) {
    return atoms.reduce<string>((text, atom) => text + this.run.text(atom ?? ""), "");
  },
  "string-join(anyAtomicType* [, string]) as string": (atoms: Atomic[], separator: string = "") =>
    atoms.map(atomicString).join(separator),
  "substring(string?, double [, double]) as string"(text: string = "", start: number, length?: number) {
    const part = characters(text).slice(...windowOf(start, length));
    return typeof part === "string" ? part : part.join("");
  },
  "string-length([string? := string]) as integer": (text: string = "") => BigInt(characters(text).length),
  "normalize-space([string? := string]) as string": (text: string = "") => collapseWhiteSpace(text),
  "normalize-unicode(string? [, string]) as string"(text: string = "", name: string = "NFC") {
    const form = collapseWhiteSpace(name).toUpperCase();
    if (form === "") return text;
    return /^NFK?[CD]$/.test(form)
      ? text.normalize(form)
      : fail("FOCH0003", `${quoted(name)} is not NFC, NFD, NFKC or NFKD.`);
  },
  "upper-case(string?) as string": (text: string = "") => text.toUpperCase(),
  "lower-case(string?) as string": (text: string = "") => text.toLowerCase(),
  "translate(string?, string, string) as string"(text: string = "", from: string, to: string) {
    const sources = characters(from);
    const targets = characters(to);
    let translated = "";
    for (const character of text) {
      const index = sources.indexOf(character);
      translated += index < 0 ? character : (targets[index] ?? "");
    }
    return translated;
  },
  "contains(string?, string? [, string]) as boolean"(text?: string, part?: string, uri?: string) {
    return locate(this, text, part, uri) !== undefined;
  },
  "starts-with(string?, string? [, string]) as boolean"(text?: string, part?: string, uri?: string) {
    return locate(this, text, part, uri, "start") !== undefined;
  },
  "ends-with(string?, string? [, string]) as boolean"(text?: string, part?: string, uri?: string) {
    return locate(this, text, part, uri, "end") !== undefined;
  },
  "substring-before(string?, string? [, string]) as string"(text: string = "", part?: string, uri?: string) {
    return text.slice(0, locate(this, text, part, uri)?.[0] ?? 0);
  },
  "substring-after(string?, string? [, string]) as string"(text: string = "", part?: string, uri?: string) {
    return text.slice(locate(this, text, part, uri)?.[1] ?? text.length);
  },
};
