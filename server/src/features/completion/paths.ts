/** File paths in references to schemas and to other files. */
import { XSD_NAMESPACE } from "../../datatypes/builtins";
import { splitList } from "../../datatypes/values/white-space";
import { asFolder, isFileUri, readingsOf } from "../../resources/locations";
import { XSI_NAMESPACE } from "../../schema/xsd/names";
import { escapeAttribute } from "../../syntax/serialize";
import { NONE } from "../../syntax/tree/node";
import type { Tree } from "../../syntax/tree/tree";
import { type Candidate, choose, type Completions } from "./items";
import type { Scene } from "./scene";
import type { ValueSite } from "./site";
import { attributeNameAt, attributeSlot, lastPart, plainOffers, valueCandidates } from "./values";

const XSD_FILE = /\.xsd$/i;
const ANY_FILE = /./;
const INCLUDING_NAMESPACES =
  /^http:\/\/(www\.w3\.org\/(2001\/XInclude|1999\/XSL\/Transform)|relaxng\.org\/ns\/structure\/1\.0|purl\.oclc\.org\/dsdl\/schematron)$/;

/** Nothing for a value that is no path. */
export function completePath(scene: Scene, site: ValueSite): Completions | undefined {
  const { tree, listFolder } = scene;
  const wanted = filesWanted(tree, site);
  if (!wanted) return undefined;
  const whole = attributeSlot(scene, site);
  const { uri, local } = attributeNameAt(tree, site);
  const isPairs = uri === XSI_NAMESPACE && local === "schemaLocation";
  const path = isPairs ? lastPart(scene, whole, /\s/) : whole;
  if (isPairs && splitList(whole.typed.slice(0, whole.typed.length - path.typed.length)).length % 2 === 0) {
    const namespaces = [tree.name(site.element).uri, ...tree.namespacesInScope(site.element).values()];
    const offers = plainOffers(
      namespaces.filter((each) => !/^http:\/\/www\.w3\.org\/(XML|2001\/XMLSchema)/.test(each)),
    );
    return choose(valueCandidates(scene, path, offers).candidates, path.typed);
  }
  const slot = lastPart(scene, path, /[/\\]/);
  const folder = readingsOf(path.typed.slice(0, path.typed.length - slot.typed.length) || ".", tree.uri).at(0);
  const entries = folder !== undefined && isFileUri(folder) ? (listFolder?.(asFolder(folder)) ?? []) : [];
  const candidates = entries
    .filter(
      ({ name, isFolder }) => (isFolder || wanted.test(name)) && (!name.startsWith(".") || slot.typed.startsWith(".")),
    )
    .toSorted((a, b) => Number(a.isFolder) - Number(b.isFolder) || a.name.localeCompare(b.name))
    .map(({ name, isFolder }): Candidate => {
      const reference = name.replace(/[\s%#?]/g, encodeURIComponent);
      const opener = site.quote ? "" : (scene.quote ?? '"');
      const text = isFolder ? `${opener}${escapeAttribute(reference, site.quote ?? opener)}/` : slot.write(reference);
      return {
        label: isFolder ? `${name}/` : name,
        make: () => ({ kind: isFolder ? "folder" : "file", span: slot.span, text, continues: isFolder }),
      };
    });
  return choose(candidates, slot.typed);
}

function filesWanted(tree: Tree, site: ValueSite): RegExp | undefined {
  const { uri, local } = attributeNameAt(tree, site);
  if (site.element === NONE) {
    if (local === "SYSTEM") return /\.(dtd|ent|mod|xml|txt)$/i;
    return local === "href" ? /\.(xsd|dtd|rng|rnc|sch|xslt?|css)$/i : undefined;
  }
  if (uri === XSI_NAMESPACE)
    return local === "schemaLocation" || local === "noNamespaceSchemaLocation" ? XSD_FILE : undefined;
  const owner = tree.name(site.element).uri;
  if (owner === XSD_NAMESPACE) return site.name === "schemaLocation" ? XSD_FILE : undefined;
  return site.name === "href" && INCLUDING_NAMESPACES.test(owner) ? ANY_FILE : undefined;
}
