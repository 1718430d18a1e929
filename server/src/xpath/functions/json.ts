import { escapeAttribute, escapeText } from "../../syntax/serialize";
import { fail, quoted } from "../errors";
import { xmlToJson } from "../json/from-xml";
import { decodeString, readJson } from "../json/reader";
import type { Run } from "../model/context";
import { ArrayItem, EMPTY, type FunctionItem, type Item, type Sequence, stringValue } from "../model/items";
import { MapItem } from "../model/map";
import type { NodeItem } from "../model/node";
import { one } from "../model/sequence-type";
import { FN } from "../namespaces";
import type { Library } from "./library";
import { newDocument } from "./new-nodes";
import { Options } from "./options";
import { loadText } from "./resources";

const STRING = one({ kind: "atomic", name: "string" });
const FALLBACK = one({ kind: "function", signature: { parameters: [STRING], result: STRING } });

function decoderFor(options: Options): (source: string) => string {
  // The specification lets a processor read strictly even when asked to be liberal; the option must still be a boolean.
  options.flag("liberal");
  const escapes = options.flag("escape") ?? false;
  const fallback = options.get("fallback", FALLBACK)?.[0] as FunctionItem | undefined;
  if (escapes && fallback) fail("FOJS0005", 'The options "escape" and "fallback" exclude each other.');
  return (source) =>
    decodeString(source, escapes, (escape) => (fallback ? stringValue(fallback.call([[escape]])[0]) : "\ufffd"));
}

function withoutDuplicates<Value>(entries: [string, Value][], rule: string): [string, Value][] {
  if (rule === "retain" || rule === "use-last") return entries;
  const seen = new Set<string>();
  return entries.filter(([key]) => {
    const isNew = seen.size < seen.add(key).size;
    return isNew || (rule === "reject" && fail("FOJS0003", `The JSON object has the key ${quoted(key)} twice.`));
  });
}

function parseJson(text: string, map: MapItem | undefined, run: Run): Item | undefined {
  const options = new Options(map, run);
  const decode = decoderFor(options);
  const rule = options.choice("duplicates", ["use-first", "use-last", "reject"]) ?? "use-first";
  const result = readJson<Sequence>(
    text,
    {
      key: decode,
      string: (source) => [decode(source)],
      literal: (source) => (source === "null" ? EMPTY : [/^[tf]/.test(source) ? source === "true" : Number(source)]),
      array: (members) => [new ArrayItem(members)],
      object: (entries) => [new MapItem(withoutDuplicates(entries, rule).map(([key, value]) => ({ key, value })))],
    },
    run,
  );
  return result[0];
}

function jsonToXml(text: string, map: MapItem | undefined, run: Run): NodeItem {
  const options = new Options(map, run);
  const decode = decoderFor(options);
  if (options.flag("validate")) fail("FOJS0004", "The result cannot be validated, as queries import no schema.");
  const rule = options.choice("duplicates", ["retain", "use-first", "reject"]) ?? "retain";
  const isEscaped = (value: string): boolean => value.includes("\\") && options.flag("escape") === true;
  const element = (name: string, key: string | undefined, content: string, extra = ""): string => {
    const keyed =
      key === undefined ? "" : ` key="${escapeAttribute(key)}"${isEscaped(key) ? ' escaped-key="true"' : ""}`;
    return `<${name}${keyed}${extra}${content === "" ? "/>" : `>${content}</${name}>`}`;
  };
  const markup = readJson<string>(
    text,
    {
      key: decode,
      string(source, key) {
        const value = decode(source);
        return element("string", key, escapeText(value), isEscaped(value) ? ' escaped="true"' : "");
      },
      literal: (source, key) =>
        source === "null"
          ? element("null", key, "")
          : element(/^[tf]/.test(source) ? "boolean" : "number", key, source),
      array: (members, key) => element("array", key, members.join("")),
      object: (entries, key) =>
        element(
          "map",
          key,
          withoutDuplicates(entries, rule)
            .map(([, member]) => member)
            .join(""),
        ),
    },
    run,
  );
  return newDocument(markup.replace(/^<\w+/, `$& xmlns="${FN}"`), run);
}

/** F&O 3.1 §17.5. */
export const JSON_FUNCTIONS: Library = {
  "parse-json(string? [, map(*)]) as item()?"(text: string, options?: MapItem) {
    return parseJson(text, options, this.run);
  },
  "json-doc(string? [, map(*)]) as item()?"(location: string, options?: MapItem) {
    return parseJson(loadText(location, undefined, this.run), options, this.run);
  },
  "json-to-xml(string? [, map(*)]) as document-node()? effects"(text: string, options?: MapItem) {
    return jsonToXml(text, options, this.run);
  },
  "xml-to-json(node()? [, map(*)]) as string?"(node: NodeItem, options?: MapItem) {
    return xmlToJson(node, new Options(options, this.run).flag("indent") ?? false, this.run);
  },
};
