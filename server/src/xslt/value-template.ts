import { fail, type Range } from "../xpath/errors";
import { readToken } from "../xpath/grammar/lexer";

/** Splits a value template (XSLT 3.0 §5.6.1) into fixed text and the ranges of its expressions. Throws `XPathError`. */
export function splitValueTemplate(text: string): (string | Range)[] {
  const parts: (string | Range)[] = [];
  let fixed = "";
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    const isBrace = character === "{" || character === "}";
    if (!isBrace || text[at + 1] === character) {
      fixed += character;
      if (isBrace) at++;
    } else if (character === "}") {
      fail("XTSE0370", "This } closes no expression. Write }} for the character itself.", { start: at, end: at + 1 });
    } else {
      const end = closingBrace(text, at);
      if (fixed !== "") parts.push(fixed);
      parts.push({ start: at + 1, end });
      [fixed, at] = ["", end];
    }
  }
  return fixed === "" ? parts : [...parts, fixed];
}

/** Braces in strings, comments and maps do not end the expression. */
function closingBrace(text: string, opening: number): number {
  let depth = 0;
  for (let token = readToken(text, opening); token.type !== "end"; token = readToken(text, token.end)) {
    if (token.type === "invalid" && token.end === text.length) fail("XPST0003", token.value, token);
    if (token.type !== "symbol") continue;
    if (token.value === "{") depth++;
    else if (token.value === "}" && --depth === 0) return token.start;
  }
  const message = "This { is not closed. Add } after the expression, or write {{ for the character itself.";
  return fail("XTSE0350", message, { start: opening, end: opening + 1 });
}

/** Whether there is nothing but space and comments, which XSLT 3.0 allows between the braces. */
export function isEmptyExpression(text: string): boolean {
  return readToken(text, 0).type === "end";
}
