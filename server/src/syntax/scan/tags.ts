import type { AttributeDeclaration } from "../dtd/dtd";
import { NO_NAME } from "../names";
import { Byte, describeCharacter, isSpace } from "../text/characters";
import { codePointAt, sequenceLength } from "../text/utf8";
import { Flag, Kind, type NodeId, NONE } from "../tree/node";
import { scanAttribute } from "./attributes";
import { skipToTagEnd } from "./markup";
import { expandsTooFar, Stop, tooDeep, tooManyAttributes } from "./refusals";
import type { Scanner } from "./scanner";

/** Whether a `<` that no name follows was still meant as a tag: `< a>`, `<1st>`. */
export function startsOddTag(scanner: Scanner, at: number): boolean {
  return /^<( +[A-Za-z_]|[\d.-])[\w.:-]*(\/?>| +[\w.:-]+=["'])/.test(scanner.peek(at));
}

/** [40] STag and [44] EmptyElemTag. */
export function scanStartTag(scanner: Scanner): void {
  const { bytes, builder, token } = scanner;
  if (builder.open.length >= scanner.mostDepth) throw new Stop(tooDeep(scanner.dialect.limits));
  scanner.at++;
  if (!scanner.startsName(scanner.at)) reportOddStart(scanner);
  const spelling = scanner.scanName();
  const element = builder.add(Kind.Element, 0, spelling, token, 0, builder.parent);
  const declared = scanner.declaredAttributes(spelling);
  const nameEnd = scanner.at;
  const knownProblems = scanner.problems.length;
  let flags = 0;
  while (bytes[scanner.at] !== Byte.Greater) {
    const last = scanner.at;
    const spaced = scanner.skipSpace();
    if (bytes[scanner.at] === Byte.Greater) break;
    if (bytes[scanner.at] === Byte.Slash && bytes[scanner.at + 1] === Byte.Greater) {
      scanner.at++;
      flags = Flag.SelfClosed;
      break;
    }
    // After one error, stray words in the same tag are most likely its echo.
    const quiet = scanner.problems.length > knownProblems;
    if (scanner.startsName(scanner.at) && scanAttribute(scanner, element, declared, spaced, quiet)) {
      if (builder.nodes.count - element - 1 <= scanner.mostAttributes) continue;
      throw new Stop(tooManyAttributes(scanner.dialect.limits));
    }
    const angle = scanner.nextAngle(scanner.at);
    if (bytes[angle] !== Byte.Greater) {
      const message = `The tag <${scanner.names.all[spelling].qualified} is not finished. End it with ">" or "/>".`;
      if (!quiet) scanner.error("unfinished-tag", message, token, nameEnd);
      scanner.at = last;
      flags = Flag.Broken;
      break;
    }
    if (skipGarbage(scanner, angle, quiet)) flags = Flag.SelfClosed;
  }
  if (flags !== Flag.Broken) scanner.at++;
  if (declared) addDefaults(scanner, element, declared);
  builder.endStartTag(element, scanner.at, flags);
}

/** [42] ETag. */
export function scanEndTag(scanner: Scanner): void {
  const { bytes, builder, token } = scanner;
  const { awaited } = builder;
  const nameStart = token + "</".length;
  if (awaited !== NONE) {
    const name = scanner.names.all[awaited].bytes;
    let index = 0;
    while (index < name.length && name[index] === bytes[nameStart + index]) index++;
    if (index === name.length && bytes[nameStart + index] === Byte.Greater) {
      builder.closeElement((scanner.at = nameStart + index + 1));
      return;
    }
  }
  scanner.at = nameStart;
  while (bytes[scanner.at] === Byte.Space) scanner.at++;
  const spaced = scanner.at > nameStart;
  const spelling = scanner.scanName();
  const nameEnd = spelling === NO_NAME ? nameStart : scanner.at;
  scanner.skipSpace();
  const broken = !scanner.eat(">") || spaced || spelling === NO_NAME;
  if (broken) reportEndTag(scanner, scanner.names.all[spelling].qualified, nameEnd, spaced);
  if (spelling === awaited) builder.closeElement(scanner.at);
  else {
    scanner.checkFaultCount();
    builder.addLooseEndTag(spelling, token, scanner.at, broken);
  }
}

function reportEndTag(scanner: Scanner, name: string, nameEnd: number, spaced: boolean): void {
  const { bytes, token, at } = scanner;
  const ended = bytes[at - 1] === Byte.Greater;
  const angle = ended ? at - 1 : scanner.nextAngle(at);
  if (name === "") scanner.error("unfinished-tag", "This end tag has no name.", token, nameEnd);
  else if (spaced) scanner.error("space-in-tag", `No space may follow "</". Write </${name}>.`, token, nameEnd);
  else if (bytes[angle] === Byte.Greater) {
    scanner.error("bad-end-tag", `An end tag holds nothing but its name. Write </${name}>.`, at, angle);
  } else scanner.error("unfinished-tag", `The tag </${name} is not finished. End it with ">".`, token, nameEnd);
  if (bytes[angle] !== Byte.Greater) scanner.at = nameEnd;
  else if (!ended) skipToTagEnd(scanner);
}

function reportOddStart(scanner: Scanner): void {
  const start = scanner.at;
  if (scanner.skipSpace()) scanner.error("space-in-tag", 'No space may follow the "<" of a tag.', start, scanner.at);
  else {
    const message = `A name cannot start with ${describeCharacter(scanner.bytes[start])}.`;
    scanner.error("bad-name", message, start, scanner.nameEnd(start));
  }
}

/** Passes what is no attribute, in a tag that ends at `angle`. Returns whether it was the slash of `/ >`. */
function skipGarbage(scanner: Scanner, angle: number, quiet: boolean): boolean {
  const { bytes, at: start } = scanner;
  if (bytes[start] === Byte.Slash && scanner.text.afterSpace(start + 1) === angle) {
    scanner.error("space-in-tag", 'No space may stand between "/" and ">".', start, angle + 1);
    scanner.at = angle;
    return true;
  }
  const message = `A tag cannot hold ${describeCharacter(codePointAt(bytes, start))} here. Expected an attribute or ">".`;
  if (!quiet) scanner.error("bad-tag", message, start, start + sequenceLength(bytes[start]));
  do scanner.at++;
  while (scanner.at < angle && !isSpace(bytes[scanner.at]) && !scanner.sees("/>"));
  return false;
}

function addDefaults(scanner: Scanner, element: NodeId, declared: ReadonlyMap<string, AttributeDeclaration>): void {
  const { builder, names, dialect } = scanner;
  const written = builder.nodes.count;
  for (const { name, value } of declared.values()) {
    if (value === undefined) continue;
    const spelling = names.intern(name);
    if (scanner.attributeStarts[spelling] > scanner.token) continue;
    const declares = names.all[spelling].declares !== undefined;
    if (declares) builder.nodes.flags[element] |= Flag.Declares;
    const kind = declares ? Kind.NamespaceDeclaration : Kind.Attribute;
    builder.add(kind, Flag.Derived, spelling, scanner.at - 1, scanner.tree.derived.add(value), element);
  }
  if (dialect.entities?.allowDefaults(builder.nodes.count - written) === false) {
    throw new Stop(expandsTooFar(dialect.limits, "entities and attribute defaults"));
  }
}
