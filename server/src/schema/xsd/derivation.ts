import { Derivation, ANY_TYPE, type TypeDefinition } from "./components";

export function baseOf(type: TypeDefinition): TypeDefinition | undefined {
  return type.variety === "complex" ? type.base : (type.base ?? ANY_TYPE);
}

export function blockOf(type: TypeDefinition): Derivation {
  return type.variety === "complex" ? type.block : Derivation.None;
}

/** Type Derivation OK, XSD 1.1 part 1 §3.4.6.5 and §3.16.6.3: with no step of a `blocked` kind on the way. */
export function isDerived(type: TypeDefinition, ancestor: TypeDefinition, blocked = Derivation.None): boolean {
  for (let step: TypeDefinition | undefined = type; step; step = baseOf(step)) {
    if (step === ancestor) return true;
    if (blocked & (step.variety === "complex" ? step.derivation : Derivation.Restriction)) break;
  }
  if (ancestor.variety !== "union" || blocked & Derivation.Restriction) return false;
  // A member's values may lie outside a union that has facets. XSD 1.0 overlooked that.
  const { patterns, enumeration, assertions } = ancestor.facets;
  if (ancestor.version === "1.1" && (patterns?.length || enumeration || assertions?.length)) return false;
  return ancestor.memberTypes.some((member) => isDerived(type, member, blocked));
}
