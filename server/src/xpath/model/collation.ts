import type { Order } from "../../datatypes/values/order";
import { fail, quoted } from "../errors";
import { FN } from "../namespaces";

export interface Collation {
  readonly uri: string;
  readonly compare: (left: string, right: string) => Order;
  /** Maps equal strings to the same one, and keeps each character in its place. Not every collation can. */
  readonly fold?: (text: string) => string;
}

export const CODEPOINT_URI = `${FN}/collation/codepoint`;
export const ASCII_CASE_BLIND_URI = `${FN}/collation/html-ascii-case-insensitive`;
const UCA_URI = "http://www.w3.org/2013/collation/UCA";

/** JavaScript compares UTF-16 units, which puts U+E000 to U+FFFF after the characters beyond them. */
function compareCodePoints(left: string, right: string): Order {
  if (left === right) return 0;
  let at = 0;
  while (left.charCodeAt(at) === right.charCodeAt(at)) at++;
  return (left.codePointAt(at) ?? -1) - (right.codePointAt(at) ?? -1);
}

export const CODEPOINT: Collation = { uri: CODEPOINT_URI, compare: compareCodePoints, fold: (text) => text };

function foldAscii(text: string): string {
  return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

const ASCII_CASE_BLIND: Collation = {
  uri: ASCII_CASE_BLIND_URI,
  compare: (left, right) => compareCodePoints(foldAscii(left), foldAscii(right)),
  fold: foldAscii,
};

/** The values of F&O 3.1 §5.3.3 that `Intl.Collator` can honour. */
const UCA_PARAMETERS = new Map([
  ["fallback", /^(yes|no)$/],
  ["lang", /^[a-z]{2,3}(-[a-z]{4})?(-[a-z]{2}|-\d{3})?$/i],
  ["strength", /^(primary|secondary|tertiary|identical|[1235])$/],
  ["alternate", /^(non-ignorable|shifted|blanked)$/],
  ["maxVariable", /^punct$/],
  ["backwards", /^no$/],
  ["normalization", /^(yes|no)$/],
  ["caseLevel", /^(yes|no)$/],
  ["caseFirst", /^(upper|lower)$/],
  ["numeric", /^(yes|no)$/],
]);

let lastUca: Collation | undefined;

export function collationNamed(uri: string | undefined, baseUri: string | undefined): Collation {
  if (uri === undefined || uri === CODEPOINT_URI) return CODEPOINT;
  if (uri === ASCII_CASE_BLIND_URI) return ASCII_CASE_BLIND;
  if (uri === UCA_URI || uri.startsWith(`${UCA_URI}?`)) {
    if (lastUca?.uri !== uri) lastUca = unicodeCollation(uri);
    return lastUca;
  }
  if (baseUri !== undefined && URL.canParse(uri, baseUri)) return collationNamed(new URL(uri, baseUri).href, undefined);
  return fail("FOCH0002", `${quoted(uri)} is not a known collation.`);
}

function unicodeCollation(uri: string): Collation {
  const query = uri.slice(UCA_URI.length + 1);
  const pairs = query.split(";").flatMap((pair) => (pair === "" ? [] : [pair.split("=") as [string, string]]));
  const given = new Map(pairs.filter(([name, value]) => UCA_PARAMETERS.get(name)?.test(value)));
  const refused = pairs.find(([name, value]) => given.get(name) !== value);
  if (refused && given.get("fallback") === "no") fail("FOCH0002", `No collation has ${refused.join("=")}.`);
  const strength = given.get("strength") ?? "tertiary";
  const hasCaseLevel = given.get("caseLevel") === "yes";
  let sensitivity: Intl.CollatorOptions["sensitivity"] = "variant";
  if (strength === "primary" || strength === "1") sensitivity = hasCaseLevel ? "case" : "base";
  else if ((strength === "secondary" || strength === "2") && !hasCaseLevel) sensitivity = "accent";
  const collator = new Intl.Collator(given.get("lang") ?? "en", {
    sensitivity,
    numeric: given.get("numeric") === "yes",
    caseFirst: given.get("caseFirst") as "upper" | "lower" | undefined,
    ignorePunctuation: (given.get("alternate") ?? "non-ignorable") !== "non-ignorable",
  });
  const tieBreak = strength === "identical" || strength === "5" ? compareCodePoints : (): Order => 0;
  return {
    uri,
    compare: (left, right) => collator.compare(left, right) || tieBreak(left.normalize("NFD"), right.normalize("NFD")),
  };
}
