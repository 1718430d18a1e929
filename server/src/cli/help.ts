/** What follows the list of options in each `--help`. */
export const HELP = {
  xylem: `
Examples:
  xylem validate src/
  xylem query '//dependency/artifactId' pom.xml
  xylem format --write '**/*.xml'
  xylem remove --diff '//comment()' pom.xml

Exit status:
  0  done, and nothing to report
  1  errors found, a file not formatted, or nothing matched
  2  the job could not be done

Run "xylem <command> --help" for a command's options.`,

  validate: `
Examples:
  xylem validate order.xml                   against the schema that it names
  xylem validate --schema order.xsd orders/  every XML file in a folder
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
};
