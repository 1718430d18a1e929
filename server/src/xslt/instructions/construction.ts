/** XSLT 1.0 §7: the instructions that make new nodes. */
import { splitQName } from "../../datatypes/values/qname";
import { splitList } from "../../datatypes/values/white-space";
import { XML_NAMESPACE, XMLNS_NAMESPACE } from "../../syntax/names";
import { isNCName } from "../../syntax/text/characters";
import { nameSpan } from "../../syntax/tree/spans";
import { quoted } from "../../xpath/errors";
import { type MarkupName, type NamespaceBinding, NOTHING } from "../../xpath/serialization/events";
import { UNSUPPORTED, XsltError } from "../errors";
import { andThen, type Instruction, sequenceOf, type Work } from "../execution";
import { compileValueTemplate } from "../expression";
import type { Frame } from "../frame";
import { markupName } from "../result/result-writer";
import { type SourceText, sourceTextOf } from "../source-text";
import { StyleElement } from "../stylesheet/element";
import type { Site } from "../stylesheet/site";
import { STANDARD_ATTRIBUTES, XSLT } from "../stylesheet/vocabulary";
import { enter } from "./templates";
import { compileString } from "./values";

const USE_SETS = "use-attribute-sets";

export function compileLiteralText(site: Site, source: SourceText, isRaw = false): Instruction {
  const text = site.element.surroundings.expandsText ? compileValueTemplate(source, site.scope) : () => source.text;
  return (frame) => void frame.execution.output.text(text(frame), isRaw);
}

export function compileText(site: Site): Instruction {
  const { element } = site;
  const content = element
    .content()
    .map((child) =>
      child instanceof StyleElement ? child.fail("XTSE0010", `${element.tag} can hold only text.`) : child,
    );
  const source = content.at(0) ?? { text: "", place: () => element.place() };
  return compileLiteralText(site, source, element.flag("disable-output-escaping"));
}

export function compileValueOf(site: Site): Instruction {
  const { element } = site;
  if (!element.isModern) element.required("select");
  const [value, isRaw] = [compileString(site, ""), element.flag("disable-output-escaping")];
  return (frame) => value(frame, (text) => frame.execution.output.text(text, isRaw));
}

export function compileComment(site: Site): Instruction {
  const value = compileString(site, " ");
  return (frame) => value(frame, (text) => frame.execution.output.comment(text.replace(/-(?=-|$)/g, "- ")));
}

export function compileInstruction(site: Site): Instruction {
  const [name, value] = [site.valueTemplate("name"), compileString(site, " ")];
  return (frame) => {
    const target = name(frame).trim();
    if (!isNCName(target) || target.toLowerCase() === "xml") {
      site.element.fail("XTDE0890", `${quoted(target)} cannot name a processing instruction.`, "name");
    }
    return value(frame, (text) =>
      frame.execution.output.instruction(target, text.replaceAll("?>", "? >").replace(/^[ \t\r\n]+/, "")),
    );
  };
}

function writeElement(
  frame: Frame,
  name: MarkupName,
  namespaces: readonly NamespaceBinding[],
  content: Instruction,
): Work | undefined {
  const { output } = frame.execution;
  output.startElement(name, namespaces);
  return andThen(content(frame), () => output.endElement());
}

export function compileLiteralElement(site: Site): Instruction {
  const { element, declarations } = site;
  const { tree, surroundings } = element;
  const aliased = (name: MarkupName): MarkupName => {
    const alias = declarations.aliases.get(name.uri);
    return alias ? markupName(alias[0], name.local, alias[1]) : name;
  };
  const omitted = [XSLT, XML_NAMESPACE, ...(surroundings.excluded ?? []), ...(surroundings.extensions ?? [])];
  const kept = [...surroundings.namespaces].filter(([, uri]) => !omitted.includes(uri));
  const namespaces = [...new Map(kept.map((binding) => declarations.aliases.get(binding[1]) ?? binding))];
  const attributes = tree.attributes(element.id).flatMap((attribute): Instruction[] => {
    const written = tree.name(attribute);
    if (written.uri === XSLT) {
      if (written.local === USE_SETS || STANDARD_ATTRIBUTES.includes(written.local)) return [];
      const place = { file: tree, ...nameSpan(tree, attribute) };
      throw new XsltError(UNSUPPORTED, `The attribute ${written.qualified} is not supported.`, place);
    }
    const name = written.uri === "" ? written : aliased(written);
    const value = compileValueTemplate(sourceTextOf(tree, attribute), site.scope);
    return [(frame) => void frame.execution.output.attribute(name, value(frame))];
  });
  const name = aliased(element.name);
  const content = sequenceOf([...compileAttributeSets(site, XSLT), ...attributes, site.body()]);
  return (frame) => writeElement(frame, name, namespaces, content);
}

export function compileElement(site: Site): Instruction {
  const name = compileName(site, site.element.surroundings.namespaces.get("") ?? "");
  const content = sequenceOf([...compileAttributeSets(site), site.body()]);
  return (frame) => writeElement(frame, name(frame), NOTHING, content);
}

export function compileAttribute(site: Site): Instruction {
  const { element } = site;
  const [nameIn, value] = [compileName(site, ""), compileString(site, "")];
  return (frame) => {
    const name = nameIn(frame);
    if (name.qualified === "xmlns") element.fail("XTDE0855", "An attribute cannot be named xmlns.", "name");
    return value(frame, (text) => {
      if (acceptsAttribute(frame, element)) frame.execution.output.attribute(name, text);
    });
  };
}

/** Whether an attribute or a namespace can be written now. XSLT 1.0 §7.1.3 allows to ignore one that has no element. */
export function acceptsAttribute({ execution }: Frame, element: StyleElement): boolean {
  const { output } = execution;
  if (output.isInStartTag) return true;
  if (output.isInElement) element.fail("XTDE0410", "An attribute must be added before the children of its element.");
  if (output.sequence) element.fail(UNSUPPORTED, "An attribute that belongs to no element is not supported.");
  if (element.isModern) element.fail("XTDE0420", "There is no element to add the attribute to.");
  execution.warn("There is no element to add the attribute to, so it is left out.", element.place());
  return false;
}

function compileName(site: Site, defaultUri: string): (frame: Frame) => MarkupName {
  const { element } = site;
  const [name, namespace] = [site.valueTemplate("name"), site.optionalValueTemplate("namespace")];
  return (frame) => {
    const text = name(frame).trim();
    const { prefix, local } = splitQName(text) ?? element.fail("XTDE0820", `${quoted(text)} is not a name.`, "name");
    const uri = namespace?.(frame) ?? (prefix === "" ? defaultUri : element.namespaceOf(prefix, "name"));
    if (uri === XMLNS_NAMESPACE) element.fail("XTDE0835", "No name can be in the xmlns namespace.", "namespace");
    const isDropped = uri === "" || prefix === "xml" || prefix === "xmlns";
    return markupName(uri === XML_NAMESPACE ? "xml" : isDropped ? "" : prefix, local, uri);
  };
}

/** XSLT 1.0 §7.1.4. A set sees no local variables. */
export function compileAttributeSets({ element, declarations }: Site, uri = ""): Instruction[] {
  return splitList(element.attribute(USE_SETS, uri) ?? "").map((word) => {
    const parts = declarations.attributeSets.get(element.expandedName(USE_SETS, word));
    if (!parts)
      throw new XsltError("XTSE0710", `There is no attribute set named ${word}.`, element.place(USE_SETS, uri));
    return function* (caller) {
      const frame = enter(caller, undefined, element);
      for (const part of parts) yield part(frame);
    };
  });
}
