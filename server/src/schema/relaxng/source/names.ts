/** The rules about names that both syntaxes share (§3, §4.16). */
import { isAnyUri } from "../../../datatypes/values/any-uri";
import { isNCName } from "../../../syntax/text/characters";
import { hasScheme } from "../../../resources/locations";
import type { Place } from "../../../syntax/problem";
import type { Faults } from "../faults";
import { type NameClass, partsOf, type Wildcard } from "../name-class";

/** RELAX NG has the names of XML's second edition, which start with no combining mark or digit of any script. */
export function isSchemaName(text: string): boolean {
  return isNCName(text) && (text.charCodeAt(0) < 0x80 || !/^[\p{M}\p{Nd}]/u.test(text));
}

/** As RELAX NG spells it, without the last slash. */
export const FORBIDDEN_NAMESPACE = "http://www.w3.org/2000/xmlns";

export function checkWildcard({ kind, except }: Wildcard, place: Place, faults: Faults): void {
  const parts = except ? partsOf(except) : [];
  if (parts.some((part) => part.kind === "anyName")) {
    faults.error(place, "invalid-name-class", "A wildcard for any name cannot be an exception: no name would be left.");
  } else if (kind === "nsName" && parts.some((part) => part.kind === "nsName")) {
    faults.error(place, "invalid-name-class", "Only single names can be exceptions to a namespace's wildcard.");
  }
}

export function checkAttributeNames(names: NameClass, place: Place, faults: Faults): void {
  const namesDeclaration = partsOf(names).some(
    (part) =>
      part.kind !== "anyName" &&
      (part.uri === FORBIDDEN_NAMESPACE || (part.kind === "name" && part.uri === "" && part.local === "xmlns")),
  );
  if (!namesDeclaration) return;
  const message = "Namespace declarations (xmlns) are not attributes to RELAX NG. They are always allowed.";
  faults.error(place, "invalid-name-class", message);
}

export function checkLibraryUri(uri: string, place: Place, faults: Faults): void {
  if (uri === "" || (hasScheme(uri) && isAnyUri(uri, "1.0") && !uri.includes("#"))) return;
  faults.error(place, "invalid-value", `A datatype library is named by an absolute URI with no "#", not by "${uri}".`);
}
