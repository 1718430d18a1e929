import { OPERATION_NAMES, type OperationName, OPERATIONS } from "../edit/operations/table";

/** `set-attribute EXPR NAME VALUE` */
export function usageOf(operation: OperationName): string {
  return [operation, "EXPR", ...OPERATIONS[operation].values.map(({ name }) => name.toUpperCase())].join(" ");
}

/** What follows the list of options in each `--help`. */
export const HELP = {
  xylem: `
Examples:
  xylem validate src/
  xylem query '//dependency/artifactId' pom.xml
  xylem format --write '**/*.xml'
  xylem remove --diff '//comment()' pom.xml
  xylem edit set-text --write '/project/version' 2.0 pom.xml
  xylem diff old.xml new.xml

Exit status:
  0  done, and nothing to report
  1  errors found, a file not formatted, nothing matched, or documents differ
  2  the job could not be done

Run "xylem <command> --help" for a command's options.`,

  validate: `
Examples:
  xylem validate order.xml                   against the schema that it names
  xylem validate --schema order.xsd orders/  every XML file in a folder
  xylem validate --schema rules.sch a.xml    against Schematron rules
  xylem validate --well-formed '**/*.svg'    the syntax alone
  xylem validate --format github .           as annotations in GitHub Actions

Exit status: 0 valid, 1 errors found, 2 a file or schema could not be used.`,

  query: `
Examples:
  xylem query '//book[price > 20]/title' shop.xml
  xylem query --output text --css 'book > title' shop.xml
  xylem query --var id=b7 '//book[@id = $id]' shops/
  xylem query --column id=@id --column title=title '//book' shop.xml
  xylem query --null-input 'sum(1 to 100)'

The document's own prefixes and default namespaces need no --ns.
Exit status: 0 something matched, 1 nothing did, 2 a bad expression or input.`,

  format: `
Examples:
  xylem format pom.xml                 print the result
  xylem format --write --indent 4 src/
  xylem format --check .               in CI
  xylem format --minify < big.xml > small.xml

Exit status: 0 done, 1 --check found a file to change, 2 a bad input.`,

  remove: `
Examples:
  xylem remove '//comment()' pom.xml   print the result
  xylem remove --diff '//@style' icons/
  xylem remove --write --css --keep-children 'span' page.xhtml

Exit status: 0 removed, 1 nothing matched, 2 a bad expression or input.`,

  edit: `
Operations:
${OPERATION_NAMES.map((name) => `  ${usageOf(name).padEnd(31)}${OPERATIONS[name].help}`).join("\n")}

Examples:
  xylem edit rename //para p book.xml    print the result
  xylem edit set-attribute --diff --computed //item n 'position()' list.xml
  xylem edit append --write --xml //modules '<module>web</module>' pom.xml
  xylem edit ensure --write /project/build/plugins pom.xml
  xylem edit sort --write //dependency 'groupId, artifactId' pom.xml

A value is literal text, unless --xml or --computed says otherwise.
Exit status: 0 done, 1 nothing matched, 2 a bad expression, value or input.`,

  transform: `
Examples:
  xylem transform page.xsl book.xml > book.html
  xylem transform --param lang=de page.xsl book.xml
  xylem transform --write tidy.mjs editions/

Exit status: 0 done, 2 a bad transformation or input.`,

  diff: `
Examples:
  xylem diff old.xml new.xml
  git show HEAD:pom.xml | xylem diff - pom.xml
  xylem diff --format json a.svg b.svg

Exit status: 0 the same, 1 they differ, 2 a bad input.`,
};
