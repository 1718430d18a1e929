import { type CodeAction, CodeActionKind, type CodeActionParams, CodeActionTriggerKind } from "vscode-languageserver";
import type { GuidedDocument } from "../../features/completion/complete";
import { fixAll } from "../../features/fixes/fix-all";
import { type Fix, fixesIn } from "../../features/fixes/quick-fixes";
import { Scene } from "../../features/fixes/scene";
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

const FIX_ALL = `${CodeActionKind.SourceFixAll}.xylem`;
const FIX_ALL_TITLE = "Fix all that is unambiguous";
export const ACTION_KINDS = [CodeActionKind.QuickFix, FIX_ALL];

/** A selection may hold thousands of problems. */
const MOST_PROBLEMS = 10;

/** The `data` of an action whose edit is computed once it is chosen. */
interface Deferred {
  readonly uri: string;
  readonly version: number;
}

/** Quick fixes and Fix All. */
export function serveCodeActions(session: Session): void {
  const actions = new CodeActions(session);
  const { connection } = session;
  connection.onCodeAction(session.inTurn((params: CodeActionParams) => actions.at(params)));
  connection.onCodeActionResolve(session.inTurn((action: CodeAction) => actions.resolve(action)));
  session.onCustom("xylem/fixAll", ({ textDocument }) => actions.fixAll(textDocument.uri));
}

class CodeActions {
  private readonly canDefer: boolean;

  constructor(private readonly session: Session) {
    this.canDefer = session.client.textDocument?.codeAction?.resolveSupport?.properties.includes("edit") === true;
  }

  async at(params: CodeActionParams): Promise<CodeAction[]> {
    const { textDocument, context } = params;
    const { documents } = this.session;
    const open = documents.get(textDocument.uri);
    if (!open?.xml || open.damage) return [];
    const { version } = open;
    const isAskedFor = (kind: string): boolean => context.only?.some((only) => isOfKind(kind, only)) === true;
    // An editor asks at each move of the cursor.
    const isIdle = context.triggerKind === CodeActionTriggerKind.Automatic && context.diagnostics.length === 0;
    const actions: CodeAction[] = [];
    if (!isIdle && (!context.only || isAskedFor(CodeActionKind.QuickFix))) {
      const find = (_: unknown, guided?: GuidedDocument): CodeAction[] => this.quickFixes(open, guided!, params);
      actions.push(...((await withGrammars(documents, open.uri, find)) ?? []));
    }
    if (isAskedFor(FIX_ALL)) actions.push({ title: FIX_ALL_TITLE, kind: FIX_ALL, data: { uri: open.uri, version } });
    if (this.canDefer) return actions;
    const resolved = await Promise.all(actions.map((action) => this.resolve(action)));
    return resolved.filter(({ edit, command }) => edit ?? command);
  }

  async resolve(action: CodeAction): Promise<CodeAction> {
    if (!action.data) return action;
    const { uri, version } = action.data as Deferred;
    const result = await this.fixAll(uri);
    if (result.version !== version) throw contentModified();
    const edit = result.edits.length > 0 ? toWorkspaceEdit(this.session.client, [{ ...result, uri }]) : undefined;
    return { ...action, edit, data: undefined };
  }

  async fixAll(uri: string): Promise<Result<"xylem/fixAll">> {
    const { documents } = this.session;
    editable(documents, uri);
    const result = await withGrammars(documents, uri, (open, guided) => {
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
