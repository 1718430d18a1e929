import type { Column } from "../../../server/src/lsp/protocol";

/** A name holds nothing that starts a path or a call, so `@a = 1` is an expression, and is its own heading. */
const NAMED = /^([^=@/[(!<>$'"]+)=(?!>)(.*)$/;

export function parseColumns(text: string): Column[] {
  const lines = text.split("\n").filter((line) => line.trim() !== "");
  return lines.map((line) => {
    const [, name = line, expression = line] = NAMED.exec(line.trim()) ?? [];
    return { name: name.trim(), expression: expression.trim() };
  });
}

export function writeColumns(columns: readonly Column[]): string {
  return columns.map(({ name, expression }) => (name === expression ? name : `${name} = ${expression}`)).join("\n");
}
