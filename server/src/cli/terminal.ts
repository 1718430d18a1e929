/** Text as a terminal or a CI log shows it. */
import { unicodeName } from "../syntax/text/characters";

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, magenta: 35, cyan: 36 };

export type Style = keyof typeof STYLES;
export type Paint = (style: Style, text: string) => string;

export function painter(isTerminal: boolean): Paint {
  const inColour = isTerminal && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return (style, text) => (inColour && text !== "" ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
}

/** Control characters, line separators, and the marks that reorder a line. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

function spelt(character: string): string {
  return `<${unicodeName(character.charCodeAt(0))}>`;
}

/** One line that can neither steer a terminal nor pass for either form of GitHub's workflow commands. */
export function printable(text: string): string {
  return text
    .replace(/\r\n|[\t\n]/g, " ")
    .replace(UNSAFE, spelt)
    .replace(/^(\s*)::/, "$1\\::")
    .replaceAll("##[", "##\\[");
}

/** Data on its way to a terminal: tabs and line ends stay, and other control characters are spelt out. */
export function withoutControls(text: string): string {
  return text.replace(/(?![\t\n]|\r\n)\p{Cc}/gu, spelt);
}

const WIDE =
  /[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]|\p{Emoji_Presentation}|\ufe0f/u;
const INVISIBLE = /^[\p{Mn}\p{Me}\p{Cf}]+$/u;

let segmenter: Intl.Segmenter | undefined;

/** The columns that printable text takes: two for an emoji or an East Asian character, none for an accent. */
export function displayWidth(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const { segment } of (segmenter ??= new Intl.Segmenter()).segment(text)) {
    width += INVISIBLE.test(segment) ? 0 : WIDE.test(segment) ? 2 : 1;
  }
  return width;
}

/** `1 file`, `2,000 files`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${count === 1 ? noun : plural}`;
}
