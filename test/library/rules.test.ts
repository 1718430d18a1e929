import { expect, test } from "vitest";
import * as xylem from "../../server/src/library/api";
import {
  Any,
  type Condition,
  Document,
  If,
  Not,
  Once,
  OneOf,
  Ref,
  Rule,
  Transformation,
} from "../../server/src/library/api";

const TEXT = `<r xmlns:p="http://example.org/p"><a n="1" class="x"><b n="22"/></a><p:a data-k="v"/><c/></r>`;

function visited(steps: (note: xylem.Handler) => xylem.Step[], config: xylem.Config = {}) {
  const note: xylem.Handler = ({ node, seen }) => (seen as string[]).push(`${node.prefix ?? ""}${node.localName}`);
  const transformation = new Transformation(steps(note), {
    context: { seen: [], wanted: "b" },
    resultObject: "context.seen",
    ...config,
  });
  transformation.run(Document.parse(TEXT));
  return transformation.run<Document, string[]>(Document.parse(TEXT)).join(" ");
}

test.each<[Condition, string]>([
  ["/", "r"],
  ["*", "r a b pa c"],
  ["a", "a pa"],
  ["p:a", "pa"],
  ["{}a", "a"],
  ["http://example.org/p", "pa"],
  ["a.x", "a"],
  ["r, a > b", "r b"],
  ["//*[@n > 5]", "b"],
  ["./c | a", "a c"],
  [{ n: null }, "a b"],
  [{ n: /^\d$/g, class: "x" }, "a"],
  [new Map([[/^data-/, "v"]]), "pa"],
  [(node) => node.length === 0, "b pa c"],
  [["a", { n: "1" }], "a"],
  [Any("b", "c"), "b c"],
  [Not("a", { n: null }), "r b pa c"],
  [OneOf("a", { n: null }), "b pa"],
  [xylem.HasNamespace(""), "r a b c"],
  [xylem.HasLocalname(Ref("wanted")), "b"],
  [xylem.MatchesXPath(({ context }) => `//${context.wanted}/..`), "a"],
  [xylem.MatchesCss(":root"), "r"],
  [xylem.MatchesAttributes(() => ({ n: "22" })), "b"],
  [If(Ref<number>("seen.length"), (count, most) => count < most, 2), "r a"],
])("condition %s", (condition, expected) => {
  expect(visited((note) => [new Rule(condition, note)])).toBe(expected);
});

test("Once, common conditions and traversal orders", () => {
  expect(visited((note) => [new Once("a", note)])).toBe("a");
  expect(visited((note) => [new Rule("*", note)], { commonRuleConditions: { n: null } })).toBe("a b");
  const steps = (note: xylem.Handler) => [
    new Once("a", note),
    new Rule("*", note, { traversalOrder: { fromTop: false } }),
  ];
  expect(visited(steps, { traversalOrder: { fromLeft: false } })).toBe("pa b a pa c r");
});

test.each([
  [new xylem.SkipToNextNode(), "r a pa c c"],
  [new xylem.AbortRule(), "r a c"],
  [xylem.AbortTransformation, "r a"],
])("flow control by %s", (signal, expected) => {
  const stop: xylem.Handler = ({ node }) => {
    if (node.localName === "b") throw signal;
  };
  expect(visited((note) => [new Rule("*", [stop, note]), new Rule("c", note)])).toBe(expected);
});

test("a rule skips what it has removed, and what it has added", () => {
  const steps = (note: xylem.Handler) => [new Rule(Not("/"), [note, ({ node }) => node.replaceWith(xylem.tag("new"))])];
  expect(visited(steps)).toBe("a pa c");
});

test("works on a copy unless told otherwise, and returns the kind that it was given", () => {
  const document = Document.parse("<!--h--><r><b/></r>");
  const transformation = new Transformation([new Rule("b", ({ node }) => node.detach())]);
  expect([transformation.run(document), transformation.run(document.root), document].map(String)).toEqual([
    "<!--h--><r></r>",
    "<r></r>",
    "<!--h--><r><b/></r>",
  ]);
  expect(transformation.run(document, { copy: false })).toBe(document);
  expect(document.root.length).toBe(0);
});

test("handlers receive the run's values", () => {
  const document = Document.parse("<r/>");
  const transformation = new Transformation([() => 5, (symbols) => symbols], {
    name: "t",
    a: 1,
    b: 1,
    context: { b: 2, c: 2 },
    resultObject: "previousResult",
  });
  const symbols = transformation.run<Document, xylem.Symbols>(document, { c: 3 });
  expect(symbols).toMatchObject({
    a: 1,
    b: 2,
    c: 3,
    previousResult: 5,
    node: undefined,
    context: { b: 2, c: 3 },
    config: { name: "t" },
  });
  expect([symbols.transformation === transformation, transformation.name, String(symbols.root)]).toEqual([
    true,
    "t",
    "<r/>",
  ]);
  expect(() => transformation.root).toThrow(/not running/);
});

test("transformations nest, as steps and as handlers", () => {
  const mark = new Transformation([new Rule("*", ({ node, value }) => node.attributes.set("m", String(value)))]);
  const input = Document.parse("<r><a><b/></a><c/></r>");
  expect(String(new Transformation([new Rule("a", mark)]).run(input, { value: 1 }))).toBe(
    `<r><a m="1"><b m="1"/></a><c/></r>`,
  );
  expect(new Transformation([mark]).run(input, { value: 1 }).xpath("//@m").size).toBe(4);
});

test("subclasses, with options, in a sequence", () => {
  class Sign extends Transformation {
    static override configDefaults = { by: "default" };

    protected override transform() {
      this.root.appendChildren(`${this.config.by} ${this.originDocument!.root.length};`);
    }
  }
  const sequence = new xylem.TransformationSequence(Sign, new xylem.TransformationSequence(new Sign({ by: "option" })));
  expect(String(sequence.run(Document.parse("<r/>").root))).toBe("<r>default 0;option 0;</r>");
});

test("mistakes are named", () => {
  const run = (...steps: xylem.Step[]) => new Transformation(steps).run(Document.parse("<r/>"));
  expect(() => run(new Rule("//a[", () => {}))).toThrow(xylem.XPathParsingError);
  expect(() => run(new Rule("a > b:nope", () => {}))).toThrow(/pseudo-class/);
  expect(() => run(new Rule(xylem.HasLocalname(Ref("nope")), () => {}))).toThrow(/neither in the context/);
  expect(() => run(async () => {})).toThrow(/async/);
  expect(() => run("step" as never)).toThrow(xylem.InvalidOperation);
  expect(() => new Rule("a", undefined as never)).toThrow(/handler/);
});
