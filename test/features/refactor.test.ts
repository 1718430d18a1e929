import fc from "fast-check";
import { expect, test } from "vitest";
import { EditRefusal } from "../../server/src/edit/refusal";
import { refactor } from "../../server/src/features/refactor/refactor";
import { REFACTORING_NAMES, type RefactoringName } from "../../server/src/features/refactor/table";
import { refactoringsAt } from "../../server/src/features/refactor/targets";
import { parse } from "../../server/src/syntax/document";
import { applyEdits } from "../../server/src/syntax/text/edits";
import { decodeUtf8, encodeUtf8 } from "../../server/src/syntax/text/utf8";
import { documents } from "../format/documents";

/** `|` is a cursor, and `«…»` a selection. */
function open(marked: string) {
  const plain = (text: string) => text.replace(/[|«»]/g, "");
  const offset = (index: number) => encodeUtf8(plain(marked.slice(0, index))).length;
  const selections = Array.from(marked.matchAll(/\||«[^»]*»/g), ({ index, 0: { length } }) => ({
    start: offset(index),
    end: offset(index + length),
  }));
  return { tree: parse(plain(marked)).tree, selections };
}

function run(operation: RefactoringName, marked: string, ...values: string[]) {
  const { tree, selections } = open(marked);
  return decodeUtf8(applyEdits(tree.text, refactor(tree, selections, { operation, values })));
}

// prettier-ignore
test.each<[RefactoringName, string, string, string?]>([
  ["rename", "<r><a>t|</a><b k|='1'/></r>", "<r><n>t</n><b n='1'/></r>", "n"],
  ["wrap", "<r><a k='|1'/></r>", "<r><w><a k='1'/></w></r>", "w"],
  ["unwrap", "<r><a>|t</a></r>", "<r>t</r>"],
  ["set-attribute", "<r>«<a/> <b/>»</r>", '<r><a k=""/> <b k=""/></r>', "k"],
  ["ensure", "<r><|a/></r>", "<r><a><b><c/></b></a></r>", "b/c"],
  ["sort", "<|r><b/><a/></r>", "<r><a/><b/></r>", "name()"],
  ["sort", "<r><c/>«<b/><a/>»</r>", "<r><c/><a/><b/></r>", "name()"],
  ["move-up", "<r>\n  <a/>\n  <!--b-->\n  <|b/>\n</r>", "<r>\n  <!--b-->\n  <b/>\n  <a/>\n</r>"],
  ["move-down", "<r>«<a/><b/>»<c/><|d/></r>", "<r><c/><a/><b/><d/></r>"],
  ["move-down", "<r |a='1' b='2'/>", "<r b='2' a='1'/>"],
  ["move-up", "<r><|a/><|b/></r>", "<r><a/><b/></r>"],
  ["duplicate", "<r>\n  <|a>\n    <b/>\n  </a>\n</r>", "<r>\n  <a>\n    <b/>\n  </a>\n  <a>\n    <b/>\n  </a>\n</r>"],
  ["duplicate", "<r>\n«  <a/>\n  <b/>\n»</r>", "<r>\n  <a/>\n  <b/>\n  <a/>\n  <b/>\n</r>"],
  ["surround-with-tag", "<p>one« two <i>x</i> th»ree</p>", "<p>one <b>two <i>x</i> th</b>ree</p>", "b"],
  ["surround-with-tag", "<r>\n  «<a/>\n  <b>\n    <c/>\n  </b>»\n</r>", "<r>\n  <g>\n    <a/>\n    <b>\n      <c/>\n    </b>\n  </g>\n</r>", "g"],
  ["surround-with-comment", "<r><|a/>«t-»</r>", "<r><!-- <a/> --><!-- t- --></r>"],
  ["surround-with-cdata", "<r>|a &lt; ]]&gt;</r>", "<r><![CDATA[a < ]]]]><![CDATA[>]]></r>"],
  ["surround-with-cdata", "<r>«<b>&lt;</b>»</r>", "<r><![CDATA[<b>&lt;</b>]]></r>"],
  ["escape", "<r>«a < b & <c>»</r>", "<r>a &lt; b &amp; &lt;c&gt;</r>"],
  ["unescape", "<r>«&lt;b k=&quot;&#233;&quot;/&gt;&amp;lt;&#13;»</r>", '<r><b k="é"/>&lt;&#13;</r>'],
])("%s: %j", (operation, marked, after, ...values) => expect(run(operation, marked, ...(values as string[]))).toBe(after));

test.each<[RefactoringName, string, string]>([
  ["surround-with-tag", "<r>«a<b>c»</b></r>", "Select whole nodes"],
  ["surround-with-tag", "<r>&a«mp;b»</r>", "Select whole nodes"],
  ["surround-with-tag", "<r><![CDATA[«a»]]></r>", "Select whole nodes"],
  ["surround-with-comment", "<r><|a><!----></a></r>", '"--"'],
  ["surround-with-comment", "<|r/>", "root"],
  ["duplicate", "<|r/>", "outside the root"],
  ["escape", "<r>«<a>»</a></r>", "would not be well-formed"],
  ["unescape", "<r>«&lt;»</r>", "would not be well-formed"],
])("%s is refused at %j", (operation, marked, words) => expect(() => run(operation, marked, "w")).toThrow(words));

test("offers what applies", () => {
  const offered = (marked: string) => refactoringsAt(open(marked).tree, open(marked).selections[0]);
  expect(offered("<r><a/><|b/></r>")).toEqual(expect.arrayContaining(["rename", "unwrap", "move-up", "duplicate"]));
  for (const name of ["move-down", "sort", "clear", "escape"]) expect(offered("<r><a/><|b/></r>")).not.toContain(name);
  for (const name of ["unwrap", "duplicate", "surround-with-comment"]) expect(offered("<|r/>")).not.toContain(name);
  expect(offered("<r>«&lt;»</r>")).toEqual(expect.arrayContaining(["surround-with-tag", "escape", "unescape"]));
  expect(offered("<r><|a></r>")).toEqual([]);
  expect(offered("|")).toEqual([]);
});

test("any refactoring at any selections leaves the document well-formed, or is refused", () => {
  const selections = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 0, 1, 3, 4, 8, 20)), {
    minLength: 1,
    maxLength: 3,
  });
  fc.assert(
    fc.property(documents, selections, (source, picks) => {
      const { tree } = parse(source);
      const characters = [...source];
      const offset = (index: number) => encodeUtf8(characters.slice(0, index).join("")).length;
      const spans = picks.map(([at, length]) => ({
        start: offset(at % characters.length),
        end: offset((at % characters.length) + length),
      }));
      refactoringsAt(tree, spans[0]);
      for (const operation of REFACTORING_NAMES) {
        try {
          const result = parse(applyEdits(tree.text, refactor(tree, spans, { operation, values: ["w", "]]"] })));
          expect(result.isWellFormed, `${operation}: ${result.text.toString()}`).toBe(true);
        } catch (error) {
          if (!(error instanceof EditRefusal)) throw error;
        }
      }
    }),
    { seed: 7, numRuns: 100 },
  );
});
