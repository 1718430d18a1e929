/** Random documents, and random XPath 1.0 expressions over them. */
import fc from "fast-check";
import { AXES } from "../../server/src/xpath/grammar/ast";

const oneOf = fc.constantFrom;

function fill(template: fc.Arbitrary<string>, ...parts: fc.Arbitrary<string>[]): fc.Arbitrary<string> {
  return fc
    .tuple(template, ...parts)
    .map(([text, ...values]) => text.replace(/\$(\d)/g, (_, index) => values[index - 1]));
}

const { element } = fc.letrec<{ element: string }>((tie) => ({
  element: fill(
    oneOf("<a$1>$2</a>", "<b$1>$2</b>", "<c$1>$2</c>", "<p:a$1>$2</p:a>"),
    oneOf("", "", ' x="1"', ' x="2" y="ab"', ' y="1.5" p:x="3"', ' x=""'),
    fc
      .array(
        fc.oneof({ maxDepth: 3 }, oneOf("1", "2", " 3 ", "ab", "<!--1-->", "<?t 2?>"), {
          arbitrary: tie("element"),
          weight: 2,
        }),
        { maxLength: 4, size: "max" },
      )
      .map((content) => content.join("")),
  ),
}));

export const documents = fill(oneOf('<r xmlns:p="urn:p">$1$2$3</r>'), element, element, element);

/** The order of namespace nodes is up to each engine. Attributes come at the ends of paths. */
const axes = oneOf(
  ...AXES.filter((axis) => axis !== "namespace" && axis !== "attribute").map((axis) => `${axis}::`),
  "",
  "",
  "",
);

interface Grammar {
  nodes: string;
  step: string;
  number: string;
  string: string;
  boolean: string;
  value: string;
}

function grammar(depth: number): { [Key in keyof Grammar]: fc.Arbitrary<string> } {
  const bare = fill(
    oneOf("$1$2"),
    axes,
    oneOf("a", "b", "c", "*", "*", "p:a", "p:*", "node()", "text()", "comment()", "processing-instruction()"),
  );
  const leaves = {
    nodes: oneOf(".", "*", "a", "b", "@x", "@y", "text()", "..", "//b", "//@x"),
    number: oneOf("0", "1", "2", "1.5", "last()", "position()"),
    string: oneOf("''", "'1'", "'ab'", "'b'", "' 3 '"),
    boolean: oneOf("true()", "false()"),
  };
  if (depth === 0) return { ...leaves, step: bare, value: fc.oneof(...Object.values(leaves)) };
  const inner = grammar(depth - 1);
  const predicate = fc.oneof(inner.value, inner.boolean, oneOf("1", "2", "last()", "position() < 3"));
  const step = fill(oneOf("$1", "$1", "$1[$2]", "$1[$2]", "$1[$2][$3]"), bare, predicate, predicate);
  // libxml2 puts what follows an attribute after its element's content, so a path ends at its first attribute.
  const path = fill(
    oneOf("$1", "//$1", "//$1", "//$1/$2", "$1/$2", "../$1", "//$1//$2", "//$1/@*", "//$1/@x", ".//@p:x"),
    step,
    step,
  );
  const nodes = fill(
    oneOf("$1", "$1", "$1", "($1)[$3]", "($1 | $2)", "($1 | $2)[$3]", "($1)/.."),
    path,
    inner.nodes,
    predicate,
  );
  const number = fill(
    oneOf(
      "count($1)",
      "sum($1)",
      "number($4)",
      "($2 + $4)",
      "($4 * $2)",
      "($2 - $1)",
      "($2 mod 2)",
      "($2 div 4)",
      "-($2)",
      "round($2)",
      "floor($4)",
      "ceiling($2)",
      "string-length($3)",
    ),
    nodes,
    inner.number,
    inner.string,
    inner.value,
  );
  const text = fc.oneof(inner.string, inner.value, nodes);
  const string = fill(
    oneOf(
      "string($1)",
      "concat($1, $2)",
      "substring($1, $3)",
      "substring($1, 1, $3)",
      "substring-before($1, $2)",
      "substring-after($1, $2)",
      "normalize-space($1)",
      "translate($1, 'ab1', 'X')",
      "name($4)",
      "local-name($4)",
      "namespace-uri($4)",
    ),
    text,
    text,
    inner.number,
    nodes,
  );
  const operand = fc.oneof(inner.value, nodes);
  // The xpath package takes `true() < nodes` for `1 < nodes`, so a boolean is ordered before numbers and text alone.
  const notBoolean = fc.oneof(inner.number, inner.string, nodes);
  const comparison = fill(
    oneOf("($1 = $2)", "($1 = $2)", "($1 != $2)", "($3 < $2)", "($3 >= $2)", "($4 > $5)"),
    operand,
    operand,
    notBoolean,
    inner.boolean,
    fc.oneof(inner.number, inner.string),
  );
  const boolean = fc.oneof(
    comparison,
    fill(
      oneOf("($1 and $2)", "($1 or $2)", "not($1)", "boolean($1)", "contains($3, $4)", "starts-with($3, $4)"),
      operand,
      operand,
      text,
      text,
    ),
  );
  return { nodes, step, number, string, boolean, value: fc.oneof(nodes, number, string, boolean) };
}

const { nodes, value } = grammar(3);

export const expressions = fc.oneof(nodes, value);

export const paths = nodes;
