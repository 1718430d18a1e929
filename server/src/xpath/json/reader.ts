import { isCharacter } from "../../syntax/text/characters";
import { fail, quoted } from "../errors";
import type { Run } from "../model/context";

/** Builds a value of its own kind from each part of a JSON text. `key` is the part's key in the object around it. */
export interface JsonBuilder<Value> {
  /** A string comes without its quotes, but with its escapes. */
  string(source: string, key: string | undefined): Value;
  /** A number, `true`, `false` or `null`. */
  literal(source: string, key: string | undefined): Value;
  array(members: Value[], key: string | undefined): Value;
  object(entries: [string, Value][], key: string | undefined): Value;
  /** What a key's source means. Keys that mean the same are duplicates. */
  key(source: string): string;
}

const SPACE = /[ \t\r\n]*/y;
const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const PLAIN = /[ !#-[\]-\uffff]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** RFC 7159. `JSON.parse` would lose duplicate keys, escapes and the digits of numbers, which XPath can all ask for. */
export function readJson<Value>(text: string, builder: JsonBuilder<Value>, run: Run): Value {
  let at = text.startsWith("\ufeff") ? 1 : 0;

  function take(pattern: RegExp): boolean {
    pattern.lastIndex = at;
    if (!pattern.test(text)) return false;
    at = pattern.lastIndex;
    return true;
  }

  function unexpected(wanted: string): never {
    const found = at < text.length ? `found ${quoted(text.slice(at, at + 12))}` : "the text ends";
    return fail("FOJS0001", `This is not JSON: expected ${wanted} at character ${at + 1}, but ${found}.`);
  }

  function accept(symbol: string): boolean {
    take(SPACE);
    if (text[at] !== symbol) return false;
    at++;
    return true;
  }

  function restOfString(): string {
    const start = at;
    do take(PLAIN);
    while (take(ESCAPE));
    if (text[at] !== '"') unexpected("the end of the string");
    return text.slice(start, at++);
  }

  function list<Part>(close: string, readPart: () => Part): Part[] {
    const parts: Part[] = [];
    if (accept(close)) return parts;
    do parts.push(readPart());
    while (accept(","));
    return accept(close) ? parts : unexpected(`a comma or ${close}`);
  }

  function entry(): [string, Value] {
    const source = accept('"') ? restOfString() : unexpected("a key in quotes");
    if (!accept(":")) unexpected("a colon");
    const key = builder.key(source);
    return [key, value(key)];
  }

  function value(key?: string): Value {
    run.tick();
    if (accept('"')) return builder.string(restOfString(), key);
    if (accept("["))
      return builder.array(
        list("]", () => value()),
        key,
      );
    if (accept("{")) return builder.object(list("}", entry), key);
    const start = at;
    return take(LITERAL) ? builder.literal(text.slice(start, at), key) : unexpected("a value");
  }

  const result = value();
  take(SPACE);
  return at === text.length ? result : unexpected("the end of the text");
}

const SHORT_ESCAPES = new Map(
  Object.entries({
    '"': '\\"',
    "\\": "\\\\",
    "/": "\\/",
    "\b": "\\b",
    "\f": "\\f",
    "\n": "\\n",
    "\r": "\\r",
    "\t": "\\t",
  }),
);

export function escapeCharacter(character: string): string {
  const unit = (half: string): string => `\\u${half.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
  return SHORT_ESCAPES.get(character) ?? character.split("").map(unit).join("");
}

/** Text as it stands between the quotes of a JSON string. */
export function escapeJson(text: string): string {
  return text.replace(/["\\/\p{Cc}]/gu, escapeCharacter);
}

/** F&O 3.1 §17.5.1, the options `escape` and `fallback`: what becomes of characters that XML does not have. */
export function decodeString(source: string, escapes: boolean, fallback: (escape: string) => string): string {
  const text = source.includes("\\") ? (JSON.parse(`"${source}"`) as string) : source;
  return text.replace(/[\\\p{Cc}\p{Cs}\ufffe\uffff]/gu, (character) => {
    if (escapes) return escapeCharacter(character);
    return isCharacter(character.charCodeAt(0), false) ? character : fallback(escapeCharacter(character));
  });
}
