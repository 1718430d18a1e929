import { describe, expect, test } from "vitest";
import { formatBytes, formatEdits, MalformedError } from "../../server/src/format/format";
import { DEEPEST_INDENT } from "../../server/src/format/lines";
import { parse } from "../../server/src/syntax/document";
import { encodeUtf8 } from "../../server/src/syntax/text/utf8";
import { check, format } from "./check";

/** The element stays as it is, while the document around it is laid out or minified. */
function keeps(element: string, prolog = "") {
  check(`${prolog}<r>${element}<z/></r>`, `${prolog && `${prolog}\n`}<r>\n  ${element}\n  <z/>\n</r>`);
  check(`${prolog}<r> ${element} <z/> </r>`, `${prolog}<r>${element}<z/></r>`, { minify: true });
}

describe("layout", () => {
  test("replaces old indentation", () => {
    check(
      '<s>\n        <t n="a">\n <c/>\n\t\t<c/></t>\n</s>\n',
      '<s>\n  <t n="a">\n    <c/>\n    <c/>\n  </t>\n</s>\n',
    );
  });

  test("lays out spaced children that do not start tight", () => {
    check("<r> <a/> <b/> </r>", "<r>\n  <a/>\n  <b/>\n</r>");
  });

  test("gives each part of the prolog a line, and leaves its inside", () => {
    const parts = [
      '<?xml version="1.0"  ?>',
      "<!DOCTYPE r [\n      <!ENTITY e  'x'> ]>",
      "<?pi  a ?>",
      "<r/>",
      "<!--z-->",
    ];
    check(parts.join(" "), parts.join("\n"));
  });

  test("trims both ends, and keeps one final line end", () => check("\n\n <r/> \n\n\n", "<r/>\n"));

  test("tidies tags", () => {
    check(`<r   a = "1"\tb='2' ><c   /><d  >x</d\n></r >`, `<r a="1" b='2'>\n  <c />\n  <d>x</d>\n</r>`);
  });

  test("leaves a comment that ends a line on that line", () => {
    check(
      "<r><!-- all -->\n<a/>   <!-- why -->\n<b/><!-- <c/> --><d/></r>",
      "<r><!-- all -->\n  <a/> <!-- why -->\n  <b/>\n  <!-- <c/> -->\n  <d/>\n</r>",
    );
  });

  test.each(["\n", "\r\n", "\r"])("keeps the line end %j", (newline) => {
    check(
      "<r>\n\n<a/><b\nc='1'/></r>\n".replaceAll("\n", newline),
      "<r>\n\n  <a/>\n  <b\n    c='1'/>\n</r>\n".replaceAll("\n", newline),
    );
  });

  test("keeps each of several kinds of line end", () => {
    check("<r>\r\n<a/>\n<b/></r>", "<r>\r\n  <a/>\n  <b/>\r\n</r>");
  });

  test("minifies", () => {
    check(
      '<?xml version="1.0"?>\n<r\n  a="1"\n>\n  <v>sun\n moon</v> <!-- c -->\n\n  <e />\n</r>\n',
      '<?xml version="1.0"?><r a="1"><v>sun\n moon</v><!-- c --><e/></r>\n',
      { minify: true, options: { splitAttributes: "force", emptyElements: "expand", quoteStyle: "single" } },
    );
  });

  test("makes an edit only of what changes", () => {
    expect(formatEdits(parse("<r>\n  <a/>\n <b/>\n   <c/>\n</r>"))).toEqual([
      { start: 12, end: 12, text: " " },
      { start: 19, end: 20, text: "" },
    ]);
  });

  test("handles any depth, with a bound on the indentation", () => {
    const deep = `${"<a>".repeat(10_000)}x${"</a>".repeat(10_000)}`;
    const { bytes } = formatBytes(parse(deep), { options: { indent: "tab" }, fast: true });
    expect(bytes.length).toBeLessThan(20_000 * (DEEPEST_INDENT + 5));
    expect(new TextDecoder().decode(formatBytes(parse(bytes), { minify: true }).bytes)).toBe(deep);
  });
});

describe("data", () => {
  test.each([
    "<t><![CDATA[a&&b]]></t>",
    `<f show="pick('size>3', 'a/>b')" bore='3/4" wide' lines=" a\n   b "/>`,
    '<k cap="&#127811;" raw="🍃">&quot;&quot;&lt;&lt;x&gt;&gt;</k>',
    `<step>${"Stir the batter.  ".repeat(20)}</step>`,
    "<a>   </a>",
    "<a>\n</a>",
    "<a> <!-- none --> </a>",
    "<p>un<em>believ</em>able, <b>two</b> <i>words</i></p>",
    "<p>See <list  a = '1' ><item/>\n<item /></list ></p>",
    "<p><b>two</b> <i>words</i></p>",
    "<a>\n<b/>&#32;<b/></a>",
    "<a>\n<b/><![CDATA[]]><b/></a>",
    "<a>\n<b/>\u00a0<b/></a>",
    '<a xml:space="preserve">\n<b  ><c/> </b></a>',
    "<pre><b/>\n<b/></pre>",
    '<d:screen xmlns:d="urn:d"><b/>\n<b/></d:screen>',
    '<x:comment xmlns:x="http://www.w3.org/1999/XSL/Transform"><b/><b/></x:comment>',
    '<text xmlns="http://www.w3.org/2000/svg"><tspan>a</tspan><tspan>b</tspan></text>',
    "<!--  <fan>on</fan>\n        -->",
  ])("keeps %j", (element) => keeps(element));

  test("a name that is mixed somewhere is mixed everywhere, under any prefix", () => {
    const [first, second] = ['<p xmlns="urn:a"><b/>\n<i/></p>', '<a:p xmlns:a="urn:a">Plain <b/></a:p>'];
    check(`<r>${first}${second}<p><b/></p></r>`, `<r>\n  ${first}\n  ${second}\n  <p>\n    <b/>\n  </p>\n</r>`);
  });

  test("a name that holds a plain value elsewhere is not mixed", () => {
    check("<v><v>1</v></v>", "<v>\n  <v>1</v>\n</v>");
  });

  test('xml:space="default" resumes the layout', () => {
    check(
      '<r xml:space="preserve"> <a  xml:space="default"><b/></a > </r>',
      '<r xml:space="preserve"> <a  xml:space="default">\n    <b/>\n  </a > </r>',
    );
  });

  test("an entity reference is text, whatever it stands for", () => {
    const doctype = `<!DOCTYPE r [<!ENTITY m "<b/> <b/>"><!ENTITY s " "><!ENTITY n ""><!ENTITY x SYSTEM "x.xml">]>`;
    for (const name of "msnx") keeps(`<a>\n<b/>&${name};\n<b/></a>`, doctype);
    keeps("<a>&m;</a>", doctype);
  });

  test("attribute defaults are not written, but xml:space counts", () => {
    const doctype = '<!DOCTYPE r [<!ATTLIST a d CDATA "1" xml:space (preserve) "preserve">]>';
    keeps('<a e="2"><b/>\n<b/></a>', doctype);
    keeps("<a/>", doctype);
  });

  test("needs no external DTD", () => keeps("<a>&nbsp;</a>", '<!DOCTYPE r SYSTEM "absent.dtd">'));

  test("a fault in the external DTD is no obstacle", () => {
    const loader = { load: () => ({ uri: "file:///r.dtd", content: "<!ELEMENT r (" }) };
    const document = parse('<!DOCTYPE r SYSTEM "r.dtd"><r/>', { loader });
    expect(document.isWellFormed).toBe(false);
    expect(formatEdits(document)).toEqual([{ start: 27, end: 27, text: "\n" }]);
  });

  test("leaves what the caller calls mixed", () => {
    const document = parse("<r><p><b/><i/></p></r>");
    const { bytes } = formatBytes(document, { isMixed: (element) => document.tree.name(element).local === "p" });
    expect(new TextDecoder().decode(bytes)).toBe("<r>\n  <p><b/><i/></p>\n</r>");
  });

  test("leaves regions that are switched off, also across levels", () => {
    const off = "<!-- @formatter:off --> <a  b = '1'></a>\n</g><h><!--@formatter:on-->";
    check(`<r><g> ${off}<c></c></h></r>`, `<r>\n  <g>\n    ${off}\n    <c/>\n  </h>\n</r>`, {
      options: { emptyElements: "collapse", quoteStyle: "double" },
    });
    check("<r><a/><!-- @formatter:off --><b  /></r>  ", "<r>\n  <a/>\n  <!-- @formatter:off --><b  /></r>  ");
  });

  test("refuses malformed input, with the error", () => {
    const document = parse("<r>\n<a b=1/></r>");
    for (const run of [formatEdits, formatBytes]) {
      expect(() => run(document)).toThrow(MalformedError);
      expect(() => run(document)).toThrow(expect.objectContaining({ problem: document.problems[0] }));
    }
  });
});

describe("a range", () => {
  function checkRange(marked: string, after: string) {
    const [start, end] = marked.split("$").map((part) => encodeUtf8(part).length);
    expect(format(marked.replaceAll("$", ""), { range: { start, end: start + end } })).toBe(after);
  }

  test("is indented by its depth, and the rest stays", () => {
    checkRange(
      "<r>\n<é  />\n\n\n\n\n$<b><c/></b>$\n<d  />\n</r>",
      "<r>\n<é  />\n\n\n\n\n  <b>\n    <c/>\n  </b>\n<d  />\n</r>",
    );
  });

  test("of whole lines does not reach into the next", () => {
    checkRange("<r>\n<a/>\n$      <b/>\n$<c/>\n</r>", "<r>\n<a/>\n  <b/>\n<c/>\n</r>");
  });

  test("takes in the indentation before it", () => checkRange("<r>\n     $<b/>$\n</r>", "<r>\n  <b/>\n</r>"));

  test("inside mixed content changes nothing", () => {
    checkRange("<p>a $<b><c/></b>$</p>", "<p>a <b><c/></b></p>");
  });
});
