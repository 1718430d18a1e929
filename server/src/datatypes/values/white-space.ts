import { Byte, isSpace } from "../../syntax/text/characters";

export type WhiteSpace = "preserve" | "replace" | "collapse";

export function normalizeWhiteSpace(text: string, rule: WhiteSpace): string {
  if (rule === "preserve") return text;
  return rule === "replace" ? text.replace(/[\t\n\r]/g, " ") : collapseWhiteSpace(text);
}

/** Text that is already collapsed, as most is, comes back without a copy. Only XML's four spaces count. */
export function collapseWhiteSpace(text: string): string {
  return isCollapsed(text) ? text : text.replace(/[ \t\n\r]+/g, " ").replace(/^ | $/g, "");
}

/** The items of a list that is separated by white space. */
export function splitList(text: string): string[] {
  return text.match(/[^ \t\n\r]+/g) ?? [];
}

function isCollapsed(text: string): boolean {
  const last = text.length - 1;
  for (let index = 0; index <= last; index++) {
    const code = text.charCodeAt(index);
    if (code > Byte.Space || !isSpace(code)) continue;
    if (code !== Byte.Space || index === 0 || index === last || text.charCodeAt(index + 1) === code) return false;
  }
  return true;
}
