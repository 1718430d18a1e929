import { qNameKey } from "../../datatypes/values/qname";
import { splitList } from "../../datatypes/values/white-space";
import { codecFor } from "../../syntax/encoding/codecs";
import { unicodeWidth } from "../../syntax/encoding/detect";
import { quoted } from "../../xpath/errors";
import type { DecimalFormat } from "../../xpath/formatting/decimal-format";
import { UNSUPPORTED } from "../errors";
import type { OutputDefinition, OutputMethod } from "../result/serializer";
import type { StyleElement } from "./element";

/** XSLT 1.0 §16. The elements come by rising precedence, and the last value of each attribute holds. */
export function readOutput(elements: readonly StyleElement[], isModern: boolean): OutputDefinition {
  const holder = (name: string): StyleElement | undefined => elements.findLast((element) => element.has(name));
  const text = (name: string): string | undefined => holder(name)?.attribute(name)?.trim();
  const flag = (name: string): boolean | undefined => holder(name)?.flag(name);
  const [method, encoding] = [holder("method"), holder("encoding")];
  return {
    isModern,
    method: method && methodOf(method),
    encoding: encoding && encodingOf(encoding),
    version: text("version"),
    omitsDeclaration: flag("omit-xml-declaration"),
    standalone: text("standalone") === "omit" ? undefined : flag("standalone"),
    doctypePublic: text("doctype-public") || undefined,
    doctypeSystem: text("doctype-system") || undefined,
    cdataElements: new Set(elements.flatMap(cdataNames)),
    indents: flag("indent"),
    mediaType: text("media-type"),
    htmlVersion: Number(text("html-version")) || undefined,
    includesContentType: flag("include-content-type"),
    escapesUris: flag("escape-uri-attributes"),
  };
}

function methodOf(element: StyleElement): OutputMethod {
  const method = element.attribute("method")!.trim();
  if (method === "xml" || method === "html" || method === "text" || method === "xhtml") return method;
  return element.fail(
    UNSUPPORTED,
    `The output method ${quoted(method)} is not supported. Use xml, html, xhtml or text.`,
    "method",
  );
}

function encodingOf(element: StyleElement): string {
  const encoding = element.attribute("encoding")!.trim();
  if (/^[A-Za-z][\w.-]*$/.test(encoding) && (unicodeWidth(encoding) > 0 || codecFor(encoding)?.encode)) return encoding;
  return element.fail("SESU0007", `The encoding ${quoted(encoding)} cannot be written. Use UTF-8.`, "encoding");
}

function cdataNames(element: StyleElement): string[] {
  const attribute = "cdata-section-elements";
  return splitList(element.attribute(attribute) ?? "").map((word) => {
    const { uri, local } = element.resolve(attribute, word, element.surroundings.namespaces.get(""));
    return qNameKey({ prefix: "", namespace: uri, local });
  });
}

const FORMAT_PROPERTIES: Readonly<Record<string, keyof DecimalFormat>> = {
  "decimal-separator": "decimalSeparator",
  "grouping-separator": "groupingSeparator",
  infinity: "infinity",
  "minus-sign": "minusSign",
  NaN: "notANumber",
  percent: "percent",
  "per-mille": "perMille",
  "zero-digit": "zeroDigit",
  digit: "digit",
  "pattern-separator": "patternSeparator",
};

/** XSLT 1.0 §12.3. */
export function readDecimalFormat(element: StyleElement): Partial<DecimalFormat> {
  const given = Object.entries(FORMAT_PROPERTIES).filter(([attribute]) => element.has(attribute));
  return Object.fromEntries(
    given.map(([attribute, property]) => {
      const value = element.attribute(attribute)!;
      if (attribute !== "infinity" && attribute !== "NaN" && [...value].length !== 1) {
        element.fail("XTSE0020", `${attribute} must be one character, not ${quoted(value)}.`, attribute);
      }
      return [property, value];
    }),
  );
}
