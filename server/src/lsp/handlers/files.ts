import { ClosedFiles } from "../closed-files";
import type { Session } from "../session";
import { FileThread } from "../worker/file-thread";

/** Work on files from disk: Validate Workspace, samples, and what a file too large for the editor is offered. */
export function serveFiles(session: Session): void {
  const thread = new FileThread(session.documents);
  const closed = new ClosedFiles(session, thread);

  session.onCustom("xylem/validateFile", ({ textDocument }, token) => closed.validate(textDocument.uri, token));
  session.onCustom("xylem/clearValidatedFiles", () => {
    closed.clear();
    thread.startAfresh();
    return null;
  });
  session.onCustom("xylem/formatFile", (params, token) => thread.run("format", params, token));
  session.onCustom("xylem/sampleRoots", (params, token) => thread.run("roots", params, token));
  session.onCustom("xylem/generateSample", (params, token) => thread.run("sample", params, token));
}
