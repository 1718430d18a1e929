/** Texts that match an XSD pattern. */
import type { CharacterClass, RegexNode } from "../../datatypes/regex/ast";
import { LAST_CODE_POINT, membershipTest } from "../../datatypes/regex/classes";
import { parseRegex } from "../../datatypes/regex/parser";
import type { XsdVersion } from "../../datatypes/version";
import { isCharacter } from "../../syntax/text/characters";

const READABLE = [..."abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ1234567890_-.:+/ "].map((character) =>
  character.charCodeAt(0),
);
const MEMBERS_KEPT = 10;
const ATTEMPTS = 300;
const LONGEST = 100_000;

/** The plainest first, then ever more varied ones, some of them about `length` long. The order is always the same. */
export function* patternExamples(pattern: string, version: XsdVersion, length: number): Generator<string> {
  const { root } = parseRegex(pattern, version);
  const members = new Map<CharacterClass, number[]>();
  let seed = 1;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const pick = (count: number): number => (attempt < 3 ? 0 : (seed = (seed * 48271) % 0x7fffffff) % count);
    let text = "";
    let spare = attempt === 0 ? 0 : attempt === 1 ? 1 : attempt === 2 ? length : pick(length + 4);
    const write = (node: RegexNode): void => {
      if (node.kind === "class") {
        if (!members.has(node)) members.set(node, membersOf(node));
        const codes = members.get(node)!;
        if (codes.length > 0) text += String.fromCodePoint(codes[pick(codes.length)]);
      } else if (node.kind === "sequence") node.items.forEach(write);
      else if (node.kind === "choice") write(node.items[pick(node.items.length)]);
      else if (node.kind === "repeat") {
        const room = Math.min(node.max - node.min, spare);
        const extra = pick(2) === 0 ? room : pick(room + 1);
        spare -= extra;
        for (let left = Math.min(node.min + extra, LONGEST); left > 0 && text.length < LONGEST; left--)
          write(node.body);
      }
    };
    write(root);
    yield text;
  }
}

/** A few characters of a class, readable ones if it has any. */
function membersOf(characterClass: CharacterClass): number[] {
  const has = membershipTest(characterClass);
  const readable = READABLE.filter(has);
  if (readable.length > 0) return readable.slice(0, MEMBERS_KEPT);
  const found: number[] = [];
  for (let code = 0; code <= LAST_CODE_POINT && found.length < MEMBERS_KEPT; code++) {
    if (isCharacter(code, false) && has(code)) found.push(code);
    else if (found.length > 0) break;
  }
  return found;
}
