import { Entities, type EntityOptions } from "../entities";
import type { Scanner } from "../scan/scanner";
import { Byte } from "../text/characters";
import type { Span } from "../text/text-buffer";
import { Dtd, type ExternalId } from "./dtd";
import { externalId } from "./literals";
import { AbandonedDeclaration, DtdReader } from "./reader";
import { readSubset } from "./subset";

const KEYWORD = "<!DOCTYPE";

/** [28] doctypedecl: reads both subsets into the scanner's dialect. */
export function scanDoctype(scanner: Scanner, options: EntityOptions): void {
  const { dialect, token: start } = scanner;
  const dtd = (dialect.dtd = new Dtd());
  dialect.entities = new Entities(dtd, dialect, scanner.names, options);
  const reader = new DtdReader(dtd, scanner, options.loader, { base: scanner.tree.uri, isExternal: false });
  const { input } = reader;
  const subset = readHead(reader);
  dtd.hasHiddenDeclarations = subset !== undefined;
  const hasInternalSubset = input.eat("[");
  if (hasInternalSubset) readSubset(reader);
  const bracketed = !hasInternalSubset || input.eat("]");
  const last = input.at;
  input.skipSpace();
  if (!bracketed || !input.eat(">")) {
    const message = `The DOCTYPE is not closed. End it with "${bracketed ? ">" : "]>"}".`;
    if (dtd.isComplete || scanner.problems.length === 0)
      input.error("dtd-syntax", message, start, start + KEYWORD.length);
    const angle = input.nextAngle(last);
    input.at = input.bytes[angle] === Byte.Greater ? angle + 1 : last;
  }
  scanner.at = input.at;
  if (subset) readExternalSubset(reader, subset);
  dialect.entities.reset();
}

/** Reads up to the internal subset or the `>`. Returns the identifier of the external subset. */
function readHead(reader: DtdReader): (ExternalId & { span: Span }) | undefined {
  const { input, dtd } = reader;
  const start = input.at;
  if (!input.sees(KEYWORD)) input.error("dtd-syntax", "DOCTYPE is written in capitals.", start, start + KEYWORD.length);
  input.at += KEYWORD.length;
  try {
    reader.requireSpace("DOCTYPE");
    ({ name: dtd.rootName, place: dtd.reference } = reader.name("the name of the root element"));
    const spaced = input.skipSpace();
    const subset = spaced && input.startsName(input.at) ? externalId(reader, "SYSTEM or PUBLIC", "entity") : undefined;
    if (subset) dtd.reference = subset.span;
    input.skipSpace();
    if (!input.sees("[") && !input.sees(">") && !input.sees("<"))
      reader.fail(`${subset ? "" : "SYSTEM, PUBLIC, "}"[" or ">"`);
    return subset;
  } catch (error) {
    if (!(error instanceof AbandonedDeclaration)) throw error;
    const angle = input.nextAngle(input.at);
    while (input.at < angle && !input.sees("[")) input.at++;
    return { base: undefined, span: dtd.reference };
  }
}

function readExternalSubset(reader: DtdReader, subset: ExternalId & { span: Span }): void {
  try {
    if (subset.location === undefined || !reader.enterExternalSubset(subset, subset.span)) return;
    readSubset(reader);
    reader.leave();
  } catch (error) {
    if (!(error instanceof AbandonedDeclaration)) throw error;
  }
}
