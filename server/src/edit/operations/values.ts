/** From the values as a person gives them to the content for each match. */
import { isNCName } from "../../syntax/text/characters";
import { XPathError } from "../../xpath/errors";
import type { QueryItem, QueryResult } from "../../xpath/query/query";
import type { Content, Piece } from "../content";
import { OPERATIONS, type OperationName, type Parameter } from "./table";

export interface EditRequest {
  readonly operation: OperationName;
  /** As many as the operation takes. */
  readonly values?: readonly string[];
  /** The value is markup. If it is also computed, nodes are copied, and strings are read as markup. */
  readonly xml?: boolean;
  /** The value is an XPath, with each match as its context. */
  readonly computed?: boolean;
  /** For `sort`. */
  readonly descending?: boolean;
}

/** Compiles an XPath, to run with the match at an index as its context. */
export type Compute = (expression: string) => (index: number) => QueryResult;

/** A fault in a computed value. Its range is in `expression`. */
export class ValueError extends XPathError {
  constructor(
    readonly expression: string,
    error: XPathError,
  ) {
    super(error.code, error.message, error);
  }
}

/** Runs `job`, and says which value a fault is in. */
function inValue<Result>(expression: string, job: () => Result): Result {
  try {
    return job();
  } catch (error) {
    throw error instanceof XPathError ? new ValueError(expression, error) : error;
  }
}

/** @throws ValueError, and so does the reader */
export function valueReader(request: EditRequest, compute: Compute): (index: number) => Content[] {
  const readers = OPERATIONS[request.operation].values.map((parameter, place): ((index: number) => Content) => {
    const text = request.values?.[place] ?? "";
    const isMarkup = request.xml === true && (parameter.kind === "content" || parameter.kind === "wrapper");
    if (!isComputed(request, parameter, text)) {
      const content = [isMarkup ? { xml: text } : { text }];
      return () => content;
    }
    const evaluate = inValue(text, () => compute(text));
    return (index) => {
      const items = inValue(text, () => [...evaluate(index)]);
      if (parameter.kind === "key") return items.map(({ value }) => ({ text: value }));
      return isMarkup ? items.map(asMarkup) : [{ text: items.map(({ value }) => value).join(" ") }];
    };
  });
  return (index) => readers.map((read) => read(index));
}

/** Beside a computed value, an attribute's name is literal if it is a name. */
function isComputed({ operation, computed = false }: EditRequest, { kind }: Parameter, text: string): boolean {
  if (operation === "set-attribute" && kind === "name") {
    return (
      computed &&
      !text
        .replace(/^Q?\{[^{}]*\}/, "")
        .split(":")
        .every(isNCName)
    );
  }
  return computed || kind === "key";
}

function asMarkup({ tree, node, value }: QueryItem): Piece {
  if (!tree) return { xml: value };
  return node === undefined ? { text: value } : { tree, node };
}
