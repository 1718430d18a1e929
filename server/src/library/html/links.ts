/** The links of HTML and XHTML, wherever they stand. */
import { refuse } from "../refusals";
import type { TagNode } from "../tag-node";

export interface Link {
  readonly node: TagNode;
  /** Nothing for a link in the text of a `<style>`. */
  readonly attribute: string | undefined;
  readonly url: string;
  /** Where it starts in the attribute's value, or in the text. */
  readonly position: number;
}

/** Returns the new URL. `null` removes the link, and nothing leaves it. */
export type LinkRewriter = (url: string, link: Link) => string | null | undefined;

const WHOLE_VALUE = /^\s*(.*?)\s*$/dgs;
const WORDS = /(\S+)/dg;
const CANDIDATES = /[\s,]*(\S*[^\s,])(?:,+|[^,]*)/dg;
const REFRESH = /^[^;,]*[;,]\s*(?:url\s*=\s*)?(?:"([^"]*)"|'([^']*)'|(\S.*?)\s*$)/dgis;
const CSS =
  /\/\*[^]*?\*\/|(?:\burl\(|@import)\s*(?:"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)')|\burl\(\s*((?:\\.|[^\s)\\])+)/dgi;

const SINGLE = "action background cite classid codebase data dynsrc formaction href longdesc lowsrc manifest poster";
/** By an attribute's name, what finds the links in its value. */
const PATTERNS = new Map<string, RegExp>([
  ...`${SINGLE} profile src usemap xlink:href {http://www.w3.org/1999/xlink}href`
    .split(" ")
    .map((name) => [name, WHOLE_VALUE] as const),
  ["archive", WORDS],
  ["ping", WORDS],
  ["srcset", CANDIDATES],
  ["imagesrcset", CANDIDATES],
  ["style", CSS],
]);

/** An attribute or a style sheet, with the links in it. */
interface Holder {
  readonly node: TagNode;
  readonly attribute: string | undefined;
  readonly text: string;
  readonly pattern: RegExp;
}

function* holdersIn(root: TagNode): Generator<Holder> {
  for (const node of root.xpath("descendant-or-self::*[@* or local-name() = 'style']")) {
    for (const [attribute, text] of node.attributes) {
      const pattern = patternFor(node, attribute);
      if (pattern) yield { node, attribute, text, pattern };
    }
    if (node.localName === "style") yield { node, attribute: undefined, text: node.fullText, pattern: CSS };
  }
}

function patternFor({ localName, attributes }: TagNode, attribute: string): RegExp | undefined {
  const says = (name: string, value: string): boolean => attributes.get(name)?.toLowerCase() === value;
  if (localName === "meta" && attribute === "content" && says("http-equiv", "refresh")) return REFRESH;
  if (localName === "param" && attribute === "value" && says("valuetype", "ref")) return WHOLE_VALUE;
  return PATTERNS.get(attribute);
}

function linksOf({ node, attribute, text, pattern }: Holder): Link[] {
  return [...text.matchAll(pattern)].flatMap((match) => {
    const group = match.findIndex((each, index) => index > 0 && each !== undefined);
    return group < 0 ? [] : [{ node, attribute, url: match[group], position: match.indices![group]![0] }];
  });
}

/** @internal */
export function* iterateLinks(root: TagNode): IterableIterator<Link> {
  for (const holder of holdersIn(root)) yield* linksOf(holder);
}

/** @internal */
export function rewriteLinks(root: TagNode, rewrite: LinkRewriter): void {
  for (const holder of holdersIn(root)) {
    const { node, attribute, pattern } = holder;
    let text = "";
    let done = 0;
    let isRemoved = false;
    for (const link of linksOf(holder)) {
      const url = rewrite(link.url, link);
      if (url === undefined || url === link.url) continue;
      text += holder.text.slice(done, link.position) + (pattern === WHOLE_VALUE ? (url ?? "") : embedded(url ?? ""));
      done = link.position + link.url.length;
      isRemoved = url === null && pattern === WHOLE_VALUE;
    }
    text += holder.text.slice(done);
    if (isRemoved) node.attributes.delete(attribute!);
    else if (text === holder.text) continue;
    else if (attribute !== undefined) node.attributes.set(attribute, text);
    else replaceText(node, text);
  }
}

/** Inside a style or a list, a URL must not hold what would end it. */
function embedded(url: string): string {
  return url.replace(
    /[ \t\r\n\f"'()<>\\]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`,
  );
}

/** @internal */
export function replaceText(node: TagNode, text: string): void {
  if (node.fullText === text) return;
  const old = node.xpath("node()");
  node.appendChildren(text);
  for (const child of old) child.detach();
}

/** @internal The URL of the page, or of the `<base>` in it, is the base. A link that is no URL is left as it is. */
export function makeLinksAbsolute(root: TagNode, pageUrl: string | URL | undefined): void {
  const page = pageUrl?.toString() ?? root.document?.sourceUrl;
  const declared = root.xpath<string>("(//*:base/@href)[1] ! string()").first;
  const base = declared !== undefined && URL.canParse(declared, page) ? new URL(declared, page).href : page;
  if (base === undefined || !URL.canParse(base)) refuse("Links cannot be made absolute without an absolute base URL.");
  rewriteLinks(root, (url, { node, attribute }) => {
    // These name something in the page itself, wherever that is.
    const isLocal =
      url.startsWith("#") &&
      (attribute === undefined || attribute === "usemap" || attribute === "style" || node.localName === "use");
    const from = node.localName === "base" ? (page ?? base) : base;
    return isLocal || URL.canParse(url) || !URL.canParse(url, from) ? undefined : new URL(url, from).href;
  });
}
