import { XSD_NAMESPACE } from "../../datatypes/builtins";
import { XSI_NAMESPACE } from "../../schema/xsd/names";

const W3 = "http://www.w3.org";
const UBL = "urn:oasis:names:specification:ubl:schema:xsd";
const SOAP = [
  "http://schemas.xmlsoap.org/soap/envelope/",
  `${W3}/2003/05/soap-envelope`,
  "http://schemas.xmlsoap.org/wsdl/soap/",
];

/** What well-known prefixes stand for. Some have several meanings. */
export const USUAL_NAMESPACES: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    xsi: [XSI_NAMESPACE],
    xs: [XSD_NAMESPACE],
    xsd: [XSD_NAMESPACE],
    xsl: [`${W3}/1999/XSL/Transform`],
    fo: [`${W3}/1999/XSL/Format`],
    xlink: [`${W3}/1999/xlink`],
    xi: [`${W3}/2001/XInclude`],
    xhtml: [`${W3}/1999/xhtml`],
    html: [`${W3}/1999/xhtml`],
    svg: [`${W3}/2000/svg`],
    mml: [`${W3}/1998/Math/MathML`],
    rdf: [`${W3}/1999/02/22-rdf-syntax-ns#`],
    rdfs: [`${W3}/2000/01/rdf-schema#`],
    owl: [`${W3}/2002/07/owl#`],
    skos: [`${W3}/2004/02/skos/core#`],
    atom: [`${W3}/2005/Atom`],
    ds: [`${W3}/2000/09/xmldsig#`],
    vc: [`${W3}/2007/XMLSchema-versioning`],
    dc: ["http://purl.org/dc/elements/1.1/"],
    dcterms: ["http://purl.org/dc/terms/"],
    sch: ["http://purl.oclc.org/dsdl/schematron"],
    rng: ["http://relaxng.org/ns/structure/1.0"],
    tei: ["http://www.tei-c.org/ns/1.0"],
    android: ["http://schemas.android.com/apk/res/android"],
    itunes: ["http://www.itunes.com/dtds/podcast-1.0.dtd"],
    wsdl: ["http://schemas.xmlsoap.org/wsdl/"],
    soap: SOAP,
    soapenv: SOAP.slice(0, 2),
    gml: ["http://www.opengis.net/gml/3.2", "http://www.opengis.net/gml"],
    cac: [`${UBL}:CommonAggregateComponents-2`],
    cbc: [`${UBL}:CommonBasicComponents-2`],
  }),
);
