import { Byte } from "../syntax/text/characters";
import type { TextEdit } from "../syntax/text/edits";
import type { TextBuffer } from "../syntax/text/text-buffer";

const CONTEXT = 3;

/** Whole lines that give way to others. */
interface Change {
  /** The index of the first old line. */
  readonly line: number;
  readonly removed: number;
  readonly added: readonly string[];
}

/**
 * The lines of a unified diff, as `patch` and `git apply` take it. It is made from the edits, in linear time:
 * comparing the two texts would take time in the square of the number of changes.
 */
export function unifiedDiff(name: string, text: TextBuffer, edits: readonly TextEdit[], bom: string): string[] {
  const old = splitLines(bom + text.toString());
  const changes = changedLines(text, edits, bom);
  // A tab ends a name that has spaces in it.
  const label = /[\p{Cc}"]/u.test(name) ? JSON.stringify(name) : name.includes(" ") ? `${name}\t` : name;
  const lines = [`--- ${label}\n`, `+++ ${label}\n`];
  const add = (mark: string, added: readonly string[]): void => {
    for (const line of added)
      lines.push(mark + (line.endsWith("\n") ? line : `${line}\n\\ No newline at end of file\n`));
  };
  for (let next = 0, shift = 0; next < changes.length;) {
    const header = lines.push("") - 1;
    const start = Math.max(changes[next].line - CONTEXT, 0);
    let at = start;
    let growth = 0;
    do {
      const { line, removed, added } = changes[next++];
      add(" ", old.slice(at, line));
      add("-", old.slice(line, (at = line + removed)));
      add("+", added);
      growth += added.length - removed;
    } while (next < changes.length && changes[next].line - at <= 2 * CONTEXT);
    const end = Math.min(at + CONTEXT, old.length);
    add(" ", old.slice(at, end));
    lines[header] = `@@ -${start + 1},${end - start} +${start + shift + 1},${end - start + growth} @@\n`;
    shift += growth;
  }
  return lines;
}

function changedLines(text: TextBuffer, edits: readonly TextEdit[], bom: string): Change[] {
  const { content } = text;
  const changes: Change[] = [];
  for (let next = 0, line = 0, done = 0; next < edits.length;) {
    const start = content.subarray(0, edits[next].start).lastIndexOf(Byte.LineFeed) + 1;
    for (; done < start; done++) if (content[done] === Byte.LineFeed) line++;
    const lead = start === 0 ? bom : "";
    let replaced = lead;
    let at = start;
    let end = start;
    do {
      replaced += text.slice(at, edits[next].start) + edits[next].text;
      at = edits[next++].end;
      if (at >= end) end = content.indexOf(Byte.LineFeed, at) + 1 || content.length;
    } while (next < edits.length && (edits[next].start < end || end === content.length));
    const before = splitLines(lead + text.slice(start, end));
    changes.push(withoutCommonLines(line, before, splitLines(replaced + text.slice(at, end))));
  }
  return changes;
}

function withoutCommonLines(line: number, before: readonly string[], after: readonly string[]): Change {
  const most = Math.min(before.length, after.length);
  let head = 0;
  while (head < most && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { line: line + head, removed: before.length - head - tail, added: after.slice(head, after.length - tail) };
}

/** With their line feeds. For `patch`, a carriage return is an ordinary character. */
function splitLines(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}
