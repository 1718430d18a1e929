/** A node is its index in the tree's columns. Indexes follow document order. */
export type NodeId = number;

export const DOCUMENT: NodeId = 0;
export const NONE: NodeId = -1;

export const enum Kind {
  Document,
  Element,
  /** A whole run of characters, references and CDATA sections. Its value is never empty. */
  Text,
  Comment,
  Instruction,
  Attribute,
  /** An `xmlns` attribute. This kind and the ones below are syntax, and no part of XPath's data model. */
  NamespaceDeclaration,
  XmlDeclaration,
  Doctype,
  /** Characters outside the root element. */
  OuterText,
  /** A run whose value is empty, such as `<![CDATA[]]>`. */
  EmptyText,
  /** Markup that is not XML, or not allowed where it stands. */
  Junk,
}

export const enum Flag {
  /** Comes from an entity or an attribute default; its range is that of the reference, or of the element's name. */
  Derived = 1,
  /** The value differs from the source: it has references, CDATA, or white space to normalise. */
  Escaped = 2,
  /** Text that is nothing but literal white space. */
  Blank = 4,
  /** An element written `<a/>`. */
  SelfClosed = 8,
  /** The node's own markup (an element's start tag) is cut short or garbled. */
  Broken = 16,
  /** An element with namespace declarations. */
  Declares = 32,
  /** An element whose tags, or tags inside it, do not pair up: its extent is a guess. */
  Unbalanced = 64,
  /** An element with no end tag. */
  Unclosed = 128,
}

/** Whether the child axis shows nodes of this kind. */
export function isChildKind(kind: Kind): boolean {
  return kind >= Kind.Element && kind <= Kind.Instruction;
}

/** Whether nodes of this kind stand inside a start tag. */
export function isInTag(kind: Kind): boolean {
  return kind === Kind.Attribute || kind === Kind.NamespaceDeclaration;
}
