/** When one declaration may stand for another in a restriction. */
import { valuesEqual } from "../../../datatypes/typed-value";
import { Derivation, type ElementDeclaration, typeWords, type ValueConstraint } from "../components";
import { isDerived } from "../derivation";

/** Whether a value that the base fixes stays fixed. */
export function keepsFixedValue(own: ValueConstraint | undefined, base: ValueConstraint | undefined): boolean {
  if (base?.kind !== "fixed") return true;
  if (own?.kind !== "fixed") return false;
  return own.text === base.text || (!!own.value && !!base.value && valuesEqual(own.value, base.value));
}

/** XSD 1.1 part 1 §3.8.6.3. */
export function haveSameAlternatives(left: ElementDeclaration, right: ElementDeclaration): boolean {
  return (
    left.alternatives.length === right.alternatives.length &&
    left.alternatives.every(({ test, type }, index) => {
      const other = right.alternatives[index];
      return type === other.type && test?.text === other.test?.text;
    })
  );
}

/** Why the element allows something that its namesake in the base does not; undefined if it allows no more. */
export function whyElementWidens(
  own: ElementDeclaration,
  base: ElementDeclaration,
  version: string,
): string | undefined {
  if (own === base) return undefined;
  const name = `<${own.name.local}>`;
  if (own.isNillable && !base.isNillable) return `${name} is not nillable there`;
  if (!keepsFixedValue(own.value, base.value)) return `${name} is fixed to "${base.value!.text}" there`;
  if (base.block & ~own.block) return `${name} blocks more there`;
  // The two versions want the inclusion in opposite directions.
  const [fewer, more] = version === "1.0" ? [own, base] : [base, own];
  if (!fewer.constraints.every((constraint) => more.constraints.includes(constraint))) {
    return `${name} has other identity constraints there`;
  }
  if (!haveSameAlternatives(own, base)) return `${name} has other type alternatives there`;
  if (isDerived(own.type, base.type, Derivation.Extension)) return undefined;
  return `the type of ${name} must be a restriction of ${typeWords(base.type)}, which it has there`;
}
