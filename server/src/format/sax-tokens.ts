import sax from "sax";

export interface Token {
  readonly kind: "start" | "attribute" | "end" | "CDATA" | "comment" | "instruction" | "DOCTYPE" | "error" | "finish";
  readonly name: string;
  readonly value: string;
  /** The characters between the token before and this one, with references as they are typed. */
  readonly textBefore: string;
}

const CHUNK = 16 * 1024;

/**
 * sax knows no declared entities and no names beyond the BMP. So it is shown `&` and each surrogate as `Ð` and four
 * hex digits, and so is `Ð` itself. No two texts look alike that way, and references are compared as typed.
 */
const HIDDEN = /[&Ð\ud800-\udfff]/g;

/** XML 1.1 §2.11: NEL and LINE SEPARATOR are line ends, so they may stand inside a tag. */
const XML_11_LINE_ENDS = /[\u0085\u2028]/g;
const XML_11_DECLARATION = /^<\?xml\s+version\s*=\s*["']1\.1["']/;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Buffers that sax grows by one character at a time, which costs some thirty bytes for each. */
type LongBuffers = Record<"attribValue" | "comment", string>;

/** The real characters of a token's name. */
export function readable(name: string): string {
  return name.replace(/Ð(.{4})/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

function hide(character: string): string {
  return `Ð${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** A document as sax reads it, a chunk at a time. */
export class SaxTokens {
  private readonly parser = sax.parser(true, { position: false });
  private queue: Token[] = [];
  private taken = 0;
  private offset = 0;
  private isXml11 = false;
  private text = "";
  /** The part of a long value, comment or CDATA section that sax no longer holds. */
  private held = "";

  constructor(private readonly utf8: Uint8Array) {
    const { parser } = this;
    parser.ontext = (text) => (this.text += text);
    parser.oncdata = (text) => (this.held += text);
    parser.onclosecdata = () => this.addHeld("CDATA", "", "");
    parser.onopentagstart = ({ name }) => this.add("start", name, "");
    parser.onattribute = ({ name, value }) => this.addHeld("attribute", name, value);
    parser.onclosetag = (name) => this.add("end", name, "");
    parser.oncomment = (text) => this.addHeld("comment", "", text);
    parser.ondoctype = (text) => this.add("DOCTYPE", "", text);
    parser.onprocessinginstruction = ({ name, body }) =>
      this.add("instruction", name, name === "xml" ? body.replaceAll("'", '"') : body);
    // A complaint is no verdict: it only has to be the same for both texts. One about length depends on the chunks.
    parser.onerror = ({ message }) => {
      if (!message.startsWith("Max buffer length")) this.add("error", "", message);
      parser.resume();
    };
  }

  /** The next token; `finish` is the last. */
  next(): Token {
    while (this.taken === this.queue.length) {
      this.queue = [];
      this.taken = 0;
      if (this.offset < this.utf8.length) {
        this.parser.write(this.nextChunk());
        this.relieveBuffers();
      } else {
        this.parser.close();
        this.add("finish", "", "");
      }
    }
    return this.queue[this.taken++];
  }

  private nextChunk(): string {
    const { utf8, offset } = this;
    let end = Math.min(offset + CHUNK, utf8.length);
    while (end < utf8.length && (utf8[end] & 0xc0) === 0x80) end++;
    const chunk = decoder.decode(utf8.subarray(offset, end)).replace(HIDDEN, hide);
    if (offset === 0) this.isXml11 = XML_11_DECLARATION.test(chunk);
    this.offset = end;
    return this.isXml11 ? chunk.replace(XML_11_LINE_ENDS, "\n") : chunk;
  }

  /** Leaves one character behind, as sax does not report a comment that it takes for empty. */
  private relieveBuffers(): void {
    const buffers = this.parser as unknown as LongBuffers;
    for (const name of ["attribValue", "comment"] as const) {
      this.held += buffers[name].slice(0, -1);
      buffers[name] = buffers[name].slice(-1);
    }
  }

  private addHeld(kind: Token["kind"], name: string, rest: string): void {
    this.add(kind, name, this.held + rest);
    this.held = "";
  }

  private add(kind: Token["kind"], name: string, value: string): void {
    this.queue.push({ kind, name, value, textBefore: this.text });
    this.text = "";
  }
}
