import fc from "fast-check";
import { expect, test } from "vitest";
import { inferSchema } from "../../../server/src/features/infer/infer";
import { parse } from "../../../server/src/syntax/document";
import { loadOracle, ownErrors } from "./validators";

const oracleErrors = await loadOracle();
const pick = fc.constantFrom;
const PREFIXES =
  'xmlns:p="urn:p" xmlns:q="urn:q" xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

const value = pick(
  ...[
    "",
    " ",
    "1",
    " -20\n",
    "007",
    "1.50",
    "1.5e3",
    "true",
    " false",
    "word",
    "2024-02-29",
    "2023-02-29",
    " 2024-01-01 ",
  ],
  ...["2024-01-01T10:00:00Z", "10:00:00+14:30", "P1DT2H", "P1D2Y", "http://example.org/a?b#c", "0000-01-01"],
  `1.${"3".repeat(40)}`,
);
const text = fc.oneof(value, pick("<![CDATA[ ]]>", "<![CDATA[]]>", "&#32;", "1<!-- c -->2", "<?pi?>"));
const attribute = (name: string, values) =>
  fc.option(
    values.map((each) => ` ${name}="${each}"`),
    { nil: "", freq: 2 },
  );
const rarely = (arbitrary) => fc.oneof({ weight: 7, arbitrary: pick("") }, arbitrary);

/** Each run has a few kinds of name and oddity, so that elements meet often enough for their types to be merged. */
function documents(names: string[], types: string[], isMixed: boolean) {
  const attributes = fc
    .tuple(
      attribute("n", value),
      rarely(attribute("p:n", value)),
      rarely(attribute("xml:lang", pick("en", "", types.includes("xs:anyType") ? "de-CH" : "en_US"))),
      // libxml2 cannot resolve an xsi:type without a prefix under xmlns="".
      rarely(attribute("xmlns", pick(types.length > 0 ? "urn:q" : "", "urn:p", "urn:d"))),
      types.length > 0 ? attribute("xsi:type", pick(...types)) : pick(""),
    )
    .map((parts) => parts.join(""));
  const tag = (attributes, content) =>
    fc.tuple(pick(...names), attributes, content).map(([name, rest, inner]) => `<${name}${rest}>${inner}</${name}>`);
  const leaf = fc.oneof(
    { weight: 4, arbitrary: tag(rarely(attributes), text) },
    { weight: 4, arbitrary: tag(attributes, pick("")) },
    tag(
      attributes.map((rest) => `${rest} xsi:nil="true"`),
      pick(""),
    ),
    ...(types.includes("xs:anyType") ? [tag(pick(' xsi:type="xs:int"', ' xsi:type="xs:string"'), pick("1"))] : []),
  );
  const element = (depth: number) => {
    const child = depth === 0 ? leaf : fc.oneof(leaf, element(depth - 1));
    const children = fc.array(fc.tuple(isMixed ? rarely(text) : pick("", "\n"), child), { minLength: 1, maxLength: 5 });
    return tag(
      attributes,
      children.map((parts) => parts.flat().join("")),
    );
  };
  const document = fc.integer({ min: 0, max: 2 }).chain(element);
  return fc.array(
    document.map((each) => each.replace(">", ` ${PREFIXES}>`)),
    { minLength: 1, maxLength: 3 },
  );
}

test("a generated schema accepts its documents, for us and for libxml2", () => {
  const samples = fc
    .tuple(
      fc.subarray(["a", "b", "c", "d", "A", "p:a", "p:b", "q:a", "__proto__"], { minLength: 1 }),
      fc.oneof(fc.constant([]), fc.subarray(["T", "AType", "p:T", "q:U", "xs:anyType"])),
      fc.boolean(),
    )
    .chain((choices) => documents(...choices));
  const property = fc.property(samples, (texts) => {
    const parsed = texts.map((each) => parse(each));
    const { files, obstacles } = inferSchema(parsed, "main.xsd");
    const errors = [...obstacles, ...ownErrors(files, parsed), ...oracleErrors(files, texts)];
    expect(errors, files.map((file) => file.text).join("")).toEqual([]);
  });
  fc.assert(property, { seed: 5, numRuns: 200 });
}, 120_000);
