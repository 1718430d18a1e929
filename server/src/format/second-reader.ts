/** A check on the formatter whose worth is that it shares no code with it or with the parser. */
import { readable, SaxTokens, type Token } from "./sax-tokens";

interface OpenElement {
  readonly name: string;
  preservesSpace: boolean;
  hasChildElement: boolean;
  hasText: boolean;
  /** White space changed between its own children. */
  respaced: boolean;
  /** White space changed further down. */
  respacedBelow: boolean;
}

const NOT_BLANK = /[^ \t\r\n]/;

/**
 * Reads two texts side by side, and names the first difference that is more than layout, such as "the text in <p>".
 * Layout is the inside of tags, and white space among child elements with no text beside or around them.
 */
export function findDataChange(before: Uint8Array, after: Uint8Array): string | undefined {
  const oldTokens = new SaxTokens(before);
  const newTokens = new SaxTokens(after);
  const ancestors: OpenElement[] = [];
  let element = opened("", false);
  for (;;) {
    const token = oldTokens.next();
    const other = newTokens.next();
    if (token.kind !== other.kind || token.name !== other.name || token.value !== other.value) {
      return `${describe(token)} ${placeOf(element)}`;
    }
    const isText = NOT_BLANK.test(token.textBefore);
    if (token.textBefore !== other.textBefore) {
      if (isText || NOT_BLANK.test(other.textBefore)) return `the text ${placeOf(element)}`;
      element.respaced = true;
    }
    element.hasText ||= isText || token.kind === "CDATA";

    if (token.kind === "finish") return undefined;
    if (token.kind === "start") {
      element.hasChildElement = true;
      ancestors.push(element);
      element = opened(token.name, element.preservesSpace);
    } else if (token.kind === "attribute" && token.name === "xml:space") {
      // Any other value may be a reference to "default", and so cannot be held against the formatter.
      element.preservesSpace = token.value === "preserve";
    } else if (token.kind === "end") {
      if (lostData(element)) return `the white space ${placeOf(element)}`;
      const respaced = element.respaced || element.respacedBelow;
      element = ancestors.pop()!;
      element.respacedBelow ||= respaced;
    }
  }
}

function opened(name: string, preservesSpace: boolean): OpenElement {
  return { name, preservesSpace, hasChildElement: false, hasText: false, respaced: false, respacedBelow: false };
}

function lostData({ preservesSpace, hasChildElement, hasText, respaced, respacedBelow }: OpenElement): boolean {
  return hasText ? respaced || respacedBelow : respaced && (preservesSpace || !hasChildElement);
}

function describe({ kind, name }: Token): string {
  if (kind === "attribute" || kind === "instruction") return `the ${kind} ${readable(name)}`;
  return kind === "CDATA" || kind === "comment" || kind === "DOCTYPE" ? `the ${kind}` : "the markup";
}

function placeOf({ name }: OpenElement): string {
  return name === "" ? "at the top level" : `in <${readable(name)}>`;
}
