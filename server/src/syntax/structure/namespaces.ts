/** Namespaces in XML: gives each name its namespace, and checks the declarations. */
import { type Name, XML_NAMESPACE, XMLNS_NAMESPACE } from "../names";
import { type Related, syntaxError } from "../problem";
import type { TokenProblem } from "../scan/lexer";
import { Flag, isInTag, Kind, type NodeId } from "../tree/node";
import { ancestorsOf, nameSpan } from "../tree/spans";
import type { Tree } from "../tree/tree";

export const UNDECLARED_PREFIX = "undeclared-prefix";

interface Scope {
  /** The first node outside it. */
  readonly end: NodeId;
  readonly shadowed: [prefix: string, uri: string | undefined][];
}

/** Binds the nodes in `[from, to)`, which starts at no attribute. */
export function bindNamespaces(tree: Tree, from: NodeId, to: NodeId): TokenProblem[] {
  return from < to ? new Binder(tree).run(from, to) : [];
}

class Binder {
  private readonly problems: TokenProblem[] = [];
  private readonly bindings = new Map([["xml", XML_NAMESPACE]]);
  private readonly scopes: Scope[] = [];
  private scopeEnd = Infinity;
  /** By name id, the id that it has for an element in this scope; valid where `stamps` holds `stamp`. */
  private readonly bound: Int32Array;
  private readonly stamps: Int32Array;
  private stamp = 1;

  constructor(private readonly tree: Tree) {
    this.bound = new Int32Array(tree.names.all.length);
    this.stamps = new Int32Array(tree.names.all.length);
  }

  run(from: NodeId, to: NodeId): TokenProblem[] {
    const { tree, bound, stamps } = this;
    const { kinds, flags, nameIds } = tree;
    const names = tree.names.all;
    for (const node of ancestorsOf(tree, from).reverse()) if (flags[node] & Flag.Declares) this.enter(node);
    this.problems.length = 0;

    for (let node = from; node < to; node++) {
      if (kinds[node] !== Kind.Element) continue;
      while (node >= this.scopeEnd) this.leave();
      if (flags[node] & Flag.Declares) this.enter(node);
      const element = node;
      const id = nameIds[node];
      nameIds[node] = stamps[id] === this.stamp ? bound[id] : this.bind(node, element);
      let prefixed = 0;
      while (node + 1 < to && isInTag(kinds[node + 1])) {
        const name = names[nameIds[++node]];
        if ((name.prefix === "" && name.isQName) || kinds[node] !== Kind.Attribute) continue;
        nameIds[node] = stamps[name.id] === this.stamp ? bound[name.id] : this.bind(node, element);
        prefixed++;
      }
      if (prefixed > 1) this.checkUnique(element);
    }
    return this.problems;
  }

  private bind(node: NodeId, element: NodeId): number {
    const name = this.tree.name(node);
    const uri = this.bindings.get(name.prefix) ?? "";
    if (!name.isQName) {
      const message = `"${name.qualified}" is not a valid name: a colon may stand only between a prefix and a name.`;
      // A name that is being typed has its own error.
      if (!this.tree.has(node, Flag.Broken)) this.report("bad-name", message, node, element);
    } else if (name.prefix === "xmlns") {
      this.report("reserved-namespace", 'An element cannot have the prefix "xmlns".', node, element);
    } else if (name.prefix !== "" && uri === "") {
      const message = `The prefix "${name.prefix}" is not declared. Add xmlns:${name.prefix}="…" here or further out.`;
      this.report(UNDECLARED_PREFIX, message, node, element);
    } else {
      this.stamps[name.id] = this.stamp;
      return (this.bound[name.id] = this.tree.names.withNamespace(name.spelling, uri));
    }
    return name.spelling;
  }

  private enter(element: NodeId): void {
    const { tree, bindings } = this;
    const scope: Scope = { end: tree.after(element), shadowed: [] };
    for (const node of tree.namespaceDeclarations(element)) {
      const name = tree.name(node);
      const prefix = name.declares!;
      const uri = tree.value(node);
      const fault = tree.has(node, Flag.Broken) ? undefined : declarationFault(name, uri, tree.dialect.xml11);
      if (fault) this.report(uri === "" ? "empty-namespace" : "reserved-namespace", fault, node, element);
      if (prefix === "xml") continue;
      scope.shadowed.push([prefix, bindings.get(prefix)]);
      // A faulty declaration still declares its prefix, or each use would be reported too.
      bindings.set(prefix, uri === "" && prefix !== "" && (fault || tree.has(node, Flag.Broken)) ? " " : uri);
    }
    this.scopes.push(scope);
    this.scopeEnd = scope.end;
    this.stamp++;
  }

  private leave(): void {
    for (const [prefix, uri] of this.scopes.pop()!.shadowed.reverse()) this.bindings.set(prefix, uri ?? "");
    this.scopeEnd = this.scopes.at(-1)?.end ?? Infinity;
    this.stamp++;
  }

  /** NSC Attributes Unique. Two of one spelling are the scanner's to report. */
  private checkUnique(element: NodeId): void {
    const { tree } = this;
    const seen = new Map<string, NodeId>();
    for (const node of tree.attributes(element)) {
      const { uri, local, qualified, spelling } = tree.name(node);
      if (uri === "") continue;
      const first = seen.get(`${local} ${uri}`);
      if (first === undefined) seen.set(`${local} ${uri}`, node);
      else if (tree.name(first).spelling !== spelling) {
        const message = `"${qualified}" and "${tree.name(first).qualified}" are one attribute: both prefixes mean ${uri}.`;
        const related = { ...nameSpan(tree, first), message: "It is first given here." };
        this.report("duplicate-attribute", message, node, element, related);
      }
    }
  }

  private report(code: string, message: string, node: NodeId, element: NodeId, related?: Related): void {
    const problem = syntaxError(code, message, nameSpan(this.tree, node), related);
    this.problems.push({ token: this.tree.starts[element], problem });
  }
}

function declarationFault({ declares: prefix }: Name, uri: string, xml11: boolean): string | undefined {
  if (prefix === "xmlns") return 'The prefix "xmlns" cannot be declared.';
  if (prefix === "xml") return uri === XML_NAMESPACE ? undefined : `The prefix "xml" can only mean ${XML_NAMESPACE}.`;
  if (uri === XML_NAMESPACE) return `${uri} belongs to the prefix "xml" alone.`;
  if (uri === XMLNS_NAMESPACE) return `${uri} is reserved, and cannot be declared.`;
  return uri === "" && prefix !== "" && !xml11
    ? `The prefix "${prefix}" needs a namespace; it cannot be empty.`
    : undefined;
}
