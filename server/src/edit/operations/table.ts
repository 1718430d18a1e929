/** The operations, as the command and the editor offer them. It loads no other code. */

/**
 * `name`: an XML name. `text`: literal text. `content`: text, or markup if asked for. `wrapper`: a name, or markup
 * if asked for. `key`: always an XPath. All but `key` can be computed by an XPath instead.
 */
export type ValueKind = "name" | "text" | "content" | "wrapper" | "key";

export interface Parameter {
  /** One word in lower case. */
  readonly name: string;
  readonly kind: ValueKind;
}

export interface OperationInfo {
  readonly title: string;
  readonly help: string;
  readonly values: readonly Parameter[];
  /** Whether it works on HTML. */
  readonly html: boolean;
}

export const WRAPPER: Parameter = { name: "name", kind: "wrapper" };
const NAME: Parameter = { name: "name", kind: "name" };
const TEXT: Parameter = { name: "value", kind: "text" };
const CONTENT: Parameter = { name: "value", kind: "content" };
const KEY: Parameter = { name: "key", kind: "key" };

function info(title: string, help: string, values: readonly Parameter[], { html = true } = {}): OperationInfo {
  return { title, help, values, html };
}

const XML_ONLY = { html: false };

export const OPERATIONS = {
  rename: info("Rename", "give each match another name", [NAME]),
  wrap: info("Wrap", "put each match in a new element", [WRAPPER]),
  unwrap: info("Unwrap", "remove an element's tags, and keep its content", []),
  clear: info("Clear", "empty each match; an element keeps its attributes", []),
  "set-text": info("Set Text", "replace the content or the value of each match", [CONTENT]),
  "set-attribute": info("Set Attribute", "add or change an attribute of each element", [NAME, TEXT]),
  append: info("Append", "add to the end of each element", [CONTENT]),
  prepend: info("Prepend", "add to the start of each element", [CONTENT]),
  "insert-before": info("Insert Before", "add before each match", [CONTENT]),
  "insert-after": info("Insert After", "add after each match", [CONTENT]),
  replace: info("Replace", "put something else in the place of each match", [CONTENT]),
  ensure: info("Ensure Path", "create what is missing of a path", [], XML_ONLY),
  sort: info("Sort", "order the matches among their siblings, by an XPath", [KEY], XML_ONLY),
  "clean-namespaces": info("Clean Namespaces", "remove unused and repeated declarations", [], XML_ONLY),
  "collapse-whitespace": info("Collapse White Space", "turn each run of white space into one space", [], XML_ONLY),
} as const satisfies Record<string, OperationInfo>;

export type OperationName = keyof typeof OPERATIONS;

export const OPERATION_NAMES = Object.keys(OPERATIONS) as OperationName[];

export function takesMarkup({ values }: OperationInfo): boolean {
  return values.some(({ kind }) => kind === "content" || kind === "wrapper");
}
