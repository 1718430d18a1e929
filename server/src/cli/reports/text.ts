import { showExcerpt } from "../excerpt";
import type { Finding, Location } from "../findings";
import { stdout } from "../streams";
import { type Paint, printable, type Style } from "../terminal";
import type { Report } from "./report";

const SEVERITY_STYLES = { error: "red", warning: "yellow", info: "cyan" } as const;

export function textReport(): Report {
  return { add: (finding) => stdout.write(showFinding(finding, stdout.paint)) };
}

export function showFinding(finding: Finding, paint: Paint): string {
  const { severity, source, code, message, related = [] } = finding;
  const style = SEVERITY_STYLES[severity];
  const rule = paint("dim", printable(`${source}(${code})`));
  const notes = related.map((other) => `  ${place(other)} ${paint("cyan", "note")}  ${printable(other.message)}\n`);
  const heading = `${paint("bold", place(finding))} ${paint(style, severity)}  ${printable(message)}  ${rule}\n`;
  return heading + showSource(finding, style, paint) + notes.join("");
}

export function showSource({ excerpt, line }: Location, style: Style, paint: Paint): string {
  return excerpt ? showExcerpt(excerpt, String(line), style, paint) : "";
}

function place({ file, line, column }: Location): string {
  return printable(`${file}:${line}:${column}`);
}
