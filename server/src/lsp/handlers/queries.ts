import type { Session } from "../session";
import { unlessChanged } from "./edits";

/** Whatever evaluates an expression is passed to the worker. */
export function serveQueries(session: Session): void {
  const { documents, queries: thread } = session;

  for (const method of ["xylem/query", "xylem/completeQuery"] as const) {
    session.onCustom(method, (params, token) => thread.run(method, params, [params], token));
  }
  for (const method of ["xylem/table", "xylem/export"] as const) {
    session.onCustom(method, (params, token) => thread.run(method, params, params.targets, token));
  }

  session.onCustom("xylem/compare", (params, token) => {
    const targets = [params.first, params.second].map((textDocument) => ({ textDocument }));
    return thread.run("xylem/compare", params, targets, token);
  });
  session.onCustom("xylem/generateSchema", (params, token) => {
    const targets = params.textDocuments.map((textDocument) => ({ textDocument }));
    return thread.run("xylem/generateSchema", params, targets, token);
  });

  session.onCustom("xylem/removeMatches", (params, token) =>
    unlessChanged(documents, params.textDocument.uri, () => thread.run("xylem/removeMatches", params, [params], token)),
  );
}
