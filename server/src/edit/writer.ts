import { type Codec, codecFor } from "../syntax/encoding/codecs";
import { unicodeWidth } from "../syntax/encoding/detect";
import { escapeAttribute, escapeText } from "../syntax/serialize";
import { isRestricted, unicodeName } from "../syntax/text/characters";
import { checkCharacters, refuseValue } from "./checks";

export interface WriterOptions {
  readonly xml11?: boolean;
  /** The name of the file's encoding; UTF-8 if left out. */
  readonly encoding?: string;
  readonly newline?: string;
}

const BEYOND_ASCII = /[^\t\n\r -~]/gu;

/** Spells values for one file, so that they read back the same. @throws EditRefusal for what cannot be spelt */
export class Writer {
  readonly xml11: boolean;
  readonly newline: string;
  private readonly encoding: string;
  private readonly held = new Map<string, boolean>();
  private codec: Codec | undefined;

  constructor({ xml11 = false, encoding = "UTF-8", newline = "\n" }: WriterOptions = {}) {
    this.xml11 = xml11;
    this.encoding = encoding;
    this.newline = newline;
  }

  /** As the content of an element. */
  text(value: string): string {
    checkCharacters(value, this.xml11);
    return this.lines(this.withReferences(escapeText(value)));
  }

  /** As it stands between two of `quote`. */
  attributeValue(value: string, quote = '"'): string {
    checkCharacters(value, this.xml11);
    return this.withReferences(escapeAttribute(value, quote));
  }

  /** ` name="value"`, with the space. */
  attribute(name: string, value: string, quote = '"'): string {
    return ` ${this.literal(name)}=${quote}${this.attributeValue(value, quote)}${quote}`;
  }

  /** ` xmlns:prefix="uri"`, with the space. The empty prefix is the default namespace. */
  declaration(prefix: string, uri: string): string {
    return this.attribute(prefix === "" ? "xmlns" : `xmlns:${prefix}`, uri);
  }

  /** For a name, a comment or an instruction, where no reference can stand in for a character. */
  literal(text: string): string {
    for (const character of text.match(BEYOND_ASCII) ?? []) {
      if (this.holds(character)) continue;
      const name = unicodeName(character.codePointAt(0)!);
      const limit = this.isReferenceOnly(character) ? "XML 1.1" : this.encoding;
      refuseValue("encoding", `${limit} cannot hold ${name} in a name, a comment or a processing instruction.`);
    }
    return this.lines(text);
  }

  /** Text as CDATA, in several sections where it has `]]>` or a character that needs a reference. */
  cdata(value: string): string {
    checkCharacters(value, this.xml11);
    const content = value
      .replaceAll("]]>", "]]]]><![CDATA[>")
      .replace(/[^\t\n -~]/gu, (character) =>
        character !== "\r" && this.holds(character) ? character : `]]>${reference(character)}<![CDATA[`,
      );
    return `<![CDATA[${this.lines(content)}]]>`;
  }

  /** Escaped text, with references for the characters that the file cannot hold. */
  withReferences(escaped: string): string {
    return escaped.replace(BEYOND_ASCII, (character) => (this.holds(character) ? character : reference(character)));
  }

  /** With the file's line ends. */
  lines(text: string): string {
    return text.replace(/\r\n?|\n/g, this.newline);
  }

  private holds(character: string): boolean {
    if (this.isReferenceOnly(character)) return false;
    let isHeld = this.held.get(character);
    if (isHeld === undefined) {
      const codec = unicodeWidth(this.encoding) > 0 ? undefined : (this.codec ??= codecFor(this.encoding));
      isHeld = !codec?.encode || (character !== "\ufffd" && codec.decode(codec.encode(character)) === character);
      this.held.set(character, isHeld);
    }
    return isHeld;
  }

  /** XML 1.1 forbids some characters as they are, and reads two more as line ends. */
  private isReferenceOnly(character: string): boolean {
    return this.xml11 && (isRestricted(character.charCodeAt(0)) || character === "\u0085" || character === "\u2028");
  }
}

function reference(character: string): string {
  return `&#${character.codePointAt(0)};`;
}
