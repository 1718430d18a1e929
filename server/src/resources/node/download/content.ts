/** Keeps out of the cache what a server sends with status 200 although it is not the grammar. */
import { decode } from "../../../syntax/encoding/decode";
import { decodeUtf8 } from "../../../syntax/text/utf8";

export const CUT_OFF = "the connection closed before the file was complete";

const HTML_START = /^<(!doctype\s+html|html|head|body|title|meta|script|h1|div|p)[\s>/]/i;
const GRAMMAR_START = /^(<([\w.-]+:)?(schema|grammar|element)[\s>]|<!(DOCTYPE|ELEMENT|ATTLIST|ENTITY|NOTATION|\[))/;
const COMPACT_SYNTAX = /^[ \t]*(default\s+namespace|namespace|datatypes|start|include|grammar|element)\b.*[={"]/m;

/**
 * Why a body is not a grammar, or `undefined` if it may be one. Servers label grammars with any media type, so
 * `text/html` alone decides nothing. `isFramed`: HTTP marked the body's end, and would have noticed a cut.
 */
export function whyNotGrammar(body: Uint8Array, mediaType: string, isFramed: boolean): string | undefined {
  const text = afterProlog(decodeUtf8(decode(body).utf8));
  if (body.length === 0) return "the server sent an empty file";
  const isLabelledHtml = /html/i.test(mediaType) && !GRAMMAR_START.test(text) && !COMPACT_SYNTAX.test(text);
  if (isLabelledHtml || HTML_START.test(text)) return "the server sent an HTML page, not a schema or DTD";
  return isFramed || !endsEarly(text) ? undefined : CUT_OFF;
}

/** Drops leading white space, comments and processing instructions. */
function afterProlog(text: string): string {
  let rest = text.trimStart();
  for (;;) {
    const closer = rest.startsWith("<!--") ? "-->" : rest.startsWith("<?") ? "?>" : undefined;
    const end = closer === undefined ? -1 : rest.indexOf(closer);
    if (closer === undefined || end < 0) return rest;
    rest = rest.slice(end + closer.length).trimStart();
  }
}

function endsEarly(text: string): boolean {
  if (text.lastIndexOf("<") > text.lastIndexOf(">") && text.startsWith("<")) return true;
  const root = /^<([\w.:-]+)/.exec(text)?.[1];
  return root !== undefined && text[text.indexOf(">") - 1] !== "/" && !text.includes(`</${root}`);
}
