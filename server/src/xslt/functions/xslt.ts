/** XSLT 1.0 §12 and §15. `key()` is in keys.ts, and `current()` is compiled to a variable. */
import { Decimal } from "../../datatypes/values/decimal";
import { parseQName, type QName } from "../../datatypes/values/qname";
import { LoadError } from "../../syntax/loader";
import { DOCUMENT } from "../../syntax/tree/node";
import { fail, quoted, succeeds } from "../../xpath/errors";
import { formatNumber, type Rounder } from "../../xpath/formatting/number";
import { decimalFormat } from "../../xpath/functions/formatting";
import { baseUriOf, generatedId } from "../../xpath/functions/nodes";
import { findFunction } from "../../xpath/functions/registry";
import { lookUpPrefix } from "../../xpath/grammar/token-stream";
import type { Context } from "../../xpath/model/context";
import type { Sequence } from "../../xpath/model/items";
import { inDocumentOrder, NodeItem } from "../../xpath/model/node";
import { FN } from "../../xpath/namespaces";
import { absoluteUri } from "../documents";
import { UNSUPPORTED } from "../errors";
import { Frame } from "../frame";
import { isInstruction, XSLT } from "../stylesheet/vocabulary";
import { defineFunctions } from "./define";

const PROPERTIES = new Map<string, string | number>([
  ["version", 1],
  ["vendor", "Xylem"],
  ["product-name", "Xylem"],
]);

/** No function that takes a fixed number of arguments takes more. */
const ARITIES = [0, 1, 2, 3, 4, 5, 6, 7, 8];

function nameOf(text: string, { run }: Context, defaultUri: string): QName {
  const name = parseQName(text.trim(), (prefix) => (prefix === "" ? defaultUri : lookUpPrefix(run.statics, prefix)));
  return name ?? fail("XTDE1390", `${quoted(text)} is not a name, or its prefix is not bound.`);
}

/** In XSLT 1.0 a file that does not exist gives no nodes, if `isOptional`. A refused read is always an error. */
function load(context: Context, location: string, base: string | undefined, isOptional: boolean): NodeItem[] {
  const { execution } = Frame.of(context);
  if (/#[^/]+$/.test(location))
    fail(UNSUPPORTED, `${quoted(location)} names a part of a file, which is not supported.`);
  try {
    return [new NodeItem(execution.documents.load(location, base), DOCUMENT)];
  } catch (error) {
    if (!(error instanceof LoadError)) throw error;
    if (!isOptional || error.reason !== "missing") fail("FODC0002", error.message);
    execution.warn(error.message);
    return [];
  }
}

function idOf(context: Context, node: NodeItem | undefined): string {
  return node ? generatedId(node, Frame.of(context).execution.documents.numberOf(node.tree)) : "";
}

export const XSLT_FUNCTIONS = defineFunctions(undefined, {
  "document(any [node]) pure"(locations: Sequence, origin?: NodeItem) {
    const { run } = this;
    const documents = locations.flatMap((item) => {
      const holder = origin ?? (item instanceof NodeItem ? item : undefined);
      return load(
        this,
        run.text(item).trim(),
        holder ? baseUriOf(holder, run) : run.statics.baseUri,
        run.isExactlyVersion1,
      );
    });
    return inDocumentOrder(documents);
  },
  "doc(any) pure"(locations: Sequence) {
    if (locations.length > 1) fail("XPTY0004", "doc() takes one URI.");
    return locations.flatMap((item) => load(this, this.run.text(item), this.run.statics.baseUri, false));
  },
  "doc-available(any) pure"([location]: Sequence) {
    return (
      location !== undefined && succeeds(() => load(this, this.run.text(location), this.run.statics.baseUri, false))
    );
  },
  "generate-id()"() {
    return idOf(this, this.requireNode());
  },
  "generate-id(node) pure"(node?: NodeItem) {
    return idOf(this, node);
  },
  "unparsed-entity-uri(string)"(name: string) {
    const entity = this.requireNode().tree.dialect.dtd?.entities.get(name);
    return entity?.notation === undefined ? "" : absoluteUri(entity.location ?? "", entity.base);
  },
  "system-property(string) pure"(text: string) {
    const { namespace, local } = nameOf(text, this, "");
    const value = (namespace === XSLT ? PROPERTIES.get(local) : undefined) ?? "";
    return typeof value === "number" && !this.run.isExactlyVersion1 ? value.toFixed(1) : value;
  },
  "element-available(string) pure"(text: string) {
    const { namespace, local } = nameOf(text, this, this.run.statics.namespaces?.get("") ?? "");
    return namespace === XSLT && isInstruction(local, !this.run.isExactlyVersion1);
  },
  "function-available(string [number]) pure"(text: string, arity?: number) {
    const { namespace, local } = nameOf(text, this, FN);
    const exists = (count: number): boolean =>
      namespace === FN && local === "current"
        ? count === 0
        : findFunction(this.run.statics, namespace, local, count) !== undefined;
    return (arity === undefined ? ARITIES : [arity]).some(exists);
  },
});

/** XSLT 1.0 does not say how to round. libxslt, and so a browser, scales the double and rounds a half away from zero. */
const roundAsDouble: Rounder = (magnitude, places) => {
  const units = Math.round(magnitude.toNumber() * 10 ** places);
  return units < 1e15 ? Decimal.of(BigInt(units), places) : magnitude.round(places, "half-ceiling");
};

/** Stands for a quoted character while a picture is read. Neither is a character of XML, so no stylesheet has one. */
const QUOTED = "\uffff";
const NO_EXPONENT = "\ufffe";

export const VERSION_1_FUNCTIONS = defineFunctions(undefined, {
  "format-number(number string [string]) pure"(value: number, picture: string, name?: string) {
    const format = { ...decimalFormat(name, this.run.statics), exponentSeparator: NO_EXPONENT };
    const literals: string[] = [];
    // An apostrophe quotes text, unless the format gives it a role.
    const unquoted = Object.values(format).includes("'")
      ? picture
      : picture.replace(
          /'([^']*)'/g,
          (_, text: string) => `${QUOTED}${String.fromCharCode(0xe000 + literals.push(text || "'"))}`,
        );
    const text = formatNumber(value === 0 ? 0 : value, unquoted, format, roundAsDouble);
    return text.replace(/\uffff(.)/g, (_, code: string) => literals[code.charCodeAt(0) - 0xe001]);
  },
});
