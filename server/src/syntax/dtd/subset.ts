/** A series of declarations: the internal subset, or a file. */
import { scanComment, scanInstruction, skipToTagEnd } from "../scan/markup";
import { Byte } from "../text/characters";
import { DECLARATIONS } from "./declarations";
import { AbandonedDeclaration, type DtdReader, type Input } from "./reader";

interface Section {
  readonly input: Input;
  readonly start: number;
  /** The nearest input around it that must hold whole sections. */
  readonly whole: Input;
}

/** Reads to the end of the present input; in an internal subset, up to its `]` or to what looks like the root. */
export function readSubset(reader: DtdReader): void {
  const base = reader.input;
  const sections: Section[] = [];
  let whole = base;
  for (;;) {
    try {
      reader.skipSpace("between");
      reader.excused = false;
      const { input } = reader;
      if (input.origin.isWhole) whole = input;
      if (input.at >= input.end) {
        while (sections.at(-1)?.whole === input) reportUnclosed(sections.pop()!);
        if (input === base) return;
        reader.leave();
      } else if (input === base && !input.origin.isExternal && endsInternalSubset(input)) return;
      else if (input.sees("<!--")) scanComment(input);
      else if (input.sees("<?")) scanInstruction(input);
      else if (input.sees("<![")) readSectionStart(reader, { input, start: input.at, whole }, sections);
      else if (sections.at(-1)?.whole === whole && input.eat("]]>"))
        reader.checkNesting("A section", sections.pop()!.input);
      else readDeclaration(reader);
    } catch (error) {
      if (!(error instanceof AbandonedDeclaration)) throw error;
      while (!reader.input.origin.isWhole) reader.leave();
      skipRestOfDeclaration(reader.input);
    }
  }
}

function endsInternalSubset(input: Input): boolean {
  return (
    input.sees("]") ||
    (input.sees("<") && input.startsName(input.at + 1) && !/^<[A-Z]{6,8}\s/.test(input.peek(input.at)))
  );
}

/** On to the next thing that starts a declaration or ends the subset, so that one error gives one message. */
function skipRestOfDeclaration(input: Input): void {
  const { bytes } = input;
  for (; input.at < input.end && !input.sees("<!") && !input.sees("<?"); input.at++) {
    if (bytes[input.at] === Byte.CloseBracket && /^\](\]>|\s*>)/.test(input.peek(input.at))) return;
    if (bytes[input.at] === Byte.Greater && /^>\s*[%<\]]/.test(input.peek(input.at))) return skipToTagEnd(input);
  }
}

function readDeclaration(reader: DtdReader): void {
  const { input, depth, dtd } = reader;
  const start = input.at;
  const keyword = input.eat("<!") ? input.text.slice(input.at, input.nameEnd(input.at)) : undefined;
  const read = DECLARATIONS.get(keyword ?? "");
  if (!read) {
    reader.complain(
      keyword === undefined ? 'a declaration, which starts with "<!"' : "ELEMENT, ATTLIST, ENTITY or NOTATION",
    );
    input.at = Math.max(input.at, start + 1);
    throw new AbandonedDeclaration();
  }
  input.at += keyword!.length;
  reader.requireSpace(keyword!);
  const { kind, name, place } = read(reader, depth > 0);
  reader.skipSpace();
  reader.require(">", '">" to end the declaration');
  reader.checkNesting("A declaration", input);
  if (depth === 0 && !place.file)
    dtd.declarations.push({ kind, name, span: { start, end: input.at }, nameSpan: place });
}

/** [61] conditionalSect. */
function readSectionStart(reader: DtdReader, section: Section, sections: Section[]): void {
  const { input, start } = section;
  input.at += "<![".length;
  if (!input.origin.isExternal) {
    input.error("dtd-syntax", "A conditional section is allowed only in an external DTD.", start, input.at);
    return skipIgnored(reader, section);
  }
  reader.skipSpace();
  const included = reader.input.eat("INCLUDE");
  if (!included && !reader.input.eat("IGNORE")) {
    reader.complain("INCLUDE or IGNORE");
    return skipIgnored(reader, section);
  }
  reader.skipSpace();
  if (!reader.input.eat("[")) reader.complain('"["');
  reader.checkNesting("A section", input);
  if (included) sections.push(section);
  else skipIgnored(reader, section);
}

/** [63] ignoreSect: only nested sections count. */
function skipIgnored(reader: DtdReader, section: Section): void {
  for (let depth = 1; depth > 0;) {
    const { input } = reader;
    if (input.at >= input.end) {
      if (input.origin.isWhole) return reportUnclosed(section);
      reader.leave();
    } else if (input.eat("<![")) depth++;
    else if (input.eat("]]>")) depth--;
    else input.at = input.checkCharacter(input.at);
  }
}

function reportUnclosed({ input, start }: Section): void {
  input.error("dtd-syntax", 'This section is not closed. End it with "]]>".', start, start + "<![".length);
}
