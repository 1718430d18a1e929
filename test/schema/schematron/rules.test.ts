import { describe, expect, test } from "vitest";
import { rule, run, SCH, schema, show } from "./rules";

const FAIL = '<assert id="f" test="false()">No.</assert>';

describe("rules", () => {
  test("an assert fires when false and a report when true, on the context node", () => {
    const rules = rule(
      "b",
      '<assert id="A" test="@n">No n in <name/>.</assert><report id="R" test="@n > 1">Big:\n <emph><value-of select="@n"/></emph></report>',
    );
    expect(run(schema(rules), '<a><b/><b n="1"/><b n="2"/></a>')).toEqual(["A [b] No n in b.", "R [b] Big: 2"]);
  });

  test("a node gets the first rule that it matches, in each pattern", () => {
    const both = `<pattern><rule context="*[@x]">${show("1")}</rule><rule context="b | a/b">${show("2")}</rule></pattern>`;
    expect(run(schema(both + rule("b", show("3"))), '<a><b x=""/><b/></a>')).toEqual(
      ["1", "3", "2", "3"].map((text) => `r [b] ${text}`),
    );
  });

  test.each([
    ["/", "a"],
    ["@x", 'x="1"'],
    ["text()", "é t"],
    ["comment()", "<!--c-->"],
    ["processing-instruction()", "<?p d?>"],
  ])("the context %s", (context, marked) => {
    expect(run(schema(rule(context, FAIL)), '<a x="1" xmlns:n="u"> é t <!--c--><?p d?></a>')).toEqual([
      `f [${marked}] No.`,
    ]);
  });

  test("subject moves a finding, unless it selects nothing", () => {
    const rules = rule("b", '<assert id="f" test="false()" subject="@x">No.</assert>');
    expect(run(schema(rules), '<a><b x="1"/><b/></a>')).toEqual(['f [x="1"] No.', "f [b] No."]);
  });

  test.each([
    ['flag="warning" role="fatal"', 'flag="info"', "warning "],
    ['role="INFO"', 'flag="warn"', "info "],
    ["", 'flag="nonfatal" role="error"', "warning "],
    ["", 'role="information"', "info "],
    ['flag="odd"', 'role="warn"', ""],
  ])("severity from %s, in a rule with %s", (own, outer, severity) => {
    const rules = `<pattern><rule context="a" ${outer}><assert test="b" ${own}/></rule></pattern>`;
    expect(run(schema(rules), "<a/>")).toEqual([`${severity}failed-assert [a] The test "b" is false.`]);
  });

  test("diagnostics follow the message, and see the rule's variables", () => {
    const rules = rule("a", '<let name="n" value="2"/><assert id="f" test="b" diagnostics="d">No.</assert>');
    const notes =
      '<diagnostics><diagnostic id="d"><value-of select="$n"/> in <name path="*"/>, <name path="name()"/></diagnostic></diagnostics>';
    expect(run(schema(rules + notes), "<a><c>t</c></a>")).toEqual(["f [a] No. 2 in c, a"]);
  });

  test.each([
    ["not(b/c)", "<a><b><c/></b></a>", 1],
    ["not(b/c)", "<a><b/><c/></a>", 0],
    ["not((x | b)/@c)", '<a><b c=""/></a>', 1],
    ["not(b/count(x) = 0)", "<a><b/></a>", 1],
    ["not(document('other.xml')/x)", "<a/>", 1],
    ["not(namespace::p)", '<a xmlns:p="u"/>', 1],
    ["count(b) &lt;= 1", "<a><b/><b/></a>", 1],
    ["count(b) >= 1", "<a/>", 1],
    ["not(b) and c", "<a/>", 1],
  ])("names that a document lacks do not mislead %s", (query, document, count) => {
    const found = run(schema(rule("a", `<assert id="f" test="${query}">No.</assert>`)), document, {
      files: { "other.xml": "<x/>" },
    });
    expect(found).toEqual(Array(count).fill("f [a] No."));
  });
});

describe("query bindings", () => {
  test.each([
    ["", "1 0.30000000000000004 true"],
    ['queryBinding="xslt"', "1 0.30000000000000004 true"],
    ['queryBinding="xslt2"', "1 2 0.3 false"],
    ['queryBinding="xslt3"', "1 2 0.3 false"],
  ])("%s", (binding, text) => {
    const values = ["b", "0.1 + 0.2", "@x > @y"].map((select) => `<value-of select="${select}"/>`).join(" ");
    const rules = rule("a", `<report id="r" test="1">${values}</report>`);
    expect(run(schema(rules, binding), '<a x="10" y="9"><b>1</b><b>2</b></a>')).toEqual([`r [a] ${text}`]);
  });

  test("current(), keys and functions", () => {
    const declarations = `<ns prefix="u" uri="u"/><xsl:key name="k" match="b" use="@id"/>
      <xsl:key name="c" match="b"><xsl:value-of select="@id"/></xsl:key>
      <xsl:function name="u:twice" as="xs:decimal"><xsl:param name="n" as="xs:decimal"/><xsl:value-of select="$n * 2"/></xsl:function>`;
    const rules = rule("r", show("//b[@id = current()/@to], key('k', @to), key('c', @to), u:twice(key('k', @to))"));
    expect(run(schema(declarations + rules), '<a><b id="x">1</b><b id="y">2.1</b><r to="y"/></a>')).toEqual([
      "r [r] 2.1 2.1 2.1 4.2",
    ]);
  });

  test("Schematron 1.5, with its key", () => {
    const old = `<schema xmlns="http://www.ascc.net/xml/schematron"><pattern name="P">
      <rule context="b"><key name="k" path="@id"/></rule><rule context="r">${show("key('k', @to)")}</rule></pattern></schema>`;
    expect(run(old, '<a><b id="y">2</b><r to="y"/></a>')).toEqual(["r [r] 2"]);
  });
});

describe("variables and phases", () => {
  const phased = schema(
    `<let name="v" value="'schema'"/><phase id="p"><let name="v" value="'phase'"/><active pattern="one"/></phase>
    <phase id="q"><active pattern="two"/></phase>
    <pattern id="one"><rule context="a">${show("1, $v")}</rule></pattern>
    <pattern id="two"><rule context="a">${show("2, $v")}</rule></pattern>`,
    'queryBinding="xslt2" defaultPhase="q"',
  );

  test.each([
    [undefined, ["2 schema"]],
    ["#DEFAULT", ["2 schema"]],
    ["p", ["1 phase"]],
    ["#ALL", ["1 schema", "2 schema"]],
  ])("phase %s", (phase, texts) => {
    expect(run(phased, "<a/>", { phase })).toEqual(texts.map((text) => `r [a] ${text}`));
  });

  test("a pattern's variable is global, and is computed at the document node", () => {
    const first = '<pattern><let name="root" value="name(*)"/></pattern>';
    expect(run(schema(first + rule("b", show("$root"))), "<a><b/></a>")).toEqual(["r [b] a"]);
  });

  test("a rule's variable may hide a global one, and have content or a type", () => {
    const lets =
      '<let name="n" value="$n + @n"/><let name="t"><x xmlns="">in</x></let><let name="d" value="@n" as="xs:decimal"/>';
    const rules = `<let name="n" value="1"/>${rule("b", lets + show("$n, $t/x, $d instance of xs:decimal"))}`;
    expect(run(schema(rules), '<a><b n="1"/><b n="5"/></a>')).toEqual(["r [b] 2 in true", "r [b] 6 in true"]);
  });
});

describe("reuse", () => {
  test("a parameter replaces a whole name, in queries and in text", () => {
    const rules = `<pattern abstract="true" id="t"><rule context="$row"><let name="row-count" value="count($row_cell)"/>
      <assert id="f" test="$row-count = 1">One $row_cell in a $row.</assert></rule></pattern>
      <pattern is-a="t"><param name="row " value="tr"/><param name="row_cell" value="td"/></pattern>
      <pattern is-a="t"><param name="row" value="ul"/><param name="row_cell" value="li"/></pattern>`;
    expect(run(schema(rules), "<a><tr><td/></tr><tr/><ul><td/></ul></a>")).toEqual([
      "f [tr] One td in a tr.",
      "f [ul] One li in a ul.",
    ]);
  });

  test("abstract rules extend each other, and each counts once", () => {
    const rules = `<pattern><rule context="a"><extends rule="x"/><extends rule="y"/></rule>
      <rule abstract="true" id="x"><extends rule="y"/>${show("$n")}</rule>
      <rule abstract="true" id="y"><let name="n" value="7"/>${FAIL}</rule></pattern>`;
    expect(run(schema(rules), "<a/>")).toEqual(["f [a] No.", "r [a] 7"]);
  });

  test("an include, and document() in it, start from the file that they are written in", () => {
    const files = {
      "sub/p.sch": `<pattern ${SCH}><rule context="a"><extends href="lib.sch#two"/></rule></pattern>`,
      "sub/lib.sch": schema(
        `<pattern><rule id="one">${FAIL}</rule><rule id="two">${show("document('codes.xml')")}</rule></pattern>`,
      ),
      "sub/codes.xml": "<c>near</c>",
    };
    expect(run(schema('<include href="sub/p.sch"/>'), "<a/>", { files })).toEqual(["r [a] near"]);
  });

  test("a pattern with documents checks those instead", () => {
    const rules = `<pattern documents="//@href"><rule context="/*">${FAIL}</rule></pattern>`;
    expect(run(schema(rules), '<a><b href="no.xml"/><b href="p.xml"/></a>', { files: { "p.xml": "<part/>" } })).toEqual(
      ["f [part] No.", "evaluation-error [a] A pattern's documents cannot be read. no.xml does not exist. (FODC0002)"],
    );
  });
});

describe("an expression that fails", () => {
  const bad = '"x" is not a valid xs:decimal. (FORG0001)';

  test("is reported on its node, and hides nothing else", () => {
    const rules = rule("b", `<assert id="P" test="xs:decimal(.) > 0">Positive.</assert>${FAIL}`);
    expect(run(schema(rules), "<a><b>x</b><b>0</b></a>")).toEqual([
      "f [b] No.",
      "P [b] Positive.",
      "f [b] No.",
      `evaluation-error [b] P cannot be checked here. ${bad}`,
    ]);
  });

  test("in a variable is reported once, and only if the variable is used", () => {
    const variable = '<let name="n" value="xs:decimal(.)"/>';
    expect(run(schema(rule("a", `${variable}<assert test="true() or $n"/>`)), "<a>x</a>")).toEqual([]);
    expect(
      run(schema(rule("a", `${variable}<assert id="A" test="$n"/><assert id="B" test="$n"/>`)), "<a>x</a>"),
    ).toEqual([`evaluation-error [a] A cannot be checked here. ${bad}`]);
  });

  test("in a message leaves the finding", () => {
    expect(run(schema(rule("a", show("xs:decimal(.)"))), "<a>x</a>")).toEqual([
      "r [a] ?",
      `warning evaluation-error [a] A part of the message of r cannot be computed. ${bad}`,
    ]);
  });

  test("in a context leaves the node to the next rule", () => {
    const rules = `<pattern><rule context="a[xs:decimal(.) = 1]"/><rule context="a">${FAIL}</rule></pattern>`;
    expect(run(schema(rules), "<a>x</a>")).toEqual([
      "f [a] No.",
      `warning evaluation-error [a] A rule is skipped here, as its context cannot be evaluated. ${bad}`,
    ]);
  });

  test.each(["exists(b[xs:decimal(@n) = 1]/c)", "not(none = xs:decimal(b[2]/@n))"])(
    "is not reached in %s, as the answer is known before",
    (query) => {
      expect(run(schema(rule("a", `<assert test="${query}"/>`)), '<a><b n="1"><c/></b><b n="x"/></a>')).toEqual([]);
    },
  );

  test("is reached when there is no hit before it", () => {
    const rules = rule("a", '<assert id="A" test="exists(b[xs:decimal(@n) = 1]/c)"/>');
    expect(run(schema(rules), '<a><b n="1"/><b n="x"><c/></b></a>')).toEqual([
      `evaluation-error [a] A cannot be checked here. ${bad}`,
    ]);
  });

  test("a variable that needs itself", () => {
    const rules = `<let name="x" value="$y"/><let name="y" value="$x"/>${rule("a", '<assert id="A" test="$x"/>')}`;
    expect(run(schema(rules), "<a/>")).toEqual([
      "evaluation-error [a] A cannot be checked here. $x is defined in terms of itself. (XTDE0640)",
    ]);
  });
});
