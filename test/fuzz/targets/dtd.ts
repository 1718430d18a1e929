import { readFileSync } from "node:fs";
import { parse } from "../../../server/src/syntax/document";
import { checkAmong } from "../files";
import { requireAgreement } from "../libxml2";
import type { Target } from "../target";

const BODIES = [
  "<a/>",
  '<a id="x" k="one"><b>text</b><b r="x"/><c/></a>',
  '<a t="&t;">&t;<b>&m;</b></a>',
  '<a n="gif" u="pic"><c> </c>&x;<p:d/></a>',
];

const OTHER_FILES = { "part.ent": '<?xml encoding="UTF-8"?><!ELEMENT d ANY>', "text.ent": "<b>far</b>" };

export const dtd: Target = {
  readsBytes: true,
  samples: [
    readFileSync("examples/recipes.dtd"),
    "<!ELEMENT a (b+, (c | d)?)>\n<!ELEMENT b (#PCDATA | c)*>\n<!ELEMENT c EMPTY>\n<!ELEMENT d ANY>",
    '<!ELEMENT a ANY><!ATTLIST a id ID #IMPLIED k (one|two) "one" t CDATA #FIXED "é"><!ATTLIST b r IDREFS #REQUIRED>',
    `<!ENTITY t "t&#101;a &amp;"><!ENTITY m "<c y='&t;'/>&#38;#60;"><!ELEMENT a ANY><!ATTLIST a v CDATA "&t;">`,
    '<!NOTATION gif PUBLIC "-//G//F"><!ENTITY pic SYSTEM "p.gif" NDATA gif><!ATTLIST a n NOTATION (gif) #IMPLIED u ENTITY #IMPLIED>',
    `<!ENTITY % d "<!ELEMENT a (#PCDATA)><!ENTITY t 'x'>"> %d; <!-- c --><?pi d?>`,
    '<!ENTITY % n "b"><!ENTITY % g "(%n; | c)*"><!ELEMENT a %g;><!ELEMENT %n; ANY><!ENTITY t "%n;">',
    '<!ENTITY % on "INCLUDE"><![%on;[<!ELEMENT a EMPTY><![IGNORE[ <![ x ]]> ]]>]]>',
    '<!ENTITY % p SYSTEM "part.ent">%p;<!ENTITY x PUBLIC "-//X" "text.ent"><!ATTLIST a xmlns:p CDATA "urn:p">',
    '<?xml version="1.0" encoding="UTF-8"?><!ELEMENT a ((b, c) | (b, d))*><!ATTLIST a xml:space (preserve) #IMPLIED>',
  ],
  words: [
    ...["<!ELEMENT ", "<!ATTLIST ", "<!ENTITY ", "<!NOTATION ", "<![", "]]>", "<!--", "-->", "<?", "?>", "__proto__"],
    ..."( ) | , * + ? > < \" ' % ; & [ ] : a b c %d; %n; %p; &t; &m; &x; &pic; &#37; &#38; &#60; &#0;".split(" "),
    ..."#PCDATA #REQUIRED #IMPLIED #FIXED EMPTY ANY CDATA ID IDREF NMTOKENS ENTITIES NOTATION NDATA".split(" "),
    ...["SYSTEM", "PUBLIC", "INCLUDE", "IGNORE", '"main.dtd"', '<!ENTITY t "&m;">', '<!ENTITY % d "&#37;d;">', " "],
  ],
  check({ bytes, variant }) {
    const body = BODIES[variant % BODIES.length];
    const prolog = variant % 5 === 0 ? '<?xml version="1.0" standalone="yes"?>' : "";
    const internal = `${prolog}<!DOCTYPE a [${bytes}]>${body}`;
    const external = `${prolog}<!DOCTYPE a SYSTEM "main.dtd">${body}`;
    const files = { ...OTHER_FILES, "main.dtd": bytes, "internal.xml": internal, "external.xml": external };
    checkAmong(files, "internal.xml");
    checkAmong(files, "external.xml");
    requireAgreement(parse(internal), Buffer.from(internal));
    return checkAmong(files, "main.dtd").every(({ source }) => source !== "xml");
  },
};
