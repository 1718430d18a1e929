/** SARIF 2.1.0, as code-scanning services read it. */
import path from "node:path";
import { pathToFileURL } from "node:url";
import { version } from "../../../../package.json";
import { isRemote } from "../../resources/locations";
import { isWithin } from "../../resources/node/paths";
import type { Location } from "../findings";
import { stdout } from "../streams";
import { JsonList, type Report } from "./report";

const SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

export function sarifReport(): Report {
  const rules = new Set<string>();
  const results = new JsonList((text) => stdout.write(text));
  stdout.write(`{"$schema": "${SCHEMA}", "version": "2.1.0", "runs": [{"results": `);
  return {
    add(finding) {
      const ruleId = `${finding.source}/${finding.code}`;
      rules.add(ruleId);
      const logicalLocations = finding.path === undefined ? undefined : [{ fullyQualifiedName: finding.path }];
      results.add({
        ruleId,
        level: finding.severity === "info" ? "note" : finding.severity,
        message: toMessage(finding.message),
        locations: [{ ...toLocation(finding), logicalLocations }],
        relatedLocations: finding.related?.map((other, id) => ({
          id,
          ...toLocation(other),
          message: toMessage(other.message),
        })),
      });
    },
    finish(executionSuccessful) {
      results.close();
      const tool = { driver: { name: "Xylem", version, rules: Array.from(rules, (id) => ({ id })) } };
      const rest = JSON.stringify({ tool, columnKind: "utf16CodeUnits", invocations: [{ executionSuccessful }] });
      stdout.data(`, ${rest.slice(1)}]}\n`);
    },
  };
}

/** §3.11.6: `[text](target)` would be a link. */
function toMessage(text: string): object {
  return { text: text.includes("](") ? text.replace(/[\\[\]]/g, "\\$&") : text };
}

function toLocation({ file, line, column, endLine, endColumn }: Location): object {
  const region = { startLine: line, startColumn: column, endLine, endColumn };
  return { physicalLocation: { artifactLocation: { uri: toUri(file) }, region } };
}

/** Services match a relative reference against the repository. */
function toUri(file: string): string {
  if (isRemote(file)) return file;
  if (!isWithin(process.cwd(), path.resolve(file))) return pathToFileURL(file).href;
  return path.relative("", file).toWellFormed().split(path.sep).map(encodeURIComponent).join("/");
}
