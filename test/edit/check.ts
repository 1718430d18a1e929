import { editMatches, type EditRequest } from "../../server/src/edit/operations/run";
import type { OperationName } from "../../server/src/edit/operations/table";
import { parse } from "../../server/src/syntax/document";
import { applyEdits } from "../../server/src/syntax/text/edits";
import { decodeUtf8 } from "../../server/src/syntax/text/utf8";
import type { Tree } from "../../server/src/syntax/tree/tree";
import { Query } from "../../server/src/xpath/query/query";

/** Runs `[operation, expression, ...values and flags]`, as the command takes them. */
export function edited(source: string | Tree, [operation, expression, ...rest]: readonly string[]) {
  const tree = typeof source === "string" ? parse(source).tree : source;
  const request: EditRequest = {
    operation: operation as OperationName,
    values: rest.filter((word) => !/^--[a-z]+$/.test(word)),
    xml: rest.includes("--xml"),
    computed: rest.includes("--computed"),
    descending: rest.includes("--descending"),
  };
  const query = new Query(expression, { namespaces: new Map([["n", "urn:n"]]) });
  return decodeUtf8(applyEdits(tree.text, editMatches(tree, query, request).edits));
}
