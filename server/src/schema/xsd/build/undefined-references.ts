/** Says why a reference finds nothing, once for each cause. */
import { builtinType, builtinTypeNames } from "../../../datatypes/builtin-types";
import { XSD_NAMESPACE } from "../../../datatypes/builtins";
import { nearMiss } from "../../../datatypes/nearest";
import type { Place } from "../../../syntax/problem";
import type { DeclaredName } from "../../grammar";
import type { Assembly } from "../documents/assembly";
import type { SchemaNode } from "../documents/schema-node";
import { namespaceWords, type XsdName } from "../names";

export interface Reference {
  /** `type`, `attribute group`. */
  readonly what: string;
  readonly text: string;
  readonly name: XsdName;
  readonly node: SchemaNode;
  readonly place: Place;
}

/** Looking for a near miss among thousands of names is slow, and past this many faults they are not misspellings. */
const HINTED_FAULTS = 50;
/** A file that lacks this many definitions of its own namespace is not just unfinished. */
const SIGNS_OF_A_PART = 3;

export class UndefinedReferences {
  /** Those that another file might define. */
  private readonly unexplained: Reference[] = [];
  private count = 0;

  constructor(private readonly assembly: Assembly) {}

  add(reference: Reference, known: Iterable<XsdName>): void {
    const { what, text, name, node, place } = reference;
    const { dead, definitions, faults } = this.assembly;
    const culprits = dead.filter(({ namespace }) => namespace === name.uri);
    if (what === "type" && name.uri === XSD_NAMESPACE && builtinType(name.local, "1.1")) {
      faults.wantsVersion11 = true;
      node.report("undefined-component", `The type ${text} needs XSD 1.1.`, place);
    } else if (culprits.length > 0) {
      // One of the dead references answers for all that is missing of a namespace.
      const nearest = culprits.find((each) => each.node.document === node.document) ?? culprits[0];
      if (!culprits.some(({ needed }) => needed)) nearest.needed = `the ${what} ${text}`;
    } else if (!definitions.refusedNames.has(name.local)) {
      const hint = this.count++ < HINTED_FAULTS ? this.hint(reference, known) : undefined;
      if (hint) node.report("undefined-component", `There is no ${what} ${text}${hint}`, place);
      else this.unexplained.push(reference);
    }
  }

  /** If the files `mayBePart` of a larger schema and look it, what they expect of the rest is one warning. */
  report(mayBePart: boolean): void {
    const { definitions, faults } = this.assembly;
    const own = this.unexplained.filter(({ name, node }) => name.uri === node.document.targetNamespace);
    const names = [...new Set(own.map(({ text }) => text))];
    const isPart = mayBePart && names.length >= SIGNS_OF_A_PART && definitions.in("element").size === 0;
    if (isPart) {
      const message = `This file seems to be part of a larger schema: it declares no global element, and uses ${names.length} definitions that it lacks, such as ${names[0]} and ${names[1]}. To have those checked, validate the schema that includes it.`;
      faults.add({ ...own[0].place, severity: "warning", source: "xsd", code: "partial-schema", message }, false);
    }
    for (const { what, text, name, node, place } of this.unexplained) {
      const isOwn = name.uri === node.document.targetNamespace;
      if (isOwn && isPart) continue;
      const advice = ` If another file defines it, add an ${node.tagOf(isOwn ? "include" : "import")} of that file.`;
      node.report(
        "undefined-component",
        `There is no ${what} ${text}.${name.uri === XSD_NAMESPACE ? "" : advice}`,
        place,
      );
    }
  }

  private hint({ what, text, name, node }: Reference, defined: Iterable<XsdName>): string | undefined {
    const builtins = what === "type" ? ["anyType", ...builtinTypeNames(this.assembly.version)] : [];
    const known: Required<DeclaredName>[] = [...defined, ...builtins.map((local) => ({ uri: XSD_NAMESPACE, local }))];
    const namesake = known.find(({ local }) => local === name.local);
    // With a prefix, `my:string` is meant as it is written.
    if (namesake && !(namesake.uri === XSD_NAMESPACE && text.includes(":"))) {
      const prefix = [...node.prefixes].find(([, uri]) => uri === namesake.uri)?.[0];
      const advice = prefix
        ? `Did you mean ${prefix}:${name.local}?`
        : `There is one in ${namespaceWords(namesake.uri)}.`;
      return ` in ${namespaceWords(name.uri)}. ${advice}`;
    }
    const meant = nearMiss(
      name.local,
      known.filter(({ uri }) => uri === name.uri).map(({ local }) => local),
    );
    return meant && `. Did you mean ${text.slice(0, text.indexOf(":") + 1)}${meant}?`;
  }
}
