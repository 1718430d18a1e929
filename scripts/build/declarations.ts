import { readFileSync } from "node:fs";
import path from "node:path";
import ts from "typescript";

/**
 * The declarations of a module and of all that they refer to, in one file that exports what the module does. Members
 * marked as internal are left out. Names must be unique among the files, and are not renamed on import.
 */
export function joinedDeclarations(entry: string): string {
  const files = new Map<string, ts.SourceFile>();
  const declared = (file: string): ts.SourceFile => {
    if (!files.has(file)) files.set(file, declarationsOf(file));
    return files.get(file)!;
  };
  const exported = exportsOf(entry, declared);
  const parts: string[] = [];
  // The map grows while it is walked.
  for (const [file, source] of files) {
    for (const statement of source.statements) {
      if (ts.isImportDeclaration(statement)) {
        if (isUsed(statement, source)) declared(target(file, statement.moduleSpecifier));
      } else if (!ts.isExportDeclaration(statement)) {
        parts.push(
          statement
            .getFullText(source)
            .trim()
            .replace(/^export /m, ""),
        );
      }
    }
  }
  return `${parts.join("\n")}\nexport { ${exported.join(", ")} };\n`;
}

function declarationsOf(file: string): ts.SourceFile {
  const { outputText, diagnostics = [] } = ts.transpileDeclaration(readFileSync(file, "utf8"), {
    fileName: file,
    compilerOptions: { stripInternal: true, strict: true },
    reportDiagnostics: true,
  });
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  // For a file read alone, TypeScript 6.0 declares each method with a computed name a second time, as a property.
  const text = outputText.replace(/^ +\[[\w.]+\]: .*\n/gm, "");
  return ts.createSourceFile(file, text, ts.ScriptTarget.Latest);
}

/** An import stays in the declarations even when only an internal member needed it. */
function isUsed({ importClause, end }: ts.ImportDeclaration, source: ts.SourceFile): boolean {
  const bindings = importClause?.namedBindings;
  const names = bindings && ts.isNamedImports(bindings) ? bindings.elements : [];
  return names.some(({ name }) => new RegExp(`\\b${name.text}\\b`).test(source.text.slice(end)));
}

function target(from: string, specifier: ts.Expression): string {
  return path.resolve(path.dirname(from), `${(specifier as ts.StringLiteral).text}.ts`);
}

function exportsOf(file: string, declared: (file: string) => ts.SourceFile): string[] {
  const names = declared(file).statements.flatMap((statement): string[] => {
    if (!ts.isExportDeclaration(statement)) return isExported(statement) ? namesOf(statement) : [];
    const { moduleSpecifier, exportClause } = statement;
    const all = moduleSpecifier ? exportsOf(target(file, moduleSpecifier), declared) : [];
    return exportClause && ts.isNamedExports(exportClause) ? exportClause.elements.map(({ name }) => name.text) : all;
  });
  return [...new Set(names)];
}

function isExported(statement: ts.Statement): boolean {
  const modifiers = (ts.canHaveModifiers(statement) && ts.getModifiers(statement)) || [];
  return modifiers.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword);
}

function namesOf(statement: ts.Statement): string[] {
  const declarations = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement];
  return declarations.map((each) => (ts.getNameOfDeclaration(each as ts.Declaration) as ts.Identifier).text);
}
