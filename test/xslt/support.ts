import { parse } from "../../server/src/syntax/document";
import { LoadError } from "../../server/src/syntax/loader";
import { compileStylesheet, type TransformOptions, XsltError } from "../../server/src/xslt/xslt";

const FOLDER = "file:///project/";

export function stylesheet(declarations: string, version = "1.0") {
  return `<xsl:stylesheet version="${version}"
    xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:exsl="http://exslt.org/common"
    xmlns:set="http://exslt.org/sets"
    xmlns:str="http://exslt.org/strings"
    xmlns:math="http://exslt.org/math"
    xmlns:date="http://exslt.org/dates-and-times"
    exclude-result-prefixes="exsl set str math date">${declarations}</xsl:stylesheet>`;
}

export function atRoot(body: string) {
  return `<xsl:template match="/">${body}</xsl:template>`;
}

export interface Options extends TransformOptions {
  version?: string;
  /** By their paths from the stylesheet's folder. */
  files?: Record<string, string>;
}

export function transform(content: string, source = "<r/>", { files = {}, ...options }: Options = {}) {
  const load = ({ location, base }) => {
    const uri = new URL(location, base).href;
    const content = files[uri.slice(FOLDER.length)];
    if (content === undefined) throw new LoadError("missing", `There is no ${uri}.`);
    return { uri, content };
  };
  const { tree } = parse(source, { uri: `${FOLDER}source.xml` });
  return compileStylesheet({ uri: `${FOLDER}main.xsl`, content }, () => ({ load })).transform(tree, options);
}

/** The result with no XML declaration and no added white space. */
export function run(declarations: string, source?: string, options: Options = {}) {
  const output = '<xsl:output omit-xml-declaration="yes" indent="no"/>';
  return transform(stylesheet(declarations + output, options.version), source, options).text;
}

/** The error of a job, with the text that it points at. */
export function failure(job: () => unknown) {
  try {
    job();
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    const { file, start, end } = error.place;
    return { code: error.code, message: error.message, at: file.text.slice(start, end), file: file.uri };
  }
  throw new Error("The job did not fail.");
}
