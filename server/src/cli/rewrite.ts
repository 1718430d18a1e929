/** What the commands that change documents share: printing, diffing or writing the new text. */
import { WriteError, writeFileAtomically } from "../resources/node/write-file";
import { checkRoundTrip, encode, EncodingError } from "../syntax/encoding/encode";
import type { TextEdit } from "../syntax/text/edits";
import { decodeUtf8 } from "../syntax/text/utf8";
import { unifiedDiff } from "./unified-diff";
import type { OpenDocument } from "./documents";
import { describeInput, STANDARD_INPUT } from "./inputs";
import type { RewriteOptions } from "./options";
import { CommandError } from "./status";
import { stdout } from "./streams";

export function checkWritable(args: readonly string[], { write }: RewriteOptions): void {
  if (write && (args.length === 0 || args.includes(STANDARD_INPUT))) {
    throw new CommandError("--write needs files. Name them, or leave it out to print the result.");
  }
}

/** Prints the new text, or puts it in the file, in the encoding that the document came in. */
export function deliver({ input, bytes, document }: OpenDocument, utf8: Uint8Array, { write }: RewriteOptions): void {
  if (!write && stdout.isTerminal) return stdout.data(decodeUtf8(utf8).replace(/(?<!\n)$/, "\n"));
  try {
    checkRoundTrip(bytes, document.text.content, document.encoding);
    const encoded = encode(utf8, document.encoding);
    if (write) writeFileAtomically(input.file!, encoded);
    else stdout.bytes(encoded);
  } catch (error) {
    if (error instanceof EncodingError) throw new CommandError(`${describeInput(input)}: ${error.message}`);
    throw error instanceof WriteError ? new CommandError(error.message) : error;
  }
}

/** The diff is in UTF-8, whatever the document's encoding. */
export function printDiff({ input, document }: OpenDocument, edits: readonly TextEdit[]): void {
  if (edits.length === 0) return;
  const lines = unifiedDiff(input.name, document.text, edits, document.encoding.bom ? "\ufeff" : "");
  for (const line of lines) stdout.data(line, line[0] === "-" ? "red" : line[0] === "+" ? "green" : undefined);
}
