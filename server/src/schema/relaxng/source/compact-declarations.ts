/** The declarations at the top of a file in the compact syntax, and the prefixes that they bind. */
import { XML_NAMESPACE } from "../../../syntax/names";
import type { Place } from "../../../syntax/problem";
import type { Faults } from "../faults";
import type { ExpandedName } from "../name-class";
import type { Token } from "./compact-lexer";
import type { Tokens } from "./compact-tokens";
import { type TypeName, XSD_LIBRARY } from "./datatypes";
import { checkLibraryUri } from "./names";

export class Declarations {
  /** The prefix "" has the default namespace. */
  readonly namespaces = new Map([["xml", XML_NAMESPACE]]);
  /** The prefixes that are bound to `inherit`. */
  readonly inheriting = new Set<string>();
  private readonly libraries = new Map([["xsd", XSD_LIBRARY]]);
  private readonly declared = new Set<string>();

  constructor(
    private readonly tokens: Tokens,
    private readonly inherited: string,
    private readonly faults: Faults,
  ) {
    this.namespaces.set("", inherited);
    for (;;) {
      if (tokens.sees("namespace") || tokens.sees("default")) this.namespace();
      else if (tokens.take("datatypes")) this.library();
      else break;
    }
  }

  uriOf(prefix: string, place: Place): string {
    const uri = this.namespaces.get(prefix);
    if (uri !== undefined) return uri;
    const message = `The prefix "${prefix}" is not declared. Add: namespace ${prefix} = "…"`;
    this.faults.error(place, "undeclared-prefix", message);
    return `undeclared:${prefix}`;
  }

  /** `unprefixed` is the namespace of a name with no prefix. */
  expand({ kind, text, place }: Token, unprefixed: string): ExpandedName {
    if (kind !== "prefixed") return { uri: unprefixed, local: text };
    const [prefix, local] = text.split(":");
    return { uri: this.uriOf(prefix, place), local };
  }

  typeName({ kind, text, place }: Token): TypeName | undefined {
    if (kind !== "prefixed") return { library: "", name: text, place };
    const [prefix, name] = text.split(":");
    const library = this.libraries.get(prefix);
    if (library !== undefined) return { library, name, place };
    const message = `The datatype prefix "${prefix}" is not declared. For XSD's type, write xsd:${name}.`;
    this.faults.error(place, "undeclared-prefix", message);
    return undefined;
  }

  private namespace(): void {
    const { tokens } = this;
    const { place } = tokens.peek();
    const isDefault = tokens.take("default");
    tokens.expect("namespace");
    const prefix = isDefault && tokens.sees("=") ? undefined : tokens.word("a prefix");
    tokens.expect("=");
    const inherits = tokens.take("inherit");
    const uri = inherits ? this.inherited : tokens.literal().text;
    if (isDefault) {
      this.once("The default namespace", place);
      this.namespaces.set("", uri);
    }
    if (!prefix) return;
    this.once(`The prefix "${prefix.text}"`, prefix.place);
    this.namespaces.set(prefix.text, uri);
    if (inherits) this.inheriting.add(prefix.text);
    if (prefix.text === "xmlns") this.reserved(prefix, 'The prefix "xmlns" cannot be declared.');
    else if ((prefix.text === "xml") !== (uri === XML_NAMESPACE && !inherits)) {
      this.reserved(prefix, `The prefix "xml" and the namespace "${XML_NAMESPACE}" belong only to each other.`);
    }
  }

  private library(): void {
    const prefix = this.tokens.word("a prefix");
    this.tokens.expect("=");
    const { text, place } = this.tokens.literal();
    checkLibraryUri(text, place, this.faults);
    this.once(`The datatype prefix "${prefix.text}"`, prefix.place);
    if (prefix.text !== "xsd") this.libraries.set(prefix.text, text);
    else if (text !== XSD_LIBRARY) this.reserved(prefix, `The datatype prefix "xsd" stands for "${XSD_LIBRARY}".`);
  }

  private once(what: string, place: Place): void {
    if (this.declared.has(what)) this.faults.error(place, "duplicate-prefix", `${what} is declared twice.`);
    this.declared.add(what);
  }

  private reserved({ place }: Token, message: string): void {
    this.faults.error(place, "reserved-prefix", message);
  }
}
