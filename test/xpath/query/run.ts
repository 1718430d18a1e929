import { parse } from "../../../server/src/syntax/document";
import { XPathError } from "../../../server/src/xpath/errors";
import { Query, type QueryOptions } from "../../../server/src/xpath/query/query";

export function run(xml: string, expression: string, options: QueryOptions = {}) {
  return new Query(expression, options).run(parse(xml).tree);
}

export function values(xml: string, expression: string, options: QueryOptions = {}) {
  return Array.from(run(xml, expression, options), (item) => item.value);
}

/** The code of the error, the text that it points at, and its message. */
export function fault(xml: string, expression: string, options: QueryOptions = {}) {
  try {
    run(xml, expression, options);
  } catch (error) {
    if (!(error instanceof XPathError)) throw error;
    return { code: error.code, at: expression.slice(error.start, error.end), message: error.message };
  }
  throw new Error(`${expression} gave no error`);
}
