/** GitHub Actions' workflow commands, which become annotations on a pull request. */
import { stdout } from "../streams";
import { printable } from "../terminal";
import type { Report } from "./report";

export function githubReport(): Report {
  return {
    add({ file, line, column, endLine, endColumn, severity, source, code, message }) {
      // GitHub takes columns only for a range on one line.
      const columns = line === endLine ? { col: column, endColumn } : {};
      const properties = Object.entries({ file, line, endLine, ...columns, title: `${source}(${code})` })
        .map(([name, value]) => `${name}=${escaped(String(value), /[%\r\n:,]/g)}`)
        .join(",");
      stdout.write(`::${severity === "info" ? "notice" : severity} ${properties}::${escaped(message, /[%\r\n]/g)}\n`);
    },
  };
}

function escaped(text: string, special: RegExp): string {
  return printable(text.replace(special, encodeURIComponent));
}
