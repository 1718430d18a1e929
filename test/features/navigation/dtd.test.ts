import { test } from "vitest";
import { checkDefinition, checkRefusal, checkRename } from "./check";

const pull = (name: string) => `<!ENTITY % ${name} SYSTEM "${name}.mod">%${name};`;

test("finds a declaration in a module, and in the DTD that uses a module", () => {
  checkDefinition({ "a.dtd": `${pull("m")}<!ELEMENT a (b$0)>`, "m.mod": "<!-- é --><!ELEMENT «b» EMPTY>" });
  checkDefinition({
    "a.dtd": `<!ENTITY % «p» "b">${pull("m")}`,
    "m.mod": "<!ELEMENT a (%p$0;)>",
    "z.dtd": '<!ENTITY % p "">',
  });
});

test("finds the entity that holds, from a document", () => {
  const files = (content: string) => ({
    "doc.xml": `<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY «e» "1">]>${content}`,
    "a.dtd": '<!ENTITY e "2">',
  });
  for (const content of ["<a>x &e$0; y</a>", "<a>$0&e;</a>", "<a b='&$0e;'/>"]) checkDefinition(files(content));
  checkDefinition('<!DOCTYPE a [<!ENTITY «e» "<b/>">]><a>&e$0;</a>');
  checkDefinition('<!DOCTYPE a [<!ENTITY e "1">]><a><![CDATA[&e$0;]]></a>');
  checkDefinition('<!DOCTYPE a [<!ENTITY e "1">]><a><!-- &e$0; --></a>');
});

test("renames an element in models, attribute lists and the entities that models use", () => {
  checkRename({
    "a.dtd": `<!ENTITY % inline "«b» | %more;"><!ENTITY % more "i | «b»"><!ENTITY % kinds "(a | b)">${pull("m")}
      <!-- <!ELEMENT b ANY> --><!ELEMENT p (#PCDATA | %inline;)*><!ENTITY b "<«b»>b</«b»>">
      <![IGNORE[ <!ELEMENT q («b»+, bb?)> ]]><!ATTLIST «b» b %kinds; "b">`,
    "m.mod": "<!ELEMENT «b$0» EMPTY>",
    "other.dtd": "<!ELEMENT b EMPTY>",
  });
});

test("knows a name in an entity's value by the file that uses the entity", () => {
  checkRename({ "m.mod": '<!ENTITY % n "«b$0»">', "a.dtd": `${pull("m")}<!ELEMENT %n; EMPTY><!ELEMENT a («b»)>` });
});

test("renames in every DTD that shares the module", () => {
  checkRename({
    "a.dtd": `${pull("m")}<!ELEMENT a («b$0»)>`,
    "c.dtd": `${pull("m")}<!ELEMENT c («b»)>`,
    "m.mod": "<!ELEMENT «b» EMPTY>",
  });
});

test("keeps parameter and general entities apart", () => {
  const text = (parameter: string, general: string) =>
    `<!ENTITY % ${parameter} "INCLUDE"><!ENTITY ${general} "%${parameter};"><![%${parameter};[<!ATTLIST a b CDATA "&${general};">]]>`;
  checkRename({ "a.dtd": text("«e»", "e").replace("e»", "e$$0»") });
  checkRename({ "a.dtd": text("e", "«e»").replace("e»", "e$$0»") });
});

test("renames a notation", () => {
  checkRename(`<!DOCTYPE a [<!NOTATION «gif$0» SYSTEM "gif"><!ENTITY gif SYSTEM "a.gif" NDATA «gif»>
    <!ATTLIST a f NOTATION (png | «gif») "«gif»" g (gif) "gif">]><a f="«gif»" g="gif"/>`);
});

test("renames an entity in the document and in its external entities", () => {
  checkRename({
    "doc.xml": '<!DOCTYPE a [<!ENTITY «e» "1"><!ENTITY c SYSTEM "c.xml">]><a b="&«e»;">&«e$0»;&c;<![CDATA[&e;]]></a>',
    "c.xml": "<c>&«e»;</c>",
  });
});

test("renames an element of the internal subset with its tags", () => {
  checkRename("<!DOCTYPE «a» [<!ELEMENT «a$0» ANY>]><«a»><«a»/><ab/></«a»>", "p:new");
});

test("refuses a name that is bad, taken or predefined", () => {
  const files = { "a.dtd": '<!ENTITY e$0 ""><!ENTITY f "">' };
  checkRefusal(files, "f", "The entity f is already declared.");
  checkRefusal(files, "a b", "cannot be a name in a DTD");
  checkRefusal(files, "amp", "&amp; is predefined");
  checkRefusal({ "a.dtd": "<!ELEMENT a (b$0)>" }, "c", "The element b is not declared");
});
