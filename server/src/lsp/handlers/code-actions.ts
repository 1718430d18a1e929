import {
  type CancellationToken,
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  CodeActionTriggerKind,
  LSPErrorCodes,
  ResponseError,
} from "vscode-languageserver";
import type { GuidedDocument } from "../../features/completion/complete";
import { fixAll } from "../../features/fixes/fix-all";
import { type Fix, fixesIn } from "../../features/fixes/quick-fixes";
import { Scene } from "../../features/fixes/scene";
import { isError } from "../../schema/verdict";
import type { Problem } from "../../syntax/problem";
import { contentModified } from "../failure";
import { withGrammars } from "../grammars";
import type { OpenDocument } from "../open-document";
import type { Result } from "../protocol";
import { toProtocolEdits, toSpan } from "../ranges";
import { toDiagnostic } from "../report";
import type { Session } from "../session";
import { toWorkspaceEdit } from "../workspace-edit";
import { editable } from "./edits";
import { type Deferred, refactor, refactoringActions } from "./refactorings";

const FIX_ALL = `${CodeActionKind.SourceFixAll}.xylem`;
const FIX_ALL_TITLE = "Fix all that is unambiguous";
export const ACTION_KINDS = [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite, FIX_ALL];

/** A selection may hold thousands of problems. */
const MOST_PROBLEMS = 10;

/** Quick fixes, Fix All and refactorings. */
export function serveCodeActions(session: Session): void {
  const actions = new CodeActions(session);
  const { connection } = session;
  connection.onCodeAction(
    session.inTurn((params: CodeActionParams, token: CancellationToken) => actions.at(params, token)),
  );
  connection.onCodeActionResolve(
    session.inTurn((action: CodeAction, token: CancellationToken) => actions.resolve(action, token)),
  );
  session.onCustom("xylem/fixAll", ({ textDocument }) => actions.fixAll(textDocument.uri));
}

class CodeActions {
  private readonly canDefer: boolean;

  constructor(private readonly session: Session) {
    this.canDefer = session.client.textDocument?.codeAction?.resolveSupport?.properties.includes("edit") === true;
  }

  async at(params: CodeActionParams, token: CancellationToken): Promise<CodeAction[]> {
    const { textDocument, context, range } = params;
    const { documents } = this.session;
    const open = documents.get(textDocument.uri);
    if (!open || !(open.xml || open.isHtml) || open.damage) return [];
    const { uri, version } = open;
    const isAskedFor = (kind = ""): boolean => context.only?.some((only) => isOfKind(kind, only)) === true;
    // An editor asks at each move of the cursor, and would show a light bulb everywhere.
    const isUnasked = context.triggerKind === CodeActionTriggerKind.Automatic && !context.only;
    const mayRefactor = !isUnasked && (context.only?.some((only) => /^(refactor|$)/.test(only)) ?? true);
    const refactorings = mayRefactor ? refactoringActions(this.session, open, range) : [];

    const actions: CodeAction[] = [];
    if (context.only ? isAskedFor(CodeActionKind.QuickFix) : !isUnasked || context.diagnostics.length > 0) {
      const fixes = await withGrammars(documents, uri, (_, guided) => guided && this.quickFixes(open, guided, params));
      actions.push(...(fixes ?? []));
    }
    if (open.xml && isAskedFor(FIX_ALL)) actions.push({ title: FIX_ALL_TITLE, kind: FIX_ALL, data: { uri, version } });
    // Where there is a fix, a dozen refactorings would only bury it.
    if (context.only) actions.push(...refactorings.filter(({ kind }) => isAskedFor(kind)));
    else if (actions.length === 0) actions.push(...refactorings);
    return this.canDefer ? actions : this.resolveAll(actions, token);
  }

  async resolve(action: CodeAction, token: CancellationToken): Promise<CodeAction> {
    if (!action.data) return action;
    const { uri, version, refactoring } = action.data as Deferred;
    if (this.session.documents.peek(uri)?.version !== version) throw contentModified();
    const { edits } = await (refactoring
      ? refactor(this.session, { ...refactoring, textDocument: { uri } }, token)
      : this.fixAll(uri));
    const edit = edits.length > 0 ? toWorkspaceEdit(this.session.client, [{ uri, version, edits }]) : undefined;
    return { ...action, edit, data: undefined };
  }

  /** Without those that are refused, or change nothing. */
  private async resolveAll(actions: readonly CodeAction[], token: CancellationToken): Promise<CodeAction[]> {
    const dropRefused = (error: unknown): undefined => {
      if (!(error instanceof ResponseError) || error.code !== LSPErrorCodes.RequestFailed) throw error;
    };
    const resolved = await Promise.all(actions.map((action) => this.resolve(action, token).catch(dropRefused)));
    return resolved.flatMap((action) => (action?.edit || action?.command ? action : []));
  }

  async fixAll(uri: string): Promise<Result<"xylem/fixAll">> {
    const { documents } = this.session;
    editable(documents, uri);
    const result = await withGrammars(documents, uri, (open, guided) => {
      // It may run at each save, and starts with a whole check.
      if (!open.result().problems.some(isError)) return { version: open.version, edits: [], changes: [] };
      const { edits, changes, text } = fixAll(guided!.document, guided!.options);
      return {
        version: open.version,
        edits: toProtocolEdits(open.text, edits),
        changes: changes.map(({ title, start }) => ({ title, position: text.lines.positionAt(start) })),
      };
    });
    if (!result) throw contentModified();
    return result;
  }

  private quickFixes(open: OpenDocument, guided: GuidedDocument, { range }: CodeActionParams): CodeAction[] {
    if (!open.validation.enabled) return [];
    const { start, end } = toSpan(open.text, range);
    const all = open.result().problems.filter(({ file }) => !file);
    const scene = new Scene(guided.document, guided.check);
    const found = all
      .filter((problem) => problem.start <= end && start <= problem.end)
      .slice(0, MOST_PROBLEMS)
      .flatMap((problem) => fixesIn(scene, problem).map((fix) => ({ problem, fix })));
    // One fix may serve several problems.
    const seen = new Set<string>();
    const actions = found
      .filter(({ fix }) => seen.size < seen.add(JSON.stringify(fix.edits)).size)
      .map(({ problem, fix }) => this.toAction(open, problem, fix));
    const offersAll = all.length > 1 && found.some(({ fix }) => fix.isSafe);
    return offersAll ? [...actions, this.fixAllAsQuickFix(open)] : actions;
  }

  private toAction(open: OpenDocument, problem: Problem, { title, edits, isPreferred }: Fix): CodeAction {
    const { uri, version, text, xml, loader, validation } = open;
    return {
      title,
      kind: CodeActionKind.QuickFix,
      isPreferred,
      diagnostics: [toDiagnostic({ uri, text, tree: xml?.tree, loader, validation }, problem)],
      edit: toWorkspaceEdit(this.session.client, [{ uri, version, edits: toProtocolEdits(text, edits) }]),
    };
  }

  /** The command also lists what it has changed. */
  private fixAllAsQuickFix({ uri, version }: OpenDocument): CodeAction {
    const action = { title: FIX_ALL_TITLE, kind: CodeActionKind.QuickFix };
    return this.session.hasCommands
      ? { ...action, command: { title: FIX_ALL_TITLE, command: "xylem.fixAll", arguments: [{ uri }] } }
      : { ...action, data: { uri, version } satisfies Deferred };
  }
}

/** Kinds nest: `source` holds `source.fixAll`. */
function isOfKind(kind: string, outer: string): boolean {
  return outer === "" || `${kind}.`.startsWith(`${outer}.`);
}
