import { validationSettings } from "../features/settings/validation";
import { readDocument } from "../syntax/document";
import { fileFinding, type Finding, toFinding } from "./findings";
import { findInputs, forEachInput, type OnFailure, readInput } from "./inputs";
import type { ValidateOptions } from "./options";
import { Projects } from "./project";
import { githubReport } from "./reports/github";
import { jsonReport } from "./reports/json";
import { sarifReport } from "./reports/sarif";
import { textReport } from "./reports/text";
import { raiseStatus, Status } from "./status";

const REPORTS = { text: textReport, json: jsonReport, sarif: sarifReport, github: githubReport };

export async function validate(args: readonly string[], options: ValidateOptions): Promise<void> {
  const report = REPORTS[options.format]();
  const add = (finding: Finding): void => {
    if (finding.severity === "error") raiseStatus(Status.No);
    report.add(finding);
  };
  const onFailure: OnFailure = (error, name) => {
    raiseStatus(Status.Failed);
    add(fileFinding(name, "error", "unreadable", error.message));
  };
  const projects = new Projects(options);
  await forEachInput(
    await findInputs(args, onFailure),
    async (input) => {
      const { resources, settings } = await projects.of(input.file);
      const resource = { uri: input.uri!, content: readInput(input) };
      const loader = resources.loaderFor(input.uri);
      const document = await resources.complete(() => readDocument(resource, { loader, encoding: options.encoding }));
      for (const problem of document.problems.slice(0, validationSettings(settings).maxProblems)) {
        add(toFinding(problem, document.tree, input.name));
      }
    },
    onFailure,
  );
  report.finish?.(process.exitCode !== Status.Failed);
}
