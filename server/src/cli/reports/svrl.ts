import { problemAsSvrl, svrlDocument, type SvrlPart } from "../../schema/schematron/svrl";
import { EVALUATION_ERROR } from "../../schema/schematron/problems";
import { pathToUri } from "../../resources/node/paths";
import { isRemote } from "../../resources/locations";
import { stdout } from "../streams";
import type { Report } from "./report";

/** SVRL lists all prefixes before the first pattern, so this report alone is printed at the end. */
export function svrlReport(): Report {
  const parts: SvrlPart[] = [];
  return {
    addRules(ruleParts) {
      parts.push(...ruleParts);
    },
    add({ file, path = "/", ...finding }) {
      if (finding.source === "schematron" && finding.code !== EVALUATION_ERROR) return;
      parts.push(problemAsSvrl({ ...finding, location: path }, isRemote(file) ? file : pathToUri(file)));
    },
    finish() {
      for (const piece of svrlDocument(parts)) stdout.write(piece);
    },
  };
}
