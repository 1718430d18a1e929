export const XSI_NAMESPACE = "http://www.w3.org/2001/XMLSchema-instance";

/** A name that a schema mentions. There is one object for each, so `===` compares them. */
export interface XsdName {
  readonly uri: string;
  /** Empty in the name that stands for all of a namespace's names that the schema never mentions. */
  readonly local: string;
  readonly symbol: number;
}

/** No document can write this namespace. It stands for all that the schema never mentions. */
const OTHER_NAMESPACES = "\0";

/** The names of one schema. Documents add none, as the schema cannot tell apart those that it does not mention. */
export class NamePool {
  /** By symbol. */
  readonly all: XsdName[] = [];
  private readonly namespaces = new Map<string, Map<string, XsdName>>();
  readonly foreign = this.intern(OTHER_NAMESPACES, "");

  intern(uri: string, local: string): XsdName {
    let locals = this.namespaces.get(uri);
    if (!locals) {
      this.namespaces.set(uri, (locals = new Map<string, XsdName>()));
      this.intern(uri, "");
    }
    let name = locals.get(local);
    if (!name) {
      locals.set(local, (name = { uri, local, symbol: this.all.length }));
      this.all.push(name);
    }
    return name;
  }

  /** The name itself, or the one that stands for it. */
  find(uri: string, local: string): XsdName {
    const locals = this.namespaces.get(uri);
    return locals ? (locals.get(local) ?? locals.get("")!) : this.foreign;
  }
}

/** `the namespace "urn:a"`, or `no namespace`. */
export function namespaceWords(uri: string): string {
  return uri === "" ? "no namespace" : `the namespace "${uri}"`;
}
