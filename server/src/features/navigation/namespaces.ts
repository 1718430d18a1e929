/** The vocabularies whose links and qualified names are known without a schema. */
export const XSLT = "http://www.w3.org/1999/XSL/Transform";
export const XINCLUDE = "http://www.w3.org/2001/XInclude";
export const RELAX_NG = "http://relaxng.org/ns/structure/1.0";
export const SCHEMATRON = "http://purl.oclc.org/dsdl/schematron";
export const CATALOG = "urn:oasis:names:tc:entity:xmlns:xml:catalog";
export const WSDL = "http://schemas.xmlsoap.org/wsdl/";
export const MARKUP_COMPATIBILITY = "http://schemas.openxmlformats.org/markup-compatibility/2006";
