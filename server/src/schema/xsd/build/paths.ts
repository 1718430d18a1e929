/** The subset of XPath in selectors and fields: XSD 1.1 part 1 §3.11.6.2 and §3.11.6.3. */
import { isNCName } from "../../../syntax/text/characters";
import type { NameTest, PathPoint } from "../components";
import type { SchemaNode } from "../documents/schema-node";
import type { NamePool } from "../names";
import { xpathDefaultNamespace } from "./properties";

const DESCENDANTS = /^\s*\.\s*\/\//;
const STEP = /^(?:(@|attribute\s*::)|child\s*::)?\s*(?:([^\s:]+):)?([^\s:]+)$/;

class PathFault extends Error {}

/** The start of each path of a `selector` or `field`; undefined if its `xpath` is at fault. */
export function parsePaths(node: SchemaNode, names: NamePool): PathPoint[] | undefined {
  try {
    return node
      .value("xpath")
      ?.split("|")
      .map((path) => parsePath(path, node, names));
  } catch (error) {
    if (!(error instanceof PathFault)) throw error;
    node.report("invalid-xpath", error.message, "xpath");
    return undefined;
  }
}

function parsePath(path: string, node: SchemaNode, names: NamePool): PathPoint {
  const steps = path.replace(DESCENDANTS, "").split("/");
  let point: PathPoint = { isDeep: false, step: undefined, attribute: undefined };
  for (let index = steps.length - 1; index >= 0; index--) {
    const step = steps[index].trim();
    if (step === ".") continue;
    if (step === "")
      throw new PathFault(
        `A step is missing in "${path.trim()}". A path starts here or with .//, and has no other //.`,
      );
    const [, attributeAxis, prefix, local = ""] = STEP.exec(step) ?? [];
    if ((local !== "*" && !isNCName(local)) || (prefix !== undefined && !isNCName(prefix))) {
      throw new PathFault(`"${step}" is not allowed in ${node.tag}. A step is a name, prefix:*, * or a dot.`);
    }
    const test = nameTest(node, names, prefix, local, attributeAxis ? "" : xpathDefaultNamespace(node));
    if (!attributeAxis) point = { isDeep: false, step: { test, next: point }, attribute: undefined };
    else if (node.kind === "field" && index === steps.length - 1)
      point = { isDeep: false, step: undefined, attribute: test };
    else throw new PathFault(`An attribute may be only the last step of an ${node.tagOf("field")}.`);
  }
  return DESCENDANTS.test(path) ? { ...point, isDeep: true } : point;
}

function nameTest(
  node: SchemaNode,
  names: NamePool,
  prefix: string | undefined,
  local: string,
  unprefixed: string,
): NameTest {
  if (prefix === undefined && local === "*") return { uri: undefined, local: undefined };
  const uri = prefix === undefined ? unprefixed : node.prefixes.get(prefix);
  if (uri === undefined) throw new PathFault(`The prefix ${prefix} is not declared.`);
  const name = names.intern(uri, local === "*" ? "" : local);
  return { uri: name.uri, local: local === "*" ? undefined : name.local };
}
