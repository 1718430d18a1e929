/**
 * Makes `instanceof` accept instances of the same class in another copy of the package, as when a rule module brings
 * its own. Subclasses that have no brand keep the usual test.
 */
export function brand(type: { prototype: object }, name: string): void {
  const mark = Symbol.for(`xylem-xml.${name}`);
  // The bundler renames some classes.
  Object.defineProperty(type, "name", { value: name });
  Object.defineProperty(type.prototype, mark, { value: true });
  Object.defineProperty(type, Symbol.hasInstance, {
    value(this: object, candidate: unknown): boolean {
      if (this !== type) return Function.prototype[Symbol.hasInstance].call(this, candidate);
      return typeof candidate === "object" && candidate !== null && mark in candidate;
    },
  });
}
