import fc from "fast-check";
import { expect, test } from "vitest";
import {
  alteredDefaultFilters,
  Document,
  type LeafNode,
  newCommentNode,
  newTagNode,
  type NodeBase,
  tag,
  TagNode,
} from "../../server/src/library/api";
import { Kind } from "../../server/src/syntax/tree/node";
import { compileSelector, compileXPath, NodeItem, stringValue } from "../../server/src/xpath/engine";
import { parse } from "../../server/src/syntax/document";
import { queryNames } from "../../server/src/xpath/query/query";
import { clark, Plain, readPlain } from "./plain-dom";

const WIDE = Array.from({ length: 70 }, (_, n) => (n % 9 === 0 ? `<b n='${n}'>${n}</b>` : `<a  n="${n % 4}"/>`)).join(
  " ",
);
const DOCUMENTS = [
  `<?xml version="1.0"?>\r\n<!-- head -->\r\n<r xmlns="urn:d" xmlns:p='urn:p'>\r\n  <a n = '1' p:n="&#x32;" >x &amp; y<![CDATA[<]]>]]</a >\r\n  <p:b xmlns:p="urn:q"><p:a n="2" /><?go  now?>></p:b><b xmlns=""><a>1</a><!--c--></b>\r\n</r>\r\n`,
  `<!DOCTYPE r [<!ENTITY t "text"><!ENTITY m "1<b n='0'>&t;</b>2">]><r><a n="&t;">&t;</a>-&m;-<b><a/>&m;</b></r>`,
  `<r>${WIDE}<c><a><a><b/>deep</a></a></c></r>`,
];
const URIS = [undefined, "urn:d", "urn:p", "urn:new"];
const NAMES = ["a", "b", "c"];
const TEXTS = ["1", "]]", ">", "<&\"'", "\r\n\t", "é😀", " "];

const QUERIES = [
  ...[
    "*",
    "a[1]",
    "a[last()]",
    "*[2]/*",
    "../@n",
    "../b[2]",
    "..",
    "ancestor::*[2]",
    "/*/*[3]",
    "@*",
    ".//a",
    "(.//a)[2]",
  ],
  ...["following-sibling::*[1]", "preceding-sibling::a[@n = '1'][1]", "following::a[1]", "preceding::*[2]", "(//b)[1]"],
  ...[
    "*[not(*)][last()]",
    "a[position() < 3][last()]",
    "count(../*)",
    "string(.)",
    "string(../*[1])",
    "name(*[last()])",
  ],
  ...[
    "*[following-sibling::b]",
    "not(preceding-sibling::*)",
    "*[. = '1']",
    ".//*[../@n]",
    ".//b/ancestor::*",
    "(a | b)[2]",
  ],
  ...[
    "for $x in * return $x/*[1]",
    "let $n := @n return ../*[@n = $n][2]",
    "reverse(*)[1]/..",
    "../*[normalize-space()][1]",
  ],
  ...[
    "(preceding-sibling::*)[1]",
    "descendant::*[*][1]",
    "* except a[1]",
    "@n/following::*[1]",
    "comment()",
    "//a[@n][2]",
  ],
  ...[
    "*[lang('en') or a]/a[1]",
    "if (a) then b[1] else ..",
    "following-sibling::*[1]/following-sibling::*[b]",
    "root()/*",
  ],
];
const SELECTORS = [
  "a",
  ":scope > :first-child",
  ":scope + *",
  ":scope > a:nth-last-of-type(2)",
  "b ~ a:empty",
  ":scope > :has(a)",
];

/** The library and a plain DOM, side by side. */
class Pair {
  readonly document: Document;
  readonly root: Plain;
  readonly twins = new Map<Plain, NodeBase>();
  readonly loose: Plain[] = [];

  constructor(text: string) {
    this.document = Document.parse(text);
    this.root = readPlain(text);
  }

  /** Goes by the index, so that only the nodes on the way are touched. */
  twin(plain: Plain): NodeBase {
    const found = plain.parent
      ? this.twin(plain.parent).xpath<NodeBase>(`node()[${plain.index + 1}]`).first!
      : (this.twins.get(plain) ?? this.document.root);
    expect(this.twins.get(plain) ?? found).toBe(found);
    this.twins.set(plain, found);
    return found;
  }

  content(choice: number, place: Plain, model: Plain): [Plain, Parameters<NodeBase["replaceWith"]>[0]] {
    const name = pick(NAMES, choice >> 3);
    const text = pick(TEXTS, choice >> 3);
    const free = this.loose.findIndex((each) => !place.lineage().includes(each));
    if (choice % 8 > 4 && free >= 0) {
      const [plain] = this.loose.splice(free, 1);
      return [plain, this.twins.get(plain)!];
    }
    if (choice % 4 === 0) return [new Plain(Kind.Text, "", text), text];
    if (choice % 4 === 1) return [new Plain(Kind.Comment, "", name), newCommentNode(name)];
    const namespace = choice % 4 === 2 ? /^\{(.*)\}/.exec(model.name)?.[1] : pick(URIS, choice >> 5);
    const plain = new Plain(Kind.Element, clark(namespace, name));
    plain.attributes.set("n", text);
    plain.insert(0, new Plain(Kind.Text, "", text));
    const parts = { namespace, attributes: { n: text }, children: [text] };
    return [plain, choice % 4 === 2 ? tag(name, { n: text }, text) : newTagNode(name, parts)];
  }

  step([operation, target, choice]: number[]) {
    const plain = pick(
      [this.root, ...this.loose].flatMap((top) => top.all()),
      target,
    );
    const node = this.twin(plain);
    if (operation < 5) this.restructure(operation, plain, node, choice);
    else if (operation === 5) this.keep(plain.copy(), node.clone({ deep: true }));
    else if (node instanceof TagNode) this.changeTag(operation, plain, node, choice);
    else {
      (node as LeafNode).content = plain.value = plain.kind === Kind.Text ? pick(TEXTS, choice) : pick(NAMES, choice);
      plain.touch();
    }
  }

  keep(plain: Plain, node: NodeBase) {
    this.twins.set(plain, node);
    this.loose.push(plain);
  }

  restructure(operation: number, plain: Plain, node: NodeBase, choice: number) {
    const { parent } = plain;
    if (!parent) return;
    if (operation <= 2) {
      const [added, content] = this.content(choice, parent, plain.kind === Kind.Element ? plain : parent);
      parent.insert(plain.index + (operation === 0 ? 1 : 0), added);
      if (operation === 0) node.addFollowingSiblings(content);
      else if (operation === 1) node.addPrecedingSiblings(content);
      else node.replaceWith(content);
      if (operation < 2) return;
    } else {
      node.detach({ retainChildNodes: operation === 4 });
      for (const child of operation === 4 ? [...plain.children] : []) {
        child.remove();
        parent.insert(plain.index, child);
      }
    }
    plain.remove();
    this.keep(plain, node);
  }

  changeTag(operation: number, plain: Plain, node: TagNode, choice: number) {
    const name = clark(pick(URIS, choice), pick(["n", "m"], choice >> 2));
    if (operation <= 7) {
      const [added, content] = this.content(choice, plain, plain);
      const index = (choice >> 7) % (plain.children.length + 1);
      plain.insert(index, added);
      alteredDefaultFilters([], () => node.insertChildren(index, content));
    } else if (operation === 8) {
      node.localName = pick(NAMES, choice);
      node.namespace = pick(URIS, choice >> 2);
      plain.name = clark(pick(URIS, choice >> 2), pick(NAMES, choice));
      for (const child of plain.children) child.source = undefined;
    } else if (name.startsWith(`{${node.namespaces[""]}}`)) return;
    else if (operation === 9) {
      node.attributes.set(name, pick(TEXTS, choice >> 3));
      plain.attributes.set(name, pick(TEXTS, choice >> 3));
    } else expect(node.attributes.delete(name)).toBe(plain.attributes.delete(name));
    plain.touch();
  }
}

function pick<Each>(items: readonly Each[], choice: number): Each {
  return items[choice % items.length];
}

const number = fc.noBias(fc.nat(100_000));
const steps = fc.array(fc.tuple(fc.noBias(fc.nat(10)), number, number), { maxLength: 25, size: "max" });
const runs = (count: number) => ({ seed: 7, numRuns: count * Number(process.env.XYLEM_TEST_EFFORT ?? 1) });

test("random operations agree with a plain DOM, and leave what they do not touch as it was", () => {
  const property = fc.property(fc.constantFrom(...DOCUMENTS), steps, (text, operations) => {
    const pair = new Pair(text);
    for (const operation of operations) pair.step(operation);
    const written = String(pair.document);
    expect(readPlain(written).describe()).toBe(pair.root.describe());
    expect(String(pair.document.clone())).toBe(written);
    expect(written.slice(0, text.indexOf("<r"))).toBe(text.slice(0, text.indexOf("<r")));
    let at = 0;
    for (const { source } of pair.root.all().filter((each) => each.source && !each.parent?.source)) {
      // One that was moved with its parent is out of order, and the search starts again.
      at = Math.max(written.indexOf(source!, at), written.indexOf(source!));
      expect(at, `${source} in ${written}`).not.toBe(-1);
    }
    for (const plain of pair.loose.filter(({ kind }) => kind === Kind.Element)) {
      expect(readPlain(String(pair.twin(plain))).describe()).toBe(plain.describe());
    }
    for (const plain of pair.root.all().filter((_, index) => index % 7 === 0)) {
      const node = pair.twin(plain);
      expect(pair.document.xpath(node.locationPath).map((each) => each === node)).toEqual([true]);
      expect(alteredDefaultFilters([], () => node.index)).toBe(plain.parent && plain.index);
    }
  });
  fc.assert(property, runs(120));
}, 120_000);

test("a query on a changed tree finds what it finds in the written document", () => {
  const namespaces = { d: "urn:d", p: "urn:p" };
  const property = fc.property(fc.constantFrom(...DOCUMENTS), steps, number, (text, operations, target) => {
    const pair = new Pair(text);
    for (const operation of operations) pair.step(operation);
    const { document } = pair;
    const elements = [document.root, ...document.root.iterateDescendants((node) => node instanceof TagNode)];
    const context = pick(elements, target) as TagNode;
    const { tree } = parse(String(document));
    const ids = Array.from(tree.kinds.subarray(0, tree.count).keys()).filter((id) => tree.kind(id) === Kind.Element);
    const item = new NodeItem(tree, pick(ids, target));
    const names = { ...queryNames(tree, {}), defaultNamespaces: defaultsOf(context) };

    for (const query of [...QUERIES, ...SELECTORS]) {
      // A change, so that no flat copy of the whole document is at hand.
      context.appendChildren("x")[0].detach();
      const isCss = SELECTORS.includes(query);
      const found = isCss ? context.cssSelect(query, { namespaces }) : context.xpath<unknown>(query, { namespaces });
      const expected = (isCss ? compileSelector : compileXPath)(query, names).evaluate({ item });
      const actual = [...found].map((each) =>
        each instanceof TagNode
          ? elements.indexOf(each)
          : each === document
            ? "/"
            : String((each as LeafNode).content ?? each),
      );
      const wanted = expected.map((each) => {
        if (!(each instanceof NodeItem) || each.id === 0) return each instanceof NodeItem ? "/" : stringValue(each);
        return each.kind === "element" ? ids.indexOf(each.id) : each.value;
      });
      expect(actual, `${query} at ${context.locationPath} of ${document}`).toEqual(wanted);
    }
  });
  fc.assert(property, runs(30));
}, 120_000);

/** A tree remembers default namespaces that its text no longer declares. */
function defaultsOf({ cell }: TagNode) {
  return [...cell.top.source.declared.defaults, cell.scope.get("")!];
}
