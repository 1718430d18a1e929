/** The commands and their options. A command's code is loaded only when it runs. */
import { Argument, Command, CommanderError, Option } from "commander";
import { version } from "../../../package.json";
import { OPERATION_NAMES, type OperationName } from "../edit/operations/table";
import { HELP } from "./help";
import {
  DIFF_FORMATS,
  indent,
  limit,
  namedLimit,
  pairs,
  QUERY_OUTPUTS,
  repeated,
  REPORT_FORMATS,
  seconds,
} from "./options";
import { CommandError, raiseStatus, Status } from "./status";
import { OutputLost, stdout, tell, tellError } from "./streams";
import { withoutControls } from "./terminal";

const INPUTS = ["[input...]", 'files, folders or globs; "-" or none reads standard input'] as const;

/** Runs one command line, and leaves its status in `process.exitCode`. */
export async function run(args: readonly string[]): Promise<void> {
  try {
    try {
      await program().parseAsync(args, { from: "user" });
    } finally {
      stdout.flush();
    }
  } catch (error) {
    if (error instanceof OutputLost && error.message === "") return;
    if (error instanceof CommanderError && error.exitCode === 0) return;
    raiseStatus(Status.Failed);
    if (error instanceof CommandError) tellError(error);
    else if (error instanceof OutputLost) tellError(new CommandError(error.message));
    else if (!(error instanceof CommanderError)) {
      tell(withoutControls(`This is a fault in Xylem: ${error instanceof Error ? error.stack : String(error)}\n`));
    }
  }
}

/** What each further thread of `validate` runs. */
export async function helpToValidate(): Promise<void> {
  await (await import("./validate-threads")).takeInputs();
}

function program(): Command {
  const xylem = new Command("xylem")
    .description("Validate, query, format and edit XML.")
    .exitOverride()
    .configureOutput({ writeOut: (text) => stdout.write(text), writeErr: (text) => tell(withoutControls(text)) })
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError("Add --help to see the options and examples.")
    .option("--catalog <file>", "use an OASIS XML catalog (repeatable)", repeated)
    .option("--offline", "download nothing; grammars in the cache still work")
    .option("--allow-read <dir>", "let documents and queries read files below this folder (repeatable)", repeated)
    .option("--limit <name=n>", "change a limit that an input has passed; 0 is none (repeatable)", namedLimit)
    .option("--encoding <name>", "decode the inputs like this, whatever they declare")
    .option(
      "--ns <prefix=uri>",
      "bind a prefix for expressions (repeatable)",
      pairs("svg=http://www.w3.org/2000/svg", true),
    )
    .option("--html", "read the inputs as HTML, as .html files always are; not for validate and format")
    .hook("preAction", refuseMisplacedHtml)
    .version(version)
    .addHelpText("after", HELP.xylem);
  for (const add of [addValidate, addQuery, addFormat, addRemove, addEdit, addTransform, addDiff, addLsp]) add(xylem);
  return xylem;
}

function refuseMisplacedHtml(xylem: Command, command: Command): void {
  if ("html" in xylem.opts() && ["validate", "format"].includes(command.name())) {
    throw new CommandError(`${command.name()} works on XML alone, so it does not take --html.`);
  }
}

function addValidate(xylem: Command): void {
  const command = xylem
    .command("validate")
    .description("check that documents are well-formed and follow their schemas")
    .argument(...INPUTS)
    .option("--schema <file>", "validate against this schema, in place of the document's own (repeatable)", repeated)
    .addOption(new Option("--well-formed", "check the syntax alone").conflicts(["schema", "requireSchema"]))
    .option("--require-schema", "make a document with no schema an error")
    .addOption(new Option("--xsd-version <version>", "by default 1.1 if the schema uses it").choices(["1.0", "1.1"]))
    .option("--phase <name>", "the Schematron phase to run, or #ALL")
    .option("--xinclude", "expand xi:include before validating")
    .option("--fix", "apply the fixes that are unambiguous and drop nothing, and list them")
    .addOption(new Option("--format <format>", "how to print the findings").choices(REPORT_FORMATS).default("text"))
    .option("--max-problems <count>", "the most to list for one file; 0 lists all (default: 1000)", limit)
    .addHelpText("after", HELP.validate)
    .action(async (inputs: string[]) => (await import("./validate")).validate(inputs, command.optsWithGlobals()));
}

function addQuery(xylem: Command): void {
  const command = withExpression(xylem.command("query"))
    .description("print what an XPath expression or a CSS selector finds")
    .option("--null-input", "read no input, and evaluate with no context")
    .addOption(new Option("--output <form>", "by default xml, or csv with --column").choices(QUERY_OUTPUTS))
    .option("--column <name=expr>", "a column of a table, relative to each match (repeatable)", pairs("id=@id"))
    .option("--no-formula-guard", "put no apostrophe before CSV cells that a spreadsheet would run")
    .addHelpText("after", HELP.query)
    .action(async (expression: string, inputs: string[]) =>
      (await import("./query")).query(expression, inputs, command.optsWithGlobals()),
    );
}

function addFormat(xylem: Command): void {
  const command = xylem
    .command("format")
    .description("pretty-print or minify documents, and leave their data as it is")
    .argument(...INPUTS)
    .addOption(new Option("--write", "change the files in place").conflicts(["check", "diff"]))
    .option("--check", "list the files that would change, and give status 1 if there are any")
    .option("--diff", "print the changes as a unified diff")
    .option("--minify", "take the indentation out")
    .option("--indent <n|tab>", "spaces for each level, or a tab (default: 2, or as in .editorconfig)", indent)
    .option("--fast", "skip the second reader's check that the data is unchanged")
    .addHelpText("after", HELP.format)
    .action(async (inputs: string[]) => (await import("./format")).format(inputs, command.optsWithGlobals()));
}

function addRemove(xylem: Command): void {
  const command = withExpression(xylem.command("remove"))
    .description("remove the nodes that an XPath expression or a CSS selector finds")
    .addOption(new Option("--write", "change the files in place").conflicts("diff"))
    .option("--diff", "print the changes as a unified diff")
    .option("--keep-children", "remove an element's tags, and keep its content")
    .addHelpText("after", HELP.remove)
    .action(async (expression: string, inputs: string[]) =>
      (await import("./remove")).remove(expression, inputs, command.optsWithGlobals()),
    );
}

function addEdit(xylem: Command): void {
  const operation = new Argument("<operation>", "one of those below").choices(OPERATION_NAMES);
  const rest = ["[value-or-input...]", `the operation's values, then ${INPUTS[1]}`] as const;
  const command = withExpression(xylem.command("edit").addArgument(operation), rest)
    .usage("<operation> [options] <expr> [value...] [input...]")
    .description("rename, wrap, fill, sort or otherwise change the nodes that an expression finds")
    .addOption(new Option("--write", "change the files in place").conflicts("diff"))
    .option("--diff", "print the changes as a unified diff")
    .option("--xml", "the value is markup")
    .option("--computed", "the value is an XPath, evaluated for each match")
    .option("--descending", "sort from the greatest key to the least")
    .addHelpText("after", HELP.edit)
    .action(async (name: OperationName, expression: string, args: string[]) =>
      (await import("./edit")).edit(name, expression, args, command.optsWithGlobals()),
    );
}

function addTransform(xylem: Command): void {
  const command = xylem
    .command("transform")
    .description("run an XSLT stylesheet or a module of rules")
    .argument("<transformation>", "a stylesheet, or a module in .mjs, .cjs or .js, which runs with all your rights")
    .argument(...INPUTS)
    .option("--write", "put each result in the place of its input")
    .option("--param <name=value>", "give a parameter a value (repeatable)", pairs("title=Report"))
    .addHelpText("after", HELP.transform)
    .action(async (name: string, inputs: string[]) =>
      (await import("./transform")).transform(name, inputs, command.optsWithGlobals()),
    );
}

function addDiff(xylem: Command): void {
  const command = xylem
    .command("diff")
    .description("compare two documents, whatever their attribute order, prefixes, quoting and indentation")
    .argument("<a>", 'a file, or "-" for standard input')
    .argument("<b>", "the same")
    .addOption(new Option("--format <format>", "how to print the differences").choices(DIFF_FORMATS).default("text"))
    .addHelpText("after", HELP.diff)
    .action(async (a: string, b: string) => (await import("./diff")).diff(a, b, command.optsWithGlobals()));
}

function addLsp(xylem: Command): void {
  xylem
    .command("lsp")
    .description("run the language server, for any editor")
    .option("--stdio", "talk on standard input and output (the default)")
    // Clients add it, and the protocol library reads it from the arguments itself.
    .addOption(new Option("--clientProcessId <id>").hideHelp())
    .configureHelp({ showGlobalOptions: false })
    .action(async () => (await import("../lsp/main")).serveStdio());
}

function withExpression(command: Command, rest: readonly [string, string] = INPUTS): Command {
  return command
    .argument("<expr>", 'XPath 3.1, unless an option says otherwise; put "--" before one that starts with "-"')
    .argument(...rest)
    .option("--css", "the expression is a CSS selector")
    .addOption(new Option("--xpath-version <version>", "by default 3.1").choices(["1.0", "3.1"]))
    .option("--strict", "know no namespaces but those of --ns and the settings")
    .option("--var <name=value>", "give $name a value (repeatable)", pairs("limit=10"))
    .option("--timeout <seconds>", "give up on a file after this long", seconds);
}
