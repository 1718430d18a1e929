import { expect, test } from "vitest";
import { atOnce } from "../../../server/src/schema/steps";
import { lines, read, rule, run, SCH, schema } from "./rules";

const faults = (text: string, files = {}) => lines(atOnce(read(text, files).schematron.faults()));
const LET = '<let name="v" value="1"/>';

test.each([
  [
    rule("a", '<asert test="b"/>'),
    'unexpected-element [asert] There is no <asert> in Schematron. Did you mean "assert"?',
  ],
  ['<rule context="a"/>', "unexpected-element [rule] <rule> is not allowed in <schema>."],
  [rule("a", "<assert/>"), "missing-attribute [assert] <assert> needs the attribute test."],
  ["<pattern><rule/></pattern>", "missing-attribute [rule] <rule> needs the attribute context."],
  [rule("a", '<assert test="b" rol="x"/>'), "warning unexpected-attribute [rol]"],
  [rule("a", '<assert test="b = = 1"/>'), "expression-syntax [=]"],
  [rule("a", '<assert test="p:b"/>'), "XPST0081 [p]"],
  [rule("a = 1", ""), "pattern-syntax [a = 1]"],
  [rule("a", '<assert test="b"><value-of select="$w"/></assert>'), "XPST0008 [$w]"],
  [rule("a", `<assert test="$v"/>${LET}`), "XPST0008 [$v]"],
  [rule("a[$v]", LET), "XPST0008 [$v]"],
  [rule("a", LET + LET), "duplicate-variable [v]"],
  [`${LET}<pattern>${LET}</pattern>`, "duplicate-variable [v]"],
  [`<phase id="p">${LET}${LET}</phase>`, "duplicate-variable [v]"],
  ['<phase id="p"><active pattern="x"/></phase>', "unknown-id [x]"],
  ['<pattern is-a="x"/>', "unknown-id [x]"],
  [rule("a", '<assert test="b" diagnostics="x"/>'), "unknown-id [x]"],
  [`<pattern><rule abstract="true" id="x"/></pattern>${rule("a", '<extends rule="x"/>')}`, "unknown-id [x]"],
  [
    '<pattern><rule abstract="true" id="x"><extends rule="x"/></rule><rule context="a"><extends rule="x"/></rule></pattern>',
    "circular-rule [x]",
  ],
  ['<include href="rules.sch"/>', "circular-include [rules.sch]"],
  ['<include href="none.sch"/>', "unavailable-schema [none.sch] none.sch does not exist."],
  ['<ns prefix="p" uri="1"/><ns prefix="p" uri="2"/>', "duplicate-prefix [p]"],
  ["<group/>", "unsupported [group]"],
  ['<pattern><rule context="a" visit-each="b"/></pattern>', "unsupported [visit-each]"],
  [rule("a", '<xsl:if test="b"/>'), "unsupported [xsl:if]"],
  [
    '<pattern abstract="true" id="t"><rule context="a"><assert test="1 + $x"/></rule></pattern><pattern is-a="t"><param name="x" value="2 + nope()"/></pattern>',
    "XPST0017 [nope()]",
  ],
])("%s", (content, start) => {
  const text = schema(content);
  expect(faults(text, { "rules.sch": text }).map((line) => line.slice(0, start.length))).toEqual([start]);
});

test("one fault does not hide the next, and a faulty variable's uses are no faults", () => {
  const text = schema(rule("a", '<let name="v" value="f()"/><assert test="$v"/><assert test="g()"/>'));
  expect(faults(text).map((line) => line.split("]")[0])).toEqual(["XPST0017 [f()", "XPST0017 [g()"]);
});

test("a phase's variable is known to the schema's own check, but not to another phase", () => {
  const text = schema(`<phase id="p">${LET}</phase>${rule("a", '<assert test="$v"/>')}`);
  expect(faults(text)).toEqual([]);
  expect(run(text, "<a/>")).toEqual(["XPST0008 [$v] The variable $v is not defined."]);
});

test("another query language, another vocabulary and a missing default phase are refused", () => {
  expect(faults(schema("", 'queryBinding="stx"'))[0]).toMatch(/^unsupported \[stx\]/);
  expect(faults("<schema/>")[0]).toMatch(/^not-schematron \[schema\]/);
  expect(faults(schema("", 'defaultPhase="p"'))).toEqual(['unknown-id [p] There is no phase "p".']);
});

test("a part may use what its schema declares, but cannot judge a document", () => {
  const part = `<pattern ${SCH}><rule context="p:a"><assert test="$v"/></rule></pattern>`;
  expect(faults(part)).toEqual([]);
  expect(run(part, "<a/>")[0]).toMatch(/only a part/);
});

test("includes that double at each level end", () => {
  const level = (n: number) => schema(`<include href="${n + 1}.sch"/>`.repeat(2));
  const files = Object.fromEntries(Array.from({ length: 41 }, (_, n) => [`${n}.sch`, n < 40 ? level(n) : schema("")]));
  expect(faults(level(0), files)).toEqual([expect.stringMatching(/^too-complex/)]);
});
