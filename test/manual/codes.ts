import path from "node:path";
import { globSync } from "tinyglobby";
import ts from "typescript";

const ROOT = path.join(__dirname, "../..");

/** The literal values that are given to a property or a parameter named `code`, wherever problems are made. */
export function codesInSource(): Map<string, string> {
  const patterns = ["server/src/{syntax,datatypes,schema}/**/*.ts", "server/src/{lsp,cli}/**/*.ts"];
  const files = globSync(patterns, { cwd: ROOT, absolute: true });
  const { config } = ts.readConfigFile(path.join(ROOT, "tsconfig.json"), ts.sys.readFile);
  const program = ts.createProgram(files, ts.convertCompilerOptionsFromJson(config.compilerOptions, ROOT).options);
  const checker = program.getTypeChecker();
  const codes = new Map<string, string>();

  const take = (value: ts.Node) => {
    const type = checker.getTypeAtLocation(value);
    for (const member of type.isUnion() ? type.types : [type]) {
      if (member.isStringLiteral() && /^[a-z]/.test(member.value)) codes.set(member.value, value.parent.getText());
    }
  };
  const visit = (node: ts.Node) => {
    if (ts.isPropertyAssignment(node) && node.name.getText() === "code") take(node.initializer);
    if (ts.isShorthandPropertyAssignment(node) && node.name.text === "code") take(node.name);
    if (ts.isCallExpression(node) && node.arguments.length > 1) {
      const index = checker.getResolvedSignature(node)?.parameters.findIndex(({ name }) => name === "code") ?? -1;
      if (node.arguments[index]) take(node.arguments[index]);
    }
    ts.forEachChild(node, visit);
  };
  for (const file of files) visit(program.getSourceFile(file));
  return codes;
}
