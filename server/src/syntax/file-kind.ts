/** The extensions that a search of a folder takes for XML, in lower case and without the dot. */
export const XML_EXTENSIONS: readonly string[] = [
  ...["xml", "xsd", "xsl", "xslt", "rng", "sch", "svg", "xhtml", "wsdl", "rss", "atom", "rdf", "owl", "opml"],
  ...["plist", "resx", "xbrl", "gpx", "kml", "arxml", "xaml", "xlf", "xliff", "tmx", "bpmn", "pom", "opf", "ncx"],
  ...["dita", "ditamap", "dbk", "tei", "csproj", "fsproj", "vbproj", "vcxproj", "props", "targets", "nuspec", "wxs"],
];

export type FileKind = "document" | "dtd" | "other";

/**
 * How to read a file, by its name and the start of its text. Other programs use .mod, .sch and .plist too, so such
 * a file is `other` unless it starts as XML does.
 */
export function fileKind(path: string, head: string): FileKind {
  const extension = /\.([^./\\]*)$/.exec(path)?.[1].toLowerCase();
  const start = head.replace(/^[\s\ufeff\ufffd\0]+/, "");
  if (extension === "dtd") return "dtd";
  if (extension === "ent" || extension === "mod") {
    // An .ent file may also be a general entity, which is content; a .mod file may be a document of some other tool.
    const first = start.replace(/^(\s|<\?[^]*?\?>|<!--[^]*?(-->|$))+/, "");
    if (/^(<!(?!DOCTYPE|\[CDATA\[)|<$|%[^\s;]+;)/.test(first)) return "dtd";
    return first === "" && (start !== "" || extension === "ent") ? "dtd" : "other";
  }
  return (extension === "sch" || extension === "plist") && !start.startsWith("<") ? "other" : "document";
}
