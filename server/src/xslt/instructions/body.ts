import { nearMiss } from "../../datatypes/nearest";
import { UNSUPPORTED, XsltError } from "../errors";
import { andThen, type Instruction, sequenceOf } from "../execution";
import { StyleElement } from "../stylesheet/element";
import type { Content, Site } from "../stylesheet/site";
import { ATTRIBUTES, type INSTRUCTIONS, isInstruction, LATER_ELEMENTS } from "../stylesheet/vocabulary";
import * as construction from "./construction";
import * as control from "./control";
import * as copying from "./copying";
import { compileNumber } from "./number";
import * as templates from "./templates";
import { compileVariable } from "./values";

const COMPILERS: Record<(typeof INSTRUCTIONS)[number], (site: Site) => Instruction> = {
  "apply-imports": templates.compileApplyImports,
  "apply-templates": templates.compileApplyTemplates,
  attribute: construction.compileAttribute,
  "call-template": templates.compileCallTemplate,
  choose: control.compileChoose,
  comment: construction.compileComment,
  copy: copying.compileCopy,
  "copy-of": copying.compileCopyOf,
  element: construction.compileElement,
  fallback: () => () => undefined,
  "for-each": control.compileForEach,
  if: control.compileIf,
  message: control.compileMessage,
  number: compileNumber,
  "processing-instruction": construction.compileInstruction,
  sequence: copying.compileSequenceInstruction,
  text: construction.compileText,
  "value-of": construction.compileValueOf,
  variable: compileVariable,
};

/** XSLT's "template", or "sequence constructor". */
export function compileBody(site: Site, content: Content): Instruction {
  let { locals } = site;
  const body = sequenceOf(
    content.map((child) => {
      if (!(child instanceof StyleElement))
        return construction.compileLiteralText(site.at(site.element, locals), child);
      const instruction = compileInstruction(site.at(child, locals));
      if (child.xslName === "variable") locals = [...locals, child.expandedName("name")];
      return instruction;
    }),
  );
  if (locals === site.locals) return body;
  return (frame) => {
    const outer = frame.locals;
    return andThen(body(frame), () => (frame.locals = outer));
  };
}

function compileInstruction(site: Site): Instruction {
  const { element } = site;
  const { xslName, name, surroundings } = element;
  if (xslName === "") {
    if (!surroundings.extensions?.includes(name.uri)) return construction.compileLiteralElement(site);
    const reason = /^(document|output|write)$/.test(name.local)
      ? ": a transformation has one result, and writes no files"
      : "";
    const message = `The extension element ${element.tag} is not available${reason}.`;
    return compileFallback(site, new XsltError(UNSUPPORTED, message, element.place()));
  }
  if (isInstruction(xslName, element.isModern)) {
    element.checkAttributes();
    return COMPILERS[xslName](site);
  }
  const error = unknownElement(element, Object.keys(COMPILERS), "here");
  const mayExist = error.code === UNSUPPORTED || (surroundings.version !== 1 && !ATTRIBUTES.has(xslName));
  if (!mayExist) throw error;
  return compileFallback(site, error);
}

/** XSLT 1.0 §15: what is lacking is an error only if it is reached, as `element-available()` may guard it. */
function compileFallback(site: Site, error: XsltError): Instruction {
  const fallbacks = site.element
    .content()
    .filter((child) => child instanceof StyleElement && child.xslName === "fallback");
  if (fallbacks.length > 0) return sequenceOf(fallbacks.map((child) => site.at(child as StyleElement).body()));
  return () => {
    throw error;
  };
}

/** Why an XSLT element cannot be used where only those of `allowed` can. */
export function unknownElement(element: StyleElement, allowed: readonly string[], where: string): XsltError {
  const { xslName, tag } = element;
  const error = (code: string, message: string): XsltError => new XsltError(code, message, element.place());
  const isImplemented = ATTRIBUTES.has(xslName);
  if (LATER_ELEMENTS.includes(xslName) && !(isImplemented && element.isModern)) {
    const cause = isImplemented
      ? 'needs version="2.0" or later on the stylesheet'
      : "is XSLT 2.0 or 3.0, and is not supported";
    return error(UNSUPPORTED, `${tag} ${cause}.`);
  }
  if (isImplemented) return error("XTSE0010", `${tag} is not allowed ${where}.`);
  const near = nearMiss(xslName, allowed);
  return error("XTSE0010", `There is no ${tag} in XSLT.${near ? ` Did you mean ${near}?` : ""}`);
}
