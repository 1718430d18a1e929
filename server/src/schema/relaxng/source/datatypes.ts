/** The datatype libraries: RELAX NG's own, XSD's, and that of DTD compatibility. */
import { builtinType, builtinTypeNames } from "../../../datatypes/builtin-types";
import { XSD_NAMESPACE } from "../../../datatypes/builtins";
import { deriveByRestriction } from "../../../datatypes/derive";
import { listAlternatives, nearMiss } from "../../../datatypes/nearest";
import type { Facet, FacetName, SimpleType } from "../../../datatypes/simple-type";
import type { PrefixResolver } from "../../../datatypes/values/qname";
import type { Place } from "../../../syntax/problem";
import { describeFault } from "../../xsd/messages";
import type { Faults } from "../faults";
import { type PatternNode, unreadable } from "./nodes";

export const XSD_LIBRARY = "http://www.w3.org/2001/XMLSchema-datatypes";
const COMPATIBILITY_LIBRARY = "http://relaxng.org/ns/compatibility/datatypes/1.0";

const SMALL_LIBRARIES = new Map([
  ["", ["string", "token"]],
  [COMPATIBILITY_LIBRARY, ["ID", "IDREF", "IDREFS"]],
]);

const PARAMETERS: readonly FacetName[] = [
  "length",
  "minLength",
  "maxLength",
  "pattern",
  "totalDigits",
  "fractionDigits",
  "minInclusive",
  "minExclusive",
  "maxInclusive",
  "maxExclusive",
];

export interface TypeName {
  readonly library: string;
  readonly name: string;
  readonly place: Place;
}

export interface Parameter {
  readonly name: string;
  readonly value: string;
  readonly place: Place;
}

export class Datatypes {
  /** Generated schemas repeat the same few patterns hundreds of times. */
  private readonly restricted = new Map<string, SimpleType>();

  constructor(private readonly faults: Faults) {}

  data(name: TypeName, parameters: readonly Parameter[], except: PatternNode | undefined): PatternNode {
    const { place } = name;
    const base = this.find(name);
    if (!base) return unreadable(place);
    if (parameters.length === 0) return { kind: "data", type: base, except, place };
    if (name.library !== XSD_LIBRARY) {
      const message = `The type ${name.name} of this library takes no parameters. XSD's type of that name does.`;
      this.faults.error(parameters[0].place, "facet-not-applicable", message);
      return unreadable(place);
    }
    const key = JSON.stringify([name.name, parameters.map((parameter) => [parameter.name, parameter.value])]);
    return { kind: "data", type: this.restricted.get(key) ?? this.restrict(base, parameters, key), except, place };
  }

  value(name: TypeName, text: string, place: Place, prefixes: () => PrefixResolver): PatternNode {
    const type = this.find(name);
    if (!type) return unreadable(place);
    const resolvePrefix = type.usesPrefixes ? prefixes() : undefined;
    const fault = type.check(text, resolvePrefix);
    if (!fault) return { kind: "value", type, text, key: type.key(text, resolvePrefix), resolvePrefix, place };
    this.faults.error(place, fault.code, describeFault(fault, "value"));
    return unreadable(place);
  }

  private find({ library, name, place }: TypeName): SimpleType | undefined {
    const listed = SMALL_LIBRARIES.get(library);
    if (!listed && library !== XSD_LIBRARY) {
      const advice = library.startsWith(XSD_NAMESPACE) ? "Write" : "XSD's types are in";
      const message = `The datatype library "${library}" is not known. ${advice} "${XSD_LIBRARY}".`;
      this.faults.error(place, "unknown-library", message);
      return undefined;
    }
    const xsdType = builtinType(name, "1.0") ?? builtinType(name, "1.1");
    if (xsdType && (listed?.includes(name) ?? true)) return xsdType;
    const meant = nearMiss(name, listed ?? builtinTypeNames("1.1"));
    let advice = meant ? ` Did you mean ${meant}?` : "";
    if (listed && !meant) advice = ` Expected ${listAlternatives(listed)}.`;
    if (xsdType) advice = ` For XSD's type, add datatypeLibrary="${XSD_LIBRARY}".`;
    this.faults.error(place, "undefined-component", `There is no type ${name} in this datatype library.${advice}`);
    return undefined;
  }

  /** A value must match every `pattern` parameter, so each is a restriction of its own. */
  private restrict(base: SimpleType, parameters: readonly Parameter[], key: string): SimpleType {
    const places = new Map<Facet | undefined, Place>();
    const facets = parameters.flatMap((parameter) => {
      const name = this.facetName(parameter);
      const facet = name && { name, value: parameter.value };
      places.set(facet, parameter.place);
      return facet ?? [];
    });
    const patterns = facets.filter(({ name }) => name === "pattern");
    let type = base;
    let isSound = facets.length === parameters.length;
    for (const step of [facets.filter(({ name }) => name !== "pattern"), ...patterns.map((facet) => [facet])]) {
      const derivation = deriveByRestriction(type, step);
      for (const { facet, code, message } of derivation.faults) {
        this.faults.error(places.get(facet) ?? parameters[0].place, code, message);
        isSound = false;
      }
      type = derivation.type;
    }
    if (isSound) this.restricted.set(key, type);
    return type;
  }

  private facetName({ name, place }: Parameter): FacetName | undefined {
    const found = PARAMETERS.find((known) => known === name);
    if (found) return found;
    const meant = nearMiss(name, PARAMETERS);
    const advice =
      name === "enumeration"
        ? "Write a choice of values."
        : `Expected ${meant ?? listAlternatives(PARAMETERS, Infinity)}.`;
    this.faults.error(place, "facet-not-applicable", `There is no parameter ${name}. ${advice}`);
    return undefined;
  }
}
