import { splitList } from "../../datatypes/values/white-space";
import type { Tree } from "../../syntax/tree/tree";
import { quoted } from "../../xpath/errors";
import { type Instruction, sequenceOf } from "../execution";
import type { KeyUse } from "../functions/keys";
import { compileBody, unknownElement } from "../instructions/body";
import { compileAttributeSets } from "../instructions/construction";
import { writeItems } from "../instructions/copying";
import {
  type Parameter,
  compileParameter,
  compileSequence,
  compileType,
  evaluate,
  splitLeading,
} from "../instructions/values";
import { Pattern } from "../pattern";
import type { OutputDefinition } from "../result/serializer";
import { Declarations } from "./declarations";
import type { StyleElement } from "./element";
import type { Modules, TopLevel } from "./modules";
import { readDecimalFormat, readOutput } from "./output";
import { Site } from "./site";
import { declareFunction } from "./user-functions";
import { compileStripping } from "./white-space";

const DECLARATIONS = splitList(
  "attribute-set decimal-format function key namespace-alias output param preserve-space strip-space template variable",
);

export interface Global extends Parameter {
  readonly element: StyleElement;
}

/** A compiled stylesheet. */
export class Program {
  readonly declarations: Declarations;
  readonly globals = new Map<string, Global>();
  readonly output: OutputDefinition;
  readonly strip: (tree: Tree) => Tree;
  /** Where a fault of the output is reported. */
  readonly outputElement: StyleElement;

  constructor(private readonly modules: Modules) {
    for (const each of modules.topLevel) if (!each.isSimplified) checkDeclaration(each.element);
    const variables = winners(this.named("variable", "param"), "XTSE0630", "variable or parameter");
    this.declarations = new Declarations(variables);
    const outputs = this.named("output").map(({ element }) => element);
    this.output = readOutput(outputs, modules.root.isModern);
    this.outputElement = outputs.at(-1) ?? modules.root;
    this.strip = compileStripping(this.named("strip-space", "preserve-space"));
    this.declareNames();
    compileKeysAndFunctions(this.named("key", "function").map(({ element }) => this.site(element)));
    for (const [name, { element }] of variables)
      this.globals.set(name, { ...compileParameter(this.site(element)), element });
    this.compileAttributeSets();
    for (const each of modules.topLevel)
      if (each.isSimplified || each.element.xslName === "template") this.compileTemplate(each);
  }

  private named(...names: string[]): TopLevel[] {
    return this.modules.topLevel.filter(({ element }) => names.includes(element.xslName));
  }

  private site(element: StyleElement): Site {
    return new Site(element, this.declarations, compileBody);
  }

  private declareNames(): void {
    const { templates, attributeSets, decimalFormats, aliases } = this.declarations;
    const namedTemplates = this.named("template").filter(({ element }) => element.has("name"));
    for (const name of winners(namedTemplates, "XTSE0660", "template").keys())
      templates.set(name, { body: () => undefined });
    for (const { element } of this.named("attribute-set")) attributeSets.set(element.expandedName("name"), []);
    for (const { element } of this.named("decimal-format")) {
      const name = element.has("name") ? element.expandedName("name") : "";
      decimalFormats.set(name, { ...decimalFormats.get(name), ...readDecimalFormat(element) });
    }
    for (const { element } of this.named("namespace-alias")) {
      const [from, to] = ["stylesheet-prefix", "result-prefix"].map((name) => element.required(name).text.trim());
      const binding = [to === "#default" ? "" : to, element.namespaceOf(to, "result-prefix")] as const;
      aliases.set(element.namespaceOf(from, "stylesheet-prefix"), binding);
    }
  }

  private compileAttributeSets(): void {
    const uses = new Map<string, string[]>();
    for (const { element } of this.named("attribute-set")) {
      const [site, name] = [this.site(element), element.expandedName("name")];
      const used = splitList(element.attribute("use-attribute-sets") ?? "");
      uses.set(name, [
        ...(uses.get(name) ?? []),
        ...used.map((word) => element.expandedName("use-attribute-sets", word)),
      ]);
      const reached = new Set(uses.get(name));
      for (const each of reached) for (const next of uses.get(each) ?? []) reached.add(next);
      if (reached.has(name)) element.fail("XTSE0720", `The attribute set ${name} uses itself.`, "use-attribute-sets");
      const parts = [...compileAttributeSets(site), site.body(element.elements(["attribute"]))];
      this.declarations.attributeSets.get(name)!.push(...parts);
    }
  }

  private compileTemplate({ element, precedence, lowestImported, isSimplified }: TopLevel): void {
    const site = this.site(element);
    const { rules, templates } = this.declarations;
    const addRules = ({ branches }: Pattern, body: Instruction, modes: string[], priority?: number): void => {
      for (const branch of branches) {
        rules.add({ branch, body, modes, priority: priority ?? branch.priority, precedence, lowestImported });
      }
    };
    if (isSimplified)
      return addRules(new Pattern({ text: "/", place: () => element.place() }, site.scope), site.body([element]), [""]);
    const body = compileTemplateBody(site);
    // Those of lower precedence come first, so the last body stays.
    if (element.has("name")) templates.get(element.expandedName("name"))!.body = body;
    if (element.has("match")) addRules(site.pattern("match"), body, modesOf(element), priorityOf(element));
    else if (!element.has("name")) element.fail("XTSE0500", `${element.tag} needs the attribute match or name.`);
  }
}

/** The sites are `xsl:key` and `xsl:function` elements, which may use each other. */
export function compileKeysAndFunctions(sites: readonly Site[]): void {
  const bodies = sites.filter(({ element }) => element.xslName === "function").map(declareFunction);
  for (const site of sites.filter(({ element }) => element.xslName === "key")) {
    site.declarations.keys.add(site.element.expandedName("name"), site.pattern("match"), keyUseOf(site));
  }
  for (const compile of bodies) compile();
}

function keyUseOf(site: Site): KeyUse {
  const { element } = site;
  const content = element.content();
  if (content.length === 0) return site.expression("use");
  if (element.has("use")) element.fail("XTSE1205", `${element.tag} cannot have both the attribute use and content.`);
  const values = compileSequence(site, content, (items) => items);
  return {
    isVersion1: !element.isModern,
    map: (frame, convert) => convert(evaluate(values, frame), frame.execution.run),
  };
}

export function checkDeclaration(element: StyleElement): void {
  const { xslName, name } = element;
  if (name.uri === "") element.fail("XTSE0130", `${element.tag} needs a namespace, or belongs in a template.`);
  if (xslName === "") return;
  if (!DECLARATIONS.includes(xslName) || (xslName === "function" && !element.isModern)) {
    throw unknownElement(element, DECLARATIONS, "at the top of a stylesheet");
  }
  element.checkAttributes();
}

/** By name, the declaration of the highest precedence, of which there must be only one. */
function winners(declarations: readonly TopLevel[], code: string, noun: string): Map<string, TopLevel> {
  const found = new Map<string, TopLevel>();
  const clashes = new Map<string, StyleElement>();
  for (const each of declarations) {
    const name = each.element.expandedName("name");
    if (found.get(name)?.precedence === each.precedence) clashes.set(name, each.element);
    else clashes.delete(name);
    found.set(name, each);
  }
  for (const [name, element] of clashes) element.fail(code, `There is already a ${noun} named ${name}.`, "name");
  return found;
}

function compileTemplateBody(site: Site): Instruction {
  const [parameters, content] = splitLeading(site.element, "param");
  let locals: readonly string[] = [];
  const instructions = parameters.map((element): Instruction => {
    const { name, receive } = compileParameter(site.at(element, locals));
    if (locals.includes(name)) element.fail("XTSE0580", `Two parameters are named $${name}.`, "name");
    locals = [...locals, name];
    return (frame) => receive(frame, frame.passed, (value) => frame.bind(name, value));
  });
  const inner = site.at(site.element, locals);
  if (!site.element.has("as")) return sequenceOf([...instructions, inner.body(content)]);
  const value = compileSequence(inner, content, compileType(site, "The template's result"));
  return sequenceOf([...instructions, (frame) => value(frame, (items) => writeItems(items, frame, site.element))]);
}

function modesOf(element: StyleElement): string[] {
  if (!element.has("mode")) return [""];
  if (!element.isModern) return [element.expandedName("mode")];
  return splitList(element.required("mode").text).map((word) =>
    word === "#all" ? word : word === "#default" || word === "#unnamed" ? "" : element.expandedName("mode", word),
  );
}

function priorityOf(element: StyleElement): number | undefined {
  const text = element.attribute("priority");
  if (text === undefined) return undefined;
  if (!/^\s*[-+]?(\d+\.?\d*|\.\d+)\s*$/.test(text))
    element.fail("XTSE0530", `${quoted(text)} is not a number.`, "priority");
  return Number(text);
}
