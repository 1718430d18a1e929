/** What ISO/IEC 19757-3 and Schematron 1.5 allow in each element. The order of children is not enforced. */
import { splitList } from "../../datatypes/values/white-space";

export const SCHEMATRON_1_5 = "http://www.ascc.net/xml/schematron";

export interface Form {
  readonly required: readonly string[];
  readonly optional: readonly string[];
  /** Those of XSLT are written `xsl:name`. Left out for an element that holds a text. */
  readonly children: readonly string[] | undefined;
}

const RICH = "icon see fpi";
const VARIABLES = "let xsl:variable";
const ASSERTION = `test; id flag role severity subject diagnostics properties ${RICH}`;

/** Required attributes; optional attributes; children. */
export const FORMS: ReadonlyMap<string, Form> = new Map(
  Object.entries({
    schema: `; id schemaVersion schematronEdition defaultPhase queryBinding version ns ${RICH};
      title ns p phase pattern diagnostics properties key ${VARIABLES} xsl:param xsl:key xsl:function`,
    ns: "prefix uri;;",
    phase: `id; ${RICH}; title p active ${VARIABLES}`,
    active: "pattern;",
    pattern: `; id name abstract is-a documents role ${RICH}; title p rule param ${VARIABLES}`,
    param: "name value;;",
    rule: `; id context abstract flag role severity subject ${RICH}; title p assert report extends key ${VARIABLES}`,
    extends: "; rule href;",
    include: "href;;",
    let: "name; value as",
    key: `name path; match ${RICH};`,
    assert: ASSERTION,
    report: ASSERTION,
    diagnostics: ";; diagnostic",
    diagnostic: `id; role ${RICH}`,
    properties: ";; property",
    property: "id; role scheme",
    title: ";",
    p: "; id class icon",
    name: "; path;",
    "value-of": "select;;",
    emph: ";",
    dir: "; value",
    span: "; class",
  }).map(([name, lists]) => {
    const [required, optional, children] = lists.split(";").map(splitList);
    return [name, { required, optional, children }];
  }),
);

export const IN_TEXT = splitList("name value-of emph dir span xsl:value-of xsl:copy-of xsl:text");

/** Of the 2025 edition. They change which nodes are checked, so to ignore them would give wrong verdicts. */
export const LATER_ELEMENTS = splitList("group library rules");
export const LATER_ATTRIBUTES = splitList("visit-each from when");

/** The XSLT version whose rules a `queryBinding` asks for; none for another language. */
export function versionOfBinding(binding: string): number | undefined {
  const match = /^(?:e?xslt|xpath)(?:([123])(?:\.?[01])?)?$/i.exec(binding.trim());
  return match ? Number(match[1] ?? 1) : undefined;
}
