import { expect, test } from "vitest";
import { preview } from "../../server/src/features/preview";
import { Query } from "../../server/src/xpath/query/query";
import { withCursors } from "./check";

function previews(text: string, expression: string) {
  return Array.from(new Query(expression).run(withCursors(text).tree), preview);
}

test("shows each kind of item on one line", () => {
  const text = '<a x="1 &amp; 2">\n  <b> two\n lines </b>\n</a>';
  expect(previews(text, "/a, //@x, //b/text(), 1 + 1")).toEqual([
    '<a x="1 &amp; 2"><b> two lines </b></a>',
    'x="1 & 2"',
    "two lines",
    "2",
  ]);
});

test("cuts a long item between characters", () => {
  for (const padding of ["", "x"]) {
    for (const line of previews(`<a>${padding}${"😀".repeat(5000)}</a>`, "/a, /a/text()")) {
      expect(line).toMatch(/^(<a>)?x?(😀){50,60}…$/u);
    }
  }
});
