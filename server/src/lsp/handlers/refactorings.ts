import { type CancellationToken, type CodeAction, CodeActionKind, type Range } from "vscode-languageserver";
import { OPERATIONS } from "../../edit/operations/table";
import { REFACTORING_NAMES, REFACTORINGS, type RefactoringName } from "../../features/refactor/table";
import { refactoringsAt } from "../../features/refactor/targets";
import type { OpenDocument } from "../open-document";
import type { Operation, Params, Result, VersionedEdits } from "../protocol";
import { toSpan } from "../ranges";
import type { Session } from "../session";
import { editableTree, unlessChanged } from "./edits";

/** The `data` of an action whose edit is computed once it is chosen. Without a refactoring, it is Fix All. */
export interface Deferred {
  readonly uri: string;
  readonly version: number;
  readonly refactoring?: { readonly operation: string; readonly selections: readonly Range[] };
}

const REMOVE: Operation = { name: "remove", title: "Remove", help: "take each match out", values: [], html: true };

/** The edit operations, at the cursor and on matches. */
export function serveRefactorings(session: Session): void {
  const { documents, queries } = session;

  session.onCustom("xylem/operations", ({ target, at }) => {
    if (target === "matches") return [REMOVE, ...Object.entries(OPERATIONS).map(([name, info]) => ({ name, ...info }))];
    const names = at ? namesAt(editableTree(documents, at.uri), at.range) : REFACTORING_NAMES;
    return names.map((name) => ({ name, ...REFACTORINGS[name] }));
  });

  session.onCustom("xylem/refactor", (params, token) => refactor(session, params, token));

  session.onCustom("xylem/editMatches", (params, token) => {
    const run = (): Promise<Result<"xylem/editMatches">> => queries.run("xylem/editMatches", params, [params], token);
    const open = documents.get(params.textDocument.uri);
    return open?.xml || open?.isHtml ? unlessChanged(documents, open.uri, run) : run();
  });
}

export function refactor(
  { documents, queries }: Session,
  params: Params<"xylem/refactor">,
  token: CancellationToken,
): Promise<VersionedEdits> {
  return unlessChanged(documents, params.textDocument.uri, () =>
    queries.run("xylem/refactor", params, [params], token),
  );
}

/** The protocol has no way to ask for a value, so a client without our commands gets those that need none. */
export function refactoringActions({ hasCommands }: Session, open: OpenDocument, range: Range): CodeAction[] {
  return namesAt(open, range).flatMap((operation): CodeAction | [] => {
    const { title: name, values } = REFACTORINGS[operation];
    const title = values.length > 0 ? `${name}…` : name;
    const action = { title, kind: `${CodeActionKind.RefactorRewrite}.${operation}` };
    if (hasCommands) return { ...action, command: { title, command: "xylem.refactor", arguments: [{ operation }] } };
    const data: Deferred = { uri: open.uri, version: open.version, refactoring: { operation, selections: [range] } };
    return values.length > 0 ? [] : { ...action, data };
  });
}

function namesAt(open: OpenDocument, range: Range): RefactoringName[] {
  return refactoringsAt(open.tree!, toSpan(open.text, range));
}
