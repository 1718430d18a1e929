import { plainDialect } from "../dialect";
import { Entities } from "../entities";
import { NameTable } from "../names";
import type { ParseOptions } from "../parse";
import { byPlace, type Problem, type SourceFile } from "../problem";
import { Lexer } from "../scan/lexer";
import { scanXmlDeclaration, seesXmlDeclaration } from "../scan/xml-declaration";
import type { TextBuffer } from "../text/text-buffer";
import { type Declaration, Dtd } from "./dtd";
import { DtdReader } from "./reader";
import { readSubset } from "./subset";

export interface DtdFile {
  readonly dtd: Dtd;
  /** Syntax errors, and files that could not be read. Broken validity constraints are in `dtd.faults`. */
  readonly problems: readonly Problem[];
  readonly declarations: readonly Declaration[];
}

/** Reads a file of declarations by itself, as an external subset. With `file`, every place in it names that. */
export function parseDtdFile(text: TextBuffer, options: ParseOptions & { file?: SourceFile } = {}): DtdFile {
  const dtd = new Dtd();
  dtd.hasHiddenDeclarations = true;
  const dialect = { ...plainDialect(options), dtd };
  dialect.entities = new Entities(dtd, dialect, new NameTable(), options);
  const lexer = new Lexer(text, dialect);
  if (seesXmlDeclaration(lexer)) {
    dialect.xml11 = /^[^>]*version\s*=\s*["']1\.1/.test(lexer.peek(0));
    scanXmlDeclaration(lexer, "entity");
  }
  readSubset(new DtdReader(dtd, lexer, options.loader, { base: options.uri, isExternal: true, file: options.file }));
  return { dtd, problems: lexer.problems.map(({ problem }) => problem).sort(byPlace), declarations: dtd.declarations };
}
