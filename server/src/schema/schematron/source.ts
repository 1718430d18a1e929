/** A schema as it is written: in files of its own, or among the annotations of a grammar. */
import type { Loader, Resource } from "../../syntax/loader";
import type { Place, Problem } from "../../syntax/problem";
import { Kind, type NodeId } from "../../syntax/tree/node";
import { nodeAt } from "../../syntax/tree/spans";
import type { Tree } from "../../syntax/tree/tree";
import { UNSUPPORTED, XSLT } from "../../xslt/embedded";
import type { EmbeddedSchematron } from "../relaxng/source/embedded";
import { SchemaElement } from "./element";
import { Faults } from "./faults";
import { SchemaReader } from "./reader";
import { FORMS, SCHEMATRON_1_5, versionOfBinding } from "./vocabulary";

export interface SchemaSource {
  /** Left out for the rules of a grammar, and for a file that is not Schematron. */
  readonly root: SchemaElement | undefined;
  /** The children of `schema`, after inclusion. */
  readonly elements: readonly SchemaElement[];
  readonly isEmbedded: boolean;
  /** That of XSLT. */
  readonly version: number;
  readonly namespaces: ReadonlyMap<string, string>;
  readonly trees: readonly Tree[];
  readonly problems: readonly Problem[];
  /** From a place in one of the trees to the place in its file. They differ for the compact syntax of RELAX NG. */
  readonly inFile: (place: Place) => Place;
}

export function readSchema(resource: Resource, loader: Loader): SchemaSource {
  const faults = new Faults();
  const reader = new SchemaReader(loader, faults);
  const root = reader.readRoot(resource);
  const binding = root?.token("queryBinding") ?? "xslt";
  const version = versionOfBinding(binding);
  if (version === undefined) {
    const message = `The query binding "${binding}" is not supported. Use xslt, xslt2 or xslt3.`;
    faults.error(root!.place("queryBinding"), UNSUPPORTED, message);
  }
  const elements = root?.name === "schema" && version !== undefined ? root.children : [];
  return {
    root,
    elements,
    isEmbedded: false,
    version: version ?? 1,
    namespaces: declaredPrefixes(elements, faults),
    trees: [...reader.trees.values()].filter((tree) => tree !== undefined),
    problems: faults.list,
    inFile: (place) => place,
  };
}

/** A grammar has no place for a query binding. As in other tools, ISO rules get XPath 2.0 and later. */
export function readEmbedded(fragments: readonly EmbeddedSchematron[], loader: Loader): SchemaSource {
  const faults = new Faults();
  const reader = new SchemaReader(loader, faults);
  const trees = [...new Set(fragments.map(({ tree }) => tree))];
  const written = fragments.map(({ tree, element }) => new SchemaElement(tree, element));
  const schemas = written.filter(({ name }) => name === "schema");
  const parts = written.flatMap((element) => (element.name === "schema" ? element.written() : element));
  const allowed = [...FORMS.get("schema")!.children!, "rule"];
  const declarations = trees.flatMap((tree) => declarationsOutside(written, tree));
  const elements = reader.expand([...parts, ...declarations], allowed, "outside a pattern or a rule");
  const isOld = written.every(({ tree, id }) => tree.name(id).uri === SCHEMATRON_1_5);
  const inScope = written.flatMap(({ tree, id }) => [...tree.namespacesInScope(id)].filter(([prefix]) => prefix));
  const standIns = fragments.filter((fragment) => fragment.placeOf(fragment.element).file !== fragment.tree);
  return {
    root: undefined,
    elements,
    isEmbedded: true,
    version: versionOfBinding(schemas[0]?.token("queryBinding") ?? "") ?? (isOld ? 1 : 2),
    namespaces: new Map([...inScope.reverse(), ...declaredPrefixes(elements, faults)]),
    trees,
    problems: faults.list,
    inFile: (place) => {
      const fragment = standIns.find(({ tree }) => tree === place.file);
      return fragment ? fragment.placeOf(nodeAt(fragment.tree, place.start)) : place;
    },
  };
}

/** TEI's tools put `xsl:key` beside the patterns. */
function declarationsOutside(written: readonly SchemaElement[], tree: Tree): SchemaElement[] {
  const names = tree.names.all.filter(({ uri, local }) => uri === XSLT && (local === "key" || local === "function"));
  const isInside = (node: NodeId): boolean =>
    written.some((element) => element.tree === tree && element.id < node && node < tree.after(element.id));
  const found: SchemaElement[] = [];
  for (let node = 0; names.length > 0 && node < tree.count; node++) {
    const isDeclaration = tree.kind(node) === Kind.Element && names.includes(tree.name(node));
    if (isDeclaration && !isInside(node)) found.push(new SchemaElement(tree, node));
  }
  return found;
}

function declaredPrefixes(elements: readonly SchemaElement[], faults: Faults): Map<string, string> {
  const namespaces = new Map<string, string>();
  for (const element of elements) {
    const prefix = element.name === "ns" ? element.token("prefix") : undefined;
    if (prefix === undefined) continue;
    const uri = element.token("uri") ?? "";
    if ((namespaces.get(prefix) ?? uri) === uri) namespaces.set(prefix, uri);
    else
      faults.error(
        element.place("prefix"),
        "duplicate-prefix",
        `The prefix "${prefix}" already stands for "${namespaces.get(prefix)}".`,
      );
  }
  return namespaces;
}
