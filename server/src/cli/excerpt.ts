/** The source line of a problem, with a caret under the place. */
import { displayWidth, type Paint, printable, type Style } from "./terminal";

/** A line in three parts. The outer ones may be of any length, or cut anywhere beyond what is shown. */
export interface Excerpt {
  readonly before: string;
  readonly marked: string;
  readonly after: string;
}

/** Characters shown on each side of the mark, and of the mark itself. */
const WINDOW = 50;
const TAB = "    ";

/** The line of `text` on which a range of UTF-16 offsets starts. */
export function excerptOf(text: string, start: number, end: number): Excerpt {
  const head = text.slice(0, start);
  const rest = /^[^\r\n]*/.exec(text.slice(start))![0];
  const lineStart = Math.max(head.lastIndexOf("\n"), head.lastIndexOf("\r")) + 1;
  return { before: head.slice(lineStart), marked: rest.slice(0, end - start), after: rest.slice(end - start) };
}

/** Two lines: the source after `label`, and the caret. */
export function showExcerpt(excerpt: Excerpt, label: string, style: Style, paint: Paint): string {
  const isCut = excerpt.marked.length > WINDOW;
  const before = shown(lastOf(excerpt.before));
  const marked = shown(firstOf(excerpt.marked));
  const after = isCut ? "" : shown(firstOf(excerpt.after));
  const caret = paint(style, "^".padEnd(displayWidth(marked), "~"));
  const gutter = (text: string): string => paint("dim", `  ${text.padStart(label.length)} |`);
  // The parts are safe one by one, but together they could spell a workflow command.
  const source = printable(`| ${before}${marked}${after}`).slice(1).trimEnd();
  return `${gutter(label)}${source}\n${gutter("")} ${" ".repeat(displayWidth(before))}${caret}\n`;
}

/** Tabs become spaces, so that the caret does not depend on the terminal's tab stops. */
function shown(text: string): string {
  return printable(`|${text.replaceAll("\t", TAB)}`).slice(1);
}

function firstOf(text: string): string {
  return text.length <= WINDOW ? text : `${text.slice(0, WINDOW).replace(/[\ud800-\udbff]$/, "")}…`;
}

function lastOf(text: string): string {
  return text.length <= WINDOW ? text : `…${text.slice(-WINDOW).replace(/^[\udc00-\udfff]/, "")}`;
}
