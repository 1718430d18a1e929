import { describeItem, type Sequence } from "../../xpath/model/items";
import { NodeItem } from "../../xpath/model/node";
import { XsltError } from "../errors";
import type { Instruction, Work } from "../execution";
import type { Expression } from "../expression";
import type { Frame } from "../frame";
import { isYes } from "../stylesheet/element";
import type { Site } from "../stylesheet/site";
import { compileSort } from "./sort";
import { compileString, splitLeading } from "./values";

export function compileIf(site: Site): Instruction {
  const [condition, body] = [site.expression("test"), site.body()];
  return (frame) => (condition.test(frame) ? body(frame) : undefined);
}

export function compileChoose(site: Site): Instruction {
  const { element } = site;
  const children = element.elements(["when", "otherwise"]);
  if (children.at(0)?.xslName !== "when") element.fail("XTSE0010", `${element.tag} must start with an xsl:when.`);
  const branches = children.map((child, index) => {
    const isLast = index === children.length - 1;
    if (child.xslName === "otherwise" && !isLast)
      child.fail("XTSE0010", `${child.tag} must come last in ${element.tag}.`);
    const inner = site.at(child);
    return { condition: child.xslName === "when" ? inner.expression("test") : undefined, body: inner.body() };
  });
  return (frame) => {
    for (const { condition, body } of branches) if (!condition || condition.test(frame)) return body(frame);
    return undefined;
  };
}

export function selectNodes(select: Expression, frame: Frame): readonly NodeItem[] {
  const items = select.items(frame);
  for (const item of items) {
    if (!(item instanceof NodeItem))
      throw new XsltError("XTTE0520", `Expected nodes, but found ${describeItem(item)}.`, select.place);
  }
  return items as readonly NodeItem[];
}

export function compileForEach(site: Site): Instruction {
  const select = site.expression("select");
  const [keys, content] = splitLeading(site.element, "sort");
  const [sort, body] = [compileSort(site, keys), site.body(content)];
  function* loop(items: Sequence, outer: Frame): Work {
    const frame = outer.fork(undefined, 0, items.length);
    for (const item of items) {
      frame.execution.tick();
      frame.item = item;
      frame.position++;
      const work = body(frame);
      if (work) yield work;
    }
  }
  return (frame) => loop(sort(select.isVersion1 ? selectNodes(select, frame) : select.items(frame), frame), frame);
}

export function compileMessage(site: Site): Instruction {
  const { element } = site;
  const content = compileString(site, "");
  const terminate = site.optionalValueTemplate("terminate");
  if (!element.isModern) element.flag("terminate");
  return (frame) =>
    content(frame, (text) => {
      if (terminate && isYes(terminate(frame)))
        element.fail("XTMM9000", text.trim() || "The stylesheet ended the transformation.");
      frame.execution.options.onMessage?.({ kind: "message", text, place: element.place() });
    });
}
