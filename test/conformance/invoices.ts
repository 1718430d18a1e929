/** Breaks an invoice of the corpus, and checks which rules of EN 16931 and Peppol fire. */
import { readFileSync } from "node:fs";
import path from "node:path";
import { pathToUri } from "../../server/src/resources/node/paths";
import { checkFile, SchemaStore } from "../../server/src/schema/check";
import { suiteResources } from "./resources";
import type { Outcome } from "./validation";

type Edit = readonly [RegExp, string];

/** Gives the first element of this name that holds `from` another value. */
const set = (name: string, from: string, to: string): Edit => [
  new RegExp(`(?<=<cbc:${name}\\b[^>]*>)${from}(?=<)`),
  to,
];
const remove = (name: string): Edit => [new RegExp(`<${name}[ >][^]*?</${name}>`), ""];
const lineAmounts = (first: string, second: string): Edit[] => [
  set("LineExtensionAmount", "2800", first),
  set("LineExtensionAmount", "-1500", second),
];
/** That of the breakdown, which follows the total's. */
const subtotalTax = (to: string): Edit => [/(?<=<cac:TaxSubtotal>[^]*?)331\.25/, to];

/**
 * The edits, and all the rules that fire, with `PEPPOL-EN16931-` left out of their ids. The invoice has lines of 2800
 * and -1500, a charge of 25, and 25% VAT of 331.25. The lists are model-labelled, and Saxon-HE gives the same.
 */
export const BREAKS: Record<string, [Edit[], string]> = {
  intact: [[], ""],
  "amount due off by a cent": [[set("PayableAmount", "1656.25", "1656.26")], "BR-CO-16"],
  "wrong total with VAT": [[set("TaxInclusiveAmount", "1656.25", "1600")], "BR-CO-15 BR-CO-16"],
  "wrong sum of lines": [[set("LineExtensionAmount", "1300", "1301")], "BR-CO-10 BR-CO-13"],
  "no seller": [[remove("cac:AccountingSupplierParty")], "BR-06 BR-08 BR-S-02 BR-S-04"],
  "no seller's name": [[remove("cbc:RegistrationName")], "BR-06"],
  "no seller's address": [[remove("cac:PostalAddress")], "BR-08"],
  "no seller's endpoint": [[remove("cbc:EndpointID")], "R020"],
  "no buyer's reference": [[remove("cbc:BuyerReference")], "R003"],
  "empty number": [[set("ID", "Snippet1", " ")], "BR-02 R008"],
  "bad type code": [[set("InvoiceTypeCode", "380", "999")], "BR-CL-01 P0100"],
  "bad country code": [[set("IdentificationCode", "GB", "UK")], "BR-CL-14"],
  "bad unit code": [[[/unitCode="DAY"/, 'unitCode="day"']], "BR-CL-23"],
  "bad check digit": [[set("EndpointID", "9482348239847239874", "9482348239847239875")], "PEPPOL-COMMON-R040"],
  "unwanted element": [[[/<cbc:DueDate>/, "<cbc:IssueTime>12:00:00</cbc:IssueTime>$&"]], "UBL-CR-006"],
  "trailing zeros": [[set("PayableAmount", "1656.25", "1656.250")], "BR-DEC-18 UBL-DT-01"],
  "cents that doubles cannot hold": [lineAmounts("2800.01", "-1500.01"), ""],
  "less than half a cent rounds down": [lineAmounts("2800.004", "-1500"), "BR-DEC-23 UBL-DT-01"],
  "half a cent rounds up": [lineAmounts("2800.005", "-1500"), "BR-CO-10 BR-DEC-23 UBL-DT-01"],
  "half a cent less rounds up too": [lineAmounts("2799.995", "-1500"), "BR-DEC-23 UBL-DT-01"],
  "lines at the edge of their slack": [lineAmounts("2800.02", "-1500.02"), ""],
  "lines past their slack": [lineAmounts("2800.03", "-1500.03"), "R120"],
  "VAT within its tolerance": [[subtotalTax("332.24")], "BR-CO-14"],
  "VAT past its tolerance": [[subtotalTax("332.25")], "BR-CO-14 BR-CO-17 BR-S-09"],
  "an amount that is no number, and a bad code": [
    [set("PayableAmount", "1656.25", "1.656,25"), set("IdentificationCode", "GB", "UK")],
    "BR-CL-14 BR-DEC-18 UBL-DT-01 evaluation-error",
  ],
};

const RULE_SETS = {
  publisher: ["en16931/EN16931-UBL-validation.sch", "peppol/PEPPOL-EN16931-UBL.sch"],
  peppol: ["peppol/CEN-EN16931-UBL.sch", "peppol/PEPPOL-EN16931-UBL.sch"],
};

export function runInvoiceSuite(corpus: string, wanted: (id: string) => boolean): Outcome[] {
  const file = path.join(corpus, "ubl/docs/peppol-base-example.xml");
  const [uri, intact] = [pathToUri(file), readFileSync(file, "utf8")];
  const resources = suiteResources(corpus);
  const options = { loader: resources.loaderFor(uri), store: new SchemaStore() };
  return Object.entries(RULE_SETS).flatMap(([ruleSet, files]) => {
    const locations = files.map((name) => pathToUri(path.join(corpus, "ubl/schemas", name)));
    const schemas = locations.map((location) => ({ location, base: undefined, purpose: "grammar" }) as const);
    return Object.entries(BREAKS).flatMap(([name, [edits, expected]]) => {
      const id = `invoices/${ruleSet}/${name}`;
      if (!wanted(id)) return [];
      const { problems } = checkFile({ uri, read: () => Buffer.from(broken(intact, edits)) }, { ...options, schemas });
      const found = [...new Set(problems.map(({ code }) => code.replace("PEPPOL-EN16931-", "")))].sort().join(" ");
      return { id, passed: found === expected, detail: `expected "${expected}", found "${found}"` };
    });
  });
}

export function broken(invoice: string, edits: readonly Edit[]): string {
  return edits.reduce((text, [pattern, replacement]) => {
    if (!pattern.test(text)) throw new Error(`The invoice has no ${pattern}.`);
    return text.replace(pattern, replacement);
  }, invoice);
}
