/** The built-in types as plain data, for XPath and schemas alike. Names are local names in the XSD namespace. */
import { isName, isNameToken, isNCName } from "../syntax/text/characters";
import { type AtomicValue, type Primitive, type PrimitiveName, PRIMITIVES } from "./primitives";
import { dateTimeProblem } from "./values/date-time";
import { dateTimeScanner } from "./values/date-time-scanner";
import type { Decimal } from "./values/decimal";
import { decimalScanner } from "./values/decimal-scanner";
import { isDuration } from "./values/duration";
import { isLanguage } from "./values/language";
import { NO_PREFIXES, type PrefixResolver } from "./values/qname";
import { normalizeWhiteSpace, type WhiteSpace } from "./values/white-space";
import type { XsdVersion } from "./version";

export const XSD_NAMESPACE = "http://www.w3.org/2001/XMLSchema";

export interface BuiltinAtomic {
  readonly name: string;
  /** The hierarchy of XSD 1.1: a primitive's base is anyAtomicType, whose base is anySimpleType. */
  readonly base: BuiltinAtomic | undefined;
  /** `string` for anySimpleType and anyAtomicType. */
  readonly primitive: PrimitiveName;
  readonly whiteSpace: WhiteSpace;
  /** The first version that has the type. */
  readonly since: XsdVersion;
  /** Whether normalised text has the type's shape. The bounds of an integer type are not part of that. */
  readonly isLexical: Primitive["isLexical"];
  /** The inclusive bounds of an integer type. */
  readonly min: bigint | undefined;
  readonly max: bigint | undefined;
}

const atomics = new Map<string, BuiltinAtomic>();

/** Each type comes after its base. */
export const BUILTIN_ATOMICS: ReadonlyMap<string, BuiltinAtomic> = atomics;

/** The item type of each built-in list. They all need at least one item. */
export const BUILTIN_LISTS: ReadonlyMap<string, string> = new Map([
  ["NMTOKENS", "NMTOKEN"],
  ["IDREFS", "IDREF"],
  ["ENTITIES", "ENTITY"],
]);

function define(name: string, baseName: string, changes: Partial<BuiltinAtomic> = {}): void {
  const base = atomics.get(baseName)!;
  atomics.set(name, { ...base, name, base, ...changes });
}

atomics.set("anySimpleType", {
  name: "anySimpleType",
  base: undefined,
  primitive: "string",
  whiteSpace: "preserve",
  since: "1.0",
  isLexical: PRIMITIVES.string.isLexical,
  min: undefined,
  max: undefined,
});
define("anyAtomicType", "anySimpleType", { since: "1.1" });

for (const primitive of Object.keys(PRIMITIVES) as PrimitiveName[]) {
  const whiteSpace = primitive === "string" ? "preserve" : "collapse";
  const { isLexical } = PRIMITIVES[primitive];
  define(primitive, "anyAtomicType", { primitive, whiteSpace, since: "1.0", isLexical });
}

define("normalizedString", "string", { whiteSpace: "replace" });
define("token", "normalizedString", { whiteSpace: "collapse" });
define("language", "token", { isLexical: isLanguage });
define("NMTOKEN", "token", { isLexical: isNameToken });
define("Name", "token", { isLexical: isName });
define("NCName", "Name", { isLexical: isNCName });
define("ID", "NCName");
define("IDREF", "NCName");
define("ENTITY", "NCName");

define("integer", "decimal", { isLexical: (text) => decimalScanner.scan(text).isDecimal && !decimalScanner.hasPoint });
define("nonPositiveInteger", "integer", { max: 0n });
define("negativeInteger", "nonPositiveInteger", { max: -1n });
define("long", "integer", { min: -(2n ** 63n), max: 2n ** 63n - 1n });
define("int", "long", { min: -(2n ** 31n), max: 2n ** 31n - 1n });
define("short", "int", { min: -32768n, max: 32767n });
define("byte", "short", { min: -128n, max: 127n });
define("nonNegativeInteger", "integer", { min: 0n });
define("positiveInteger", "nonNegativeInteger", { min: 1n });
define("unsignedLong", "nonNegativeInteger", { max: 2n ** 64n - 1n });
define("unsignedInt", "unsignedLong", { max: 2n ** 32n - 1n });
define("unsignedShort", "unsignedInt", { max: 65535n });
define("unsignedByte", "unsignedShort", { max: 255n });

for (const kind of ["yearMonthDuration", "dayTimeDuration"] as const) {
  define(kind, "duration", { since: "1.1", isLexical: (text) => isDuration(text, kind) });
}
define("dateTimeStamp", "dateTime", {
  since: "1.1",
  isLexical: (text, version) => !dateTimeProblem(text, "dateTime", version) && dateTimeScanner.timezone !== undefined,
});

/** Whether the type is the named one or derived from it. */
export function isBuiltinSubtype(type: BuiltinAtomic, ancestorName: string): boolean {
  return type.name === ancestorName || (type.base !== undefined && isBuiltinSubtype(type.base, ancestorName));
}

export function isWithinBounds({ min, max }: BuiltinAtomic, integer: bigint): boolean {
  return (min === undefined || integer >= min) && (max === undefined || integer <= max);
}

/** The value of text as a document has it, held as `PrimitiveValues[type.primitive]`; undefined if it is not valid. */
export function parseBuiltin(
  type: BuiltinAtomic,
  text: string,
  version: XsdVersion = "1.1",
  resolvePrefix: PrefixResolver = NO_PREFIXES,
): AtomicValue | undefined {
  const normalized = normalizeWhiteSpace(text, type.whiteSpace);
  if (!type.isLexical(normalized, version, resolvePrefix)) return undefined;
  const value = PRIMITIVES[type.primitive].parse(normalized, version, resolvePrefix);
  return type.primitive !== "decimal" || isWithinBounds(type, (value as Decimal).units) ? value : undefined;
}
