import { test } from "vitest";
import type { FormatOptions } from "../../server/src/format/options";
import { check } from "./check";

const THREE = '<tag a="1"\nb="2" c="3"/>';

const cases: [Partial<FormatOptions>, string, string][] = [
  [{ indent: 4 }, "<r><a><b/></a></r>", "<r>\n    <a>\n        <b/>\n    </a>\n</r>"],
  [{ indent: "tab" }, "<r><a/></r>", "<r>\n\t<a/>\n</r>"],
  [{ indent: 0 }, "<r> <a/></r>", "<r>\n<a/>\n</r>"],
  [{ newline: "\r\n", insertFinalNewline: true }, "<r><a/></r>", "<r>\r\n  <a/>\r\n</r>\r\n"],
  [{ newline: "\r\n" }, "<r><a/></r>\n", "<r>\n  <a/>\n</r>\n"],
  [{}, "<r>\n\n\n\n\n<a/>\n \n</r>", "<r>\n\n\n  <a/>\n\n</r>"],
  [{ preservedNewlines: 0 }, "<r>\n\n<a/>\n\n</r>", "<r>\n  <a/>\n</r>"],
  [{ preserveSpace: ["a"] }, "<pre><a><b/></a></pre>", "<pre>\n  <a><b/></a>\n</pre>"],

  [{}, THREE, '<tag a="1"\n  b="2" c="3"/>'],
  [{}, '<tag\na="1"\n     />', '<tag\n  a="1"\n/>'],
  [{ preserveAttributeLineBreaks: false }, THREE, '<tag a="1" b="2" c="3"/>'],
  [{ splitAttributes: "preserve-aligned" }, THREE, '<tag a="1"\n     b="2" c="3"/>'],
  [{ splitAttributes: "auto", maxLineWidth: 24 }, THREE, '<tag a="1" b="2" c="3"/>'],
  [{ splitAttributes: "auto", maxLineWidth: 23 }, THREE, '<tag a="1" b="2"\n    c="3"/>'],
  [{ splitAttributes: "aligned-multiple", maxLineWidth: 23 }, THREE, '<tag a="1" b="2"\n     c="3"/>'],
  [{ splitAttributes: "force", splitAttributesIndentSize: 1 }, THREE, '<tag a="1"\n  b="2"\n  c="3"/>'],
  [{ splitAttributes: "force-expand-multiline" }, THREE, '<tag\n    a="1"\n    b="2"\n    c="3"/>'],
  [{ splitAttributes: "force-expand-multiline", closingBracketNewLine: true }, '<t\na="1"/>', '<t a="1"/>'],
  [{ splitAttributes: "force", closingBracketNewLine: true }, '<t a="1" b="2"/>', '<t a="1"\n    b="2"\n    />'],
  [{ closingBracketNewLine: true }, THREE, '<tag a="1"\n  b="2" c="3"/>'],
  [{ splitAttributes: "force-aligned", indent: "tab" }, '<r><é a="" b=""/></r>', '<r>\n\t<é a=""\n\t   b=""/>\n</r>'],
  [{ maxLineWidth: 18 }, '<t a="ééé" b="é"/>', '<t a="ééé" b="é"/>'],
  [{ maxLineWidth: 5 }, '<t a="1" b="2">long text</t>', '<t a="1"\n  b="2">long text</t>'],
  [{ maxLineWidth: 16 }, '<t a="a long first line\nx" b="2"/>', '<t a="a long first line\nx" b="2"/>'],
  [{ maxLineWidth: 20, indent: "tab", tabWidth: 8 }, '<r><t a="" b=""/></r>', '<r>\n\t<t a=""\n\t\tb=""/>\n</r>'],

  [{ emptyElements: "collapse" }, "<r><a></a ><b> </b></r>", "<r>\n  <a/>\n  <b> </b>\n</r>"],
  [{ emptyElements: "collapse", spaceBeforeEmptyCloseTag: true }, '<a b="1"></a>', '<a b="1" />'],
  [{ emptyElements: "expand" }, '<r><é b="1" /><p>a<br/></p></r>', '<r>\n  <é b="1"></é>\n  <p>a<br/></p>\n</r>'],
  [{ spaceBeforeEmptyCloseTag: true }, "<a/>", "<a />"],
  [{ spaceBeforeEmptyCloseTag: false }, '<a b="1" />', '<a b="1"/>'],
  [{ quoteStyle: "double" }, `<a b='1' c='3/4"' d=''/>`, `<a b="1" c='3/4"' d=""/>`],
  [
    { quoteStyle: "single" },
    `<?xml version="1.0"?>\n<a b="1" c="it's"/>`,
    `<?xml version='1.0'?>\n<a b='1' c="it's"/>`,
  ],
];

test.each(cases)("%j on %j", (options, before, after) => check(before, after, { options }));
