import { isSyntaxError, type Problem, syntaxError } from "../problem";
import { decodeUtf8, encodeUtf8, sequenceLength } from "../text/utf8";
import { decode } from "./decode";

/** Editors give a whole file one kind of line end. */
function sameLineEnds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

/** What every encoding agrees on. A multi-byte encoding may also use the ASCII from `@` up, so that is left out. */
function skeleton(text: string): string {
  return text.replace(/[^\n!-/:-?]+/g, "");
}

/**
 * Whether an editor has decoded a file in another encoding than the file has. Saving such a text would destroy
 * data. A text that differs in its markup too is taken to have unsaved changes, unless it shows the scars.
 */
export function findDamage(editorText: string, diskBytes: Uint8Array): Problem | undefined {
  const { utf8, encoding, problems } = decode(diskBytes);
  const right = sameLineEnds(decodeUtf8(utf8));
  const shown = sameLineEnds(editorText);
  const undecodable = problems.find(({ code }) => code === "undecodable-bytes");
  if (undecodable) {
    const at = editorText.indexOf("\ufffd");
    const message = `${undecodable.message} The editor shows such bytes as \ufffd, and saving would lose them.`;
    return at < 0 ? undefined : damage(message, editorText, at);
  }
  // Where the declaration is in doubt, the editor's reading may well be the right one.
  if (shown === right || problems.some((problem) => !isSyntaxError(problem) || problem.code === "unknown-encoding")) {
    return undefined;
  }
  const scar = ["\ufffd", "\0"].find((mark) => shown.includes(mark) && !right.includes(mark));
  const isMisread = garblesFirst(shown, right) && skeleton(shown) === skeleton(right);
  if (scar === undefined && !isMisread) return undefined;
  const message = `The file is in ${encoding.name}, but the editor has read it in another encoding, and saving would damage it.`;
  const at = scar === undefined ? editorText.search(/\P{ASCII}/u) : editorText.indexOf(scar);
  return damage(`${message} Reopen it with the encoding ${encoding.name}.`, editorText, Math.max(at, 0));
}

/** A misreading garbles the very first character outside ASCII, which an edit seldom does. */
function garblesFirst(shown: string, right: string): boolean {
  const at = right.search(/\P{ASCII}/u);
  return at >= 0 && shown.startsWith(right.slice(0, at)) && shown.charCodeAt(at) > 0x7f && shown[at] !== right[at];
}

function damage(message: string, text: string, index: number): Problem {
  const start = encodeUtf8(text.slice(0, index)).length;
  const length = sequenceLength(encodeUtf8(text.slice(index, index + 2))[0]);
  return syntaxError("wrong-encoding", message, { start, end: start + length });
}
