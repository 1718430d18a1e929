/** `validate --fix`: applies the safe fixes to one input. */
import { type Change, fixAll } from "../features/fixes/fix-all";
import type { CheckOptions } from "../schema/check";
import { readDocument } from "../syntax/document";
import { decode } from "../syntax/encoding/decode";
import { encode } from "../syntax/encoding/encode";
import { isSyntaxError } from "../syntax/problem";
import type { TextBuffer } from "../syntax/text/text-buffer";
import { describeInput, type Input } from "./inputs";
import type { Project } from "./project";
import { deliver } from "./rewrite";
import { CommandError } from "./status";
import { stderr, tell } from "./streams";
import { printable } from "./terminal";

export interface Fixed {
  /** The input as it is now. */
  readonly bytes: Uint8Array;
  readonly count: number;
}

/** Rewrites a file that has something to fix. Standard input is always printed. @throws CommandError */
export async function fixInput(
  input: Input,
  bytes: Uint8Array,
  { resources }: Project,
  options: CheckOptions,
  encoding: string | undefined,
): Promise<Fixed> {
  const undecodable = decode(bytes, encoding).problems.find(isSyntaxError);
  if (undecodable) throw new CommandError(`Cannot fix ${describeInput(input)}. ${undecodable.message}`);
  const { loader } = options;
  const { document, changes, text } = await resources.complete(() => {
    const read = readDocument({ uri: input.uri!, content: bytes }, { loader, encoding });
    return { document: read, ...fixAll(read, options) };
  });
  const write = input.file !== undefined;
  if (changes.length > 0 || !write) deliver({ input, bytes, document, loader }, text.content, { write });
  if (changes.length === 0) return { bytes, count: 0 };
  tell(changes.map((change) => showChange(change, text, input)).join(""));
  return { bytes: encode(text.content, document.encoding), count: changes.length };
}

function showChange({ title, source, code, start }: Change, text: TextBuffer, { name }: Input): string {
  const { paint } = stderr;
  const { line, character } = text.lines.positionAt(start);
  const place = paint("bold", printable(`${name}:${line + 1}:${character + 1}`));
  return `${place} ${paint("green", "fixed")}  ${printable(title)}  ${paint("dim", `${source}(${code})`)}\n`;
}
