import { expect, test } from "vitest";
import { Document, InvalidOperation, newCommentNode, tag, type TagNode } from "../../server/src/library/api";

const html = (text: string) => Document.parse(text, { html: true });

test.each<[string, string, (node: TagNode) => unknown, string]>([
  [
    "<!doctype html>\n<HTML>\n<P CLASS=a hidden>x&nbsp;</i></HTML>\n",
    "p",
    (p) => p.attributes.set("Class", `"b"`).set("@click", "go"),
    `<!doctype html>\n<HTML>\n<P class="&quot;b&quot;" hidden @click="go">x&nbsp;</i></HTML>\n`,
  ],
  [
    "<ul><li>a<li>b</ul>",
    "ul",
    (ul) => ul.appendChildren(tag("li", "c", tag("br"))),
    "<ul><li>a<li>b</li><li>c<br></li></ul>",
  ],
  ["<ul><li>a<li>b</ul>", "li", (li) => li.appendChildren("<"), "<ul><li>a&lt;<li>b</ul>"],
  ["<p>a <B>b <i>c</i></B> d", "b", (b) => b.detach({ retainChildNodes: true }), "<p>a b <i>c</i> d"],
  ["<p>a <b>b<br/></b> d", "b", (b) => b.detach(), "<p>a  d"],
  ["<div><p>a<p>b</div>", "p", (p) => (p.localName = "h1"), "<div><h1>a</h1><p>b</div>"],
  ["<title>t</title><p>a", "body", (body) => body.attributes.set("id", "b"), `<title>t</title><body id="b"><p>a`],
  [
    "<table><tr><td>a</table>",
    "tbody",
    (body) => body.appendChildren(tag("tr")),
    "<table><tr><td>a</td></tr><tr></tr></table>",
  ],
  ["<b>1<i>2</b>3</i><a href=x>l</a>", "a", (a) => a.attributes.delete("href"), "<b>1<i>2</b>3</i><a>l</a>"],
  ["<script>a</script>", "script", (script) => script.appendChildren(" < b && c"), "<script>a < b && c</script>"],
  ["<svg><g/></svg>", "g", (g) => g.appendChildren(tag("path")), "<svg><g><path></path></g></svg>"],
])("changes only what it must in %s", (before, selector, change, after) => {
  const document = html(before);
  change(document.cssSelect(selector).first!);
  expect(String(document)).toBe(after);
  expect(String(document.clone())).toBe(after);
});

test("what HTML cannot say is refused", () => {
  const cases = [
    ["script", "</SCRIPT><b>"],
    ["br", "text"],
    ["p", tag("div")],
    ["p", newCommentNode("><b>")],
  ] as const;
  for (const [selector, content] of cases) {
    const document = html("<script></script><p><br></p>");
    document.cssSelect(selector).first!.appendChildren(content);
    expect(() => String(document)).toThrow(InvalidOperation);
  }
  expect(() => html("<p>").validate()).toThrow(/is HTML/);
});

test("queries see changes, and nodes move to XML", () => {
  const document = html("<p title=a&amp;b>&eacute;<br>");
  const p = document.cssSelect("p").first!;
  p.appendChildren(tag("i"));
  expect([...document.xpath("//p[i][@title = 'a&b']/string()")]).toEqual(["é"]);
  const xml = Document.parse("<r/>");
  xml.root.appendChildren(p.detach());
  expect(String(xml)).toBe(`<r><p title="a&amp;b">é<br/><i/></p></r>`);
});

const LINKS = `<meta http-equiv=Refresh content="5; URL=next"><style>@import "a.css"; /* url(no) */ p { fill: url( 'b.png' ) }</style>
<a href=' ../c?x=1&amp;y '>c</a><img srcset="d.png 1x, e,f.png 2x" style="mask: url(#g)"><a href=mailto:h@example.org>h</a>`;

test("lists links", () => {
  const links = [...html(LINKS).iterateLinks()];
  expect(links.map(({ url }) => url)).toEqual([
    "next",
    "a.css",
    "b.png",
    "../c?x=1&y",
    "d.png",
    "e,f.png",
    "#g",
    "mailto:h@example.org",
  ]);
  expect([links[5].node.localName, links[5].attribute, links[5].position, links[1].attribute]).toEqual([
    "img",
    "srcset",
    10,
    undefined,
  ]);
});

test("makes links absolute, and rewrites them", () => {
  const document = html(LINKS);
  document.makeLinksAbsolute("https://example.org/1/2/");
  expect(String(document)).toBe(
    LINKS.replace(/next|a\.css|[bd]\.png|e,f/g, "https://example.org/1/2/$&").replace("../", "https://example.org/1/"),
  );

  const based = Document.parse(`<base href=/b/><a href=x>x</a><p style="fill: url(y)">`, {
    url: "https://example.org/page.html",
  });
  based.makeLinksAbsolute();
  based.rewriteLinks((url, { node }) => (node.localName === "base" ? null : `${url})`));
  expect(String(based)).toBe(
    `<base><a href="https://example.org/b/x)">x</a><p style="fill: url(https://example.org/b/y%29)">`,
  );
  expect(() => html(LINKS).makeLinksAbsolute()).toThrow(/base URL/);
});

const FORM = `<form id=f method=post action=/go><input name=who value=Ada><input type=checkbox name=news>
<input type=radio name=size value=s checked><input type=radio name=size value=l>
<select name=city><option>Oslo<option value=ro>Rome</select><select name=tags multiple><option selected>a<option>b</select>
<textarea name=note>
old</textarea><fieldset disabled><input name=off value=1></fieldset><input type=submit name=go></form><input form=f name=__proto__>`;

test("reads and fills forms", () => {
  const document = html(FORM);
  const [form] = document.forms;
  expect([form.method, form.action, form.inputs.length]).toEqual(["POST", "/go", 10]);
  expect(form.fields).toEqual({
    who: "Ada",
    news: false,
    size: "s",
    city: "Oslo",
    tags: ["a"],
    note: "old",
    off: "1",
    ["__proto__"]: "",
  });
  expect(() => form.fill({ who: "Bo", city: "Paris" })).toThrow(/offers: Oslo, ro/);
  expect(() => form.fill({ nope: "" })).toThrow(/no field "nope"/);
  expect(String(document)).toBe(FORM);

  form.fill({ who: `"><b>`, news: true, size: "l", city: "ro", tags: ["a", "b"], note: "\n</textarea>" });
  const submitted = "who=%22%3E%3Cb%3E&news=on&size=l&city=ro&tags=a&tags=b&note=%0A%3C%2Ftextarea%3E&__proto__=";
  expect(String(new URLSearchParams(html(String(document)).forms[0].formValues()))).toBe(submitted);
  expect(String(document)).toContain('<option>Oslo<option value=ro selected="selected">Rome</select>');
});
