import { parse } from "../../server/src/syntax/document";
import { DOCUMENT } from "../../server/src/syntax/tree/node";
import {
  compileXPath,
  display,
  type DynamicContext,
  NodeItem,
  type StaticContext,
  XPathError,
} from "../../server/src/xpath/engine";

export const SHOP = `<shop xmlns:g="urn:g">
  <item sku="a1" g:id="1" status="open"><name>Bolt</name><price>2.50</price></item>
  <item sku="a2" g:id="2" status="sold"><name> Lamp </name><price>40</price><note>See <em>this</em></note></item>
  <g:offer item="a2"/>
</shop>`;

export function documentOf(xml: string): NodeItem {
  return new NodeItem(parse(xml).tree, DOCUMENT);
}

/** The items of the result, with spaces between them. */
export function run(
  expression: string,
  xml?: string,
  statics: StaticContext = {},
  dynamics: DynamicContext = {},
): string {
  const item = xml === undefined ? undefined : documentOf(xml);
  return compileXPath(expression, statics)
    .evaluate({ item, ...dynamics })
    .map(display)
    .join(" ");
}

/** The error's code, the text in its range, and its message. */
export function failure(text: string, job: () => unknown = () => run(text, SHOP)): [string, string, string] {
  try {
    job();
  } catch (error) {
    if (error instanceof XPathError) return [error.code, text.slice(error.start, error.end), error.message];
    throw error;
  }
  throw new Error(`${text} did not fail`);
}
