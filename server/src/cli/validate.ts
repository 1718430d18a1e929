import { type Checked, type Outcome, outcomeOf } from "./check-input";
import { fileFinding } from "./findings";
import { findInputs, type Input, type OnFailure, STANDARD_INPUT } from "./inputs";
import type { ValidateOptions } from "./options";
import { Projects } from "./project";
import { githubReport } from "./reports/github";
import { jsonReport } from "./reports/json";
import type { Report } from "./reports/report";
import { sarifReport } from "./reports/sarif";
import { svrlReport } from "./reports/svrl";
import { showFinding, textReport } from "./reports/text";
import { CommandError, raiseStatus, Status } from "./status";
import { showProgress, stderr, tell, tellError, tellLine } from "./streams";
import { counted } from "./terminal";

const REPORTS = { text: textReport, json: jsonReport, sarif: sarifReport, github: githubReport, svrl: svrlReport };

/** More threads are started when the files so far have taken this long, and the rest look like taking that long. */
const SAMPLE_MILLISECONDS = 200;
const THREADS_MILLISECONDS = 1000;

export async function validate(args: readonly string[], options: ValidateOptions): Promise<void> {
  const report = reportFor(args, options);
  const summary = new Summary();
  const onFailure: OnFailure = (error, name) => {
    summary.failed++;
    tellError(error);
    // A program that reads the report must not take it for a clean one.
    if (options.format !== "text") report.add(fileFinding(name, "unreadable-file", error.message));
  };
  try {
    await validateAll(args, options, report, summary, onFailure);
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    onFailure(error, args[0] ?? "-");
  }
  report.finish?.(summary.failed === 0);
  if (summary.files + summary.skipped > 0) tellLine(summary.toString());
}

/** A fixed document that came from standard input has standard output to itself. */
function reportFor(args: readonly string[], { fix, format }: ValidateOptions): Report {
  if (!fix || (args.length > 0 && !args.includes(STANDARD_INPUT))) return REPORTS[format]();
  if (format === "text") return { add: (finding) => tell(showFinding(finding, stderr.paint)) };
  throw new CommandError(
    `--fix prints the document from standard input, so --format ${format} has no place. Name a file.`,
  );
}

async function validateAll(
  args: readonly string[],
  options: ValidateOptions,
  report: Report,
  summary: Summary,
  onFailure: OnFailure,
): Promise<void> {
  const projects = new Projects(options);
  const inputs = await findInputs(args, onFailure);
  let done = 0;
  const tellOutcome = (outcome: Outcome, { name }: Input): void => {
    if ("failure" in outcome) onFailure(new CommandError(outcome.failure, outcome.excerpt), name);
    else {
      summary.add(outcome.checked);
      report.addRules?.(outcome.checked?.svrl ?? []);
      for (const finding of outcome.checked?.findings ?? []) report.add(finding);
    }
    showProgress(++done < inputs.length ? `${done} of ${inputs.length} files` : "");
  };
  const mayShare = !options.fix && inputs.every(({ file }) => file !== undefined);
  let started = 0;
  while (done < inputs.length) {
    // The first file also pays for its schema, so it says little about the rest.
    const spent = done > 1 ? Date.now() - started : 0;
    if (
      mayShare &&
      spent > SAMPLE_MILLISECONDS &&
      inputs.length - done > 1 &&
      (spent / (done - 1)) * (inputs.length - done) > THREADS_MILLISECONDS
    ) {
      return (await import("./validate-threads")).checkInThreads(inputs.slice(done), options, projects, tellOutcome);
    }
    tellOutcome(await outcomeOf(inputs[done], projects, options), inputs[done]);
    started ||= Date.now();
  }
}

class Summary {
  files = 0;
  skipped = 0;
  failed = 0;
  private unlisted = 0;
  private fixes = 0;
  private fixedFiles = 0;
  private withoutSchema = 0;
  private readonly found = { error: 0, warning: 0 };

  add(checked: Checked | undefined): void {
    if (!checked) return void this.skipped++;
    const { counts, isIncomplete, unlisted, lacksSchema, fixes } = checked;
    this.files++;
    this.unlisted += unlisted;
    this.fixes += fixes;
    if (fixes > 0) this.fixedFiles++;
    if (lacksSchema) this.withoutSchema++;
    for (const severity of ["error", "warning"] as const) this.found[severity] += counts[severity];
    if (isIncomplete) this.failed++;
    raiseStatus(this.failed > 0 ? Status.Failed : this.found.error > 0 ? Status.No : Status.Done);
  }

  toString(): string {
    const { error, warning } = this.found;
    const totals = [error > 0 ? counted(error, "error") : "No errors", warning > 0 && counted(warning, "warning")];
    const sentences = [
      this.fixes > 0 && `Applied ${counted(this.fixes, "fix", "fixes")} to ${counted(this.fixedFiles, "file")}.`,
      this.files > 0 && `${totals.filter(Boolean).join(" and ")} in ${counted(this.files, "file")}.`,
      this.unlisted > 0 && `Not listed: ${counted(this.unlisted, "more problem")} (--max-problems).`,
      this.failed > 0 && `${counted(this.failed, "input")} could not be checked in full.`,
      this.withoutSchema > 0 && `With no schema, so checked for syntax alone: ${counted(this.withoutSchema, "file")}.`,
      this.skipped > 0 && `Skipped, as not XML or turned off in the settings: ${counted(this.skipped, "file")}.`,
    ];
    return sentences.filter(Boolean).join(" ");
  }
}
