import { stdout } from "../streams";
import { JsonList, type Report } from "./report";

export function jsonReport(): Report {
  const list = new JsonList((text) => stdout.write(text));
  return {
    add({ file, line, column, endLine, endColumn, severity, source, code, message, path = "/" }) {
      list.add({ file, line, column, endLine, endColumn, severity, source, code, message, path });
    },
    finish() {
      list.close();
      stdout.write("\n");
    },
  };
}
