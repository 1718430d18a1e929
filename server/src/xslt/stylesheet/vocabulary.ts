import { splitList } from "../../datatypes/values/white-space";

export const XSLT = "http://www.w3.org/1999/XSL/Transform";

/** The attributes of an element: those of XSLT 1.0, and those of later versions that are implemented. */
export interface Attributes {
  readonly original: readonly string[];
  readonly later: readonly string[];
}

const MODULE = "id version extension-element-prefixes exclude-result-prefixes";

export const ATTRIBUTES: ReadonlyMap<string, Attributes> = new Map(
  Object.entries({
    "apply-imports": "",
    "apply-templates": "select mode",
    attribute: "name namespace; select separator",
    "attribute-set": "name use-attribute-sets",
    "call-template": "name",
    choose: "",
    comment: "; select",
    copy: "use-attribute-sets",
    "copy-of": "select",
    "decimal-format":
      "name decimal-separator grouping-separator infinity minus-sign NaN percent per-mille zero-digit digit pattern-separator",
    element: "name namespace use-attribute-sets",
    fallback: "",
    "for-each": "select",
    function: "; name as",
    if: "test",
    import: "href",
    include: "href",
    key: "name match use",
    message: "terminate; select",
    "namespace-alias": "stylesheet-prefix result-prefix",
    number: "level count from value format lang letter-value grouping-separator grouping-size",
    otherwise: "",
    output:
      "method version encoding omit-xml-declaration standalone doctype-public doctype-system cdata-section-elements indent media-type;" +
      "html-version include-content-type escape-uri-attributes",
    param: "name select; as required",
    "preserve-space": "elements",
    "processing-instruction": "name; select",
    sequence: "; select",
    sort: "select lang data-type order case-order",
    "strip-space": "elements",
    stylesheet: MODULE,
    template: "match name priority mode; as",
    text: "disable-output-escaping",
    transform: MODULE,
    "value-of": "select disable-output-escaping; separator",
    variable: "name select; as",
    when: "test",
    "with-param": "name select; as",
  }).map(([element, lists]) => {
    const [original, later = []] = lists.split(";").map(splitList);
    return [element, { original, later }];
  }),
);

/** From version 2.0 on, any element may have these. A literal result element has them in the XSLT namespace. */
export const STANDARD_ATTRIBUTES = splitList(
  "version exclude-result-prefixes extension-element-prefixes xpath-default-namespace expand-text",
);

/** The elements of XSLT 2.0 and 3.0 that a stylesheet of version 1.0 cannot use. */
export const LATER_ELEMENTS = splitList(
  `accept accumulator accumulator-rule analyze-string assert break catch character-map context-item document evaluate
  expose for-each-group fork function global-context-item import-schema iterate map map-entry matching-substring merge
  merge-action merge-key merge-source mode namespace next-iteration next-match non-matching-substring on-completion
  on-empty on-non-empty output-character override package perform-sort result-document sequence source-document try
  use-package where-populated`,
);

export const LATER_FUNCTIONS = splitList(
  `accumulator-after accumulator-before available-system-properties copy-of current-group current-grouping-key
  current-merge-group current-merge-key current-output-uri regex-group snapshot stream-available type-available
  unparsed-entity-public-id`,
);

export const INSTRUCTIONS = [
  "apply-imports",
  "apply-templates",
  "attribute",
  "call-template",
  "choose",
  "comment",
  "copy",
  "copy-of",
  "element",
  "fallback",
  "for-each",
  "if",
  "message",
  "number",
  "processing-instruction",
  "sequence",
  "text",
  "value-of",
  "variable",
] as const;

/** Whether an XSLT element of this name can run in a template. */
export function isInstruction(name: string, isModern: boolean): name is (typeof INSTRUCTIONS)[number] {
  return INSTRUCTIONS.some((each) => each === name) && (isModern || !LATER_ELEMENTS.includes(name));
}
