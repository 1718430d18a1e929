import { checkAmong } from "../files";
import type { Target } from "../target";

const DOCUMENTS = [
  "<a/>",
  '<a id="x" k="one"><b>12</b><b>1 2.5</b><c/>text</a>',
  '<a xmlns="urn:d" xmlns:p="urn:p" p:x="1"><p:b>p:q</p:b><a><b/></a></a>',
];

const OTHER_FILES = {
  "part.rnc": "start = element a { b* }\nb = element b { text }",
  "leaf.rnc": "element c { empty }",
};

export const compact: Target = {
  readsBytes: true,
  samples: [
    'element a { attribute id { xsd:ID }?, attribute k { "one" | string "two" }?, element b { text }*, element c { empty }? }',
    "start = a\na = element a { mixed { (b | a)* & c? } }\nb = element b { list { xsd:decimal+ } }\nc |= notAllowed\nc |= empty",
    'default namespace d = "urn:d"\nnamespace p = "urn:p"\nelement a { attribute p:* - p:y { text }*, element * - (d:c | p:c) { xsd:QName }+ }',
    'datatypes x = "http://www.w3.org/2001/XMLSchema-datatypes"\nelement a { element b { x:int { minInclusive = "1" pattern = "\\d{1,3}" } - ("7" | x:int "8") }+ }',
    'namespace i = inherit\ninclude "part.rnc" inherit = i { b = element b { external "leaf.rnc" } }\ndiv { start |= element d { empty } }',
    "start = element a { grammar { start = parent \\list | x x = element (b | c) { token } } }\n\\list = text",
    'namespace n = "urn:n"\n## Doc\n## more\n[ n:a = "1" n:b [ c = "2" "text" d [ ] ] ] start = element a { empty >> n:e [ ] } # é\nn:f [ "g" ]',
    `element \\x{61} { attribute k { """o"n""" ~ 'e' ~ '''\n''' | "\\x{A}" }, (text) }`,
    'namespace s = "http://purl.oclc.org/dsdl/schematron"\n[ s:pattern [ s:rule [ context = "a" s:assert [ test = "b" "No b." ] ] ] ] element a { text }',
  ],
  words: [
    ..."element attribute list mixed grammar parent external include div start empty text notAllowed".split(" "),
    ..."namespace default datatypes inherit string token xsd:date xsd:IDREF xml:lang xmlns __proto__".split(" "),
    ...'{ } ( ) [ ] , | & ? * + - = |= &= ~ >> # ## \\ : " \' """ a b p:* \\x{ \\x{0} \\x{110000} \\xx{7B}'.split(" "),
    ...['"main.rnc"', '"part.rnc"', '""', '{ length = "2" }', ", a", "| b", "& text", " ", "\n"],
  ],
  check({ bytes, variant }) {
    const files = { ...OTHER_FILES, "main.rnc": bytes, "doc.xml": DOCUMENTS[variant % DOCUMENTS.length] };
    if (checkAmong(files, "main.rnc").some(({ severity }) => severity === "error")) return false;
    checkAmong(files, "doc.xml", ["main.rnc"]);
    return true;
  },
};
