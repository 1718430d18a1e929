import { brand } from "../brand";

/** Thrown by a handler or a condition to steer a transformation, which catches it. */
export class FlowControl extends Error {}

/** Ends the handling of the current node, like `continue`. */
export class SkipToNextNode extends FlowControl {}

/** Ends the current rule, like `break`. */
export class AbortRule extends FlowControl {}

/** Leaves out all remaining steps. The result is returned as it is by then. */
export class AbortTransformation extends FlowControl {}

for (const [name, type] of Object.entries({ FlowControl, SkipToNextNode, AbortRule, AbortTransformation })) {
  brand(type, name);
  type.prototype.name = name;
}
