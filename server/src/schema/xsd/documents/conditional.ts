/** Conditional inclusion: XSD 1.1 part 1 §4.2.2, which it recommends to 1.0 processors too. */
import { builtinType } from "../../../datatypes/builtin-types";
import { XSD_NAMESPACE } from "../../../datatypes/builtins";
import { parseQName } from "../../../datatypes/values/qname";
import { collapseWhiteSpace, splitList } from "../../../datatypes/values/white-space";
import type { XsdVersion } from "../../../datatypes/version";
import type { NodeId } from "../../../syntax/tree/node";
import { valueSpan } from "../../../syntax/tree/spans";
import type { SchemaNode } from "./schema-node";
import { VALUE_KINDS } from "./value-kinds";
import { roleNamed } from "./vocabulary";

export const VERSIONING_NAMESPACE = "http://www.w3.org/2007/XMLSchema-versioning";

/** Whether an attribute in the versioning namespace lets its element be part of the schema. */
export function admits(node: SchemaNode, attribute: NodeId, version: XsdVersion): boolean {
  const { tree, faults } = node.document;
  const { local, qualified } = tree.name(attribute);
  const text = collapseWhiteSpace(tree.value(attribute));
  const refuse = (requirement: string): boolean => {
    const place = { ...valueSpan(tree, attribute), file: tree };
    if (version === "1.1") node.report("invalid-value", `The value of ${qualified} must be ${requirement}.`, place);
    return true;
  };

  if (local === "minVersion" || local === "maxVersion") {
    if (!/^[+-]?(\d+\.?\d*|\.\d+)$/.test(text)) return refuse("a decimal number, such as 1.1");
    if (local === "minVersion" && Number(text) > 1 && Number(text) <= 1.1) faults.wantsVersion11 = true;
    return Number(version) >= Number(text) === (local === "minVersion");
  }
  const [, subject, wanted] = /^(type|facet)(Available|Unavailable)$/.exec(local) ?? [];
  if (!subject) return true;
  const fault = VALUE_KINDS.qNames.fault(text, version, node.prefixes);
  if (fault) return refuse(fault);
  const areAvailable = splitList(text).every((word) => {
    const name = parseQName(word, node.resolvePrefix)!;
    return name.namespace === XSD_NAMESPACE && (subject === "type" ? isType : isFacet)(name.local, version);
  });
  return areAvailable === (wanted === "Available");
}

function isType(local: string, version: XsdVersion): boolean {
  return local === "anyType" || builtinType(local, version) !== undefined;
}

function isFacet(local: string, version: XsdVersion): boolean {
  const { children, slots } = roleNamed("restriction");
  const rule = children.get(local)?.[0];
  return rule?.slot === slots.length - 1 && (version === "1.1" || !rule.isVersion11);
}
