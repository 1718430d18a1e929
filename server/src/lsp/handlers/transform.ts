import { canonicalUri } from "../../resources/locations";
import { declined } from "../failure";
import { isRuleModule, type Transformed } from "../protocol";
import type { Session } from "../session";
import { LARGEST_OVERLAY } from "../worker/file-thread";
import type { ToTransformer } from "../worker/messages";
import { runTransformer } from "../worker/transform-process";
import { editableTree, unlessChanged } from "./edits";

/** Apply Transformation: XSLT stylesheets and rule modules. */
export function serveTransformations(session: Session): void {
  const { documents } = session;

  const jobFor = (transformation: string): ToTransformer => {
    const small = documents.all().filter(({ text }) => text.length <= LARGEST_OVERLAY);
    return {
      workspace: documents.loaders.workspace.state,
      transformation: canonicalUri(transformation),
      isRuleModule: isRuleModule(transformation),
      overlay: new Map(small.map((open) => [open.canonicalUri, open.text.toString()])),
    };
  };

  session.onCustom("xylem/transformParameters", async ({ transformation }, token) =>
    isRuleModule(transformation) ? [] : ((await runTransformer(jobFor(transformation), token)).result as string[]),
  );

  session.onCustom("xylem/transform", ({ textDocument, transformation, parameters = {} }, token) => {
    const job = jobFor(transformation);
    if (job.isRuleModule && !job.workspace.trusted) {
      throw declined("A rule module is code, so it runs only in a trusted workspace.", { reason: "refused" });
    }
    const { canonicalUri: uri, text, isHtml, version } = editableTree(documents, textDocument.uri);
    const input = { uri, content: text.content, isHtml, parameters };
    const run = async (): Promise<Transformed> => {
      const { result, printed } = await runTransformer({ ...job, input }, token);
      return { ...(result as Partial<Transformed>), version, printed };
    };
    return job.isRuleModule ? unlessChanged(documents, uri, run) : run();
  });
}
